//! Sharpens a rough pitch by the phase of the fundamental, which follows a sweep or a vibrato
//! within a period or two.

use std::f32::consts::TAU;

use crate::fit::signal::{FRAME, Signal, average, window};

const ROUNDS: usize = 3;
/// Trust in the fundamental grows between these shares of the power. A weak one often beats.
const WEAK: f32 = 0.3;
const STRONG: f32 = 0.6;
/// The most octaves by which one round corrects.
const REACH: f32 = 0.25;

/// `octaves` and `levels` have a value for each frame. Returns the fundamental's share of each.
pub fn refine(signal: &Signal, levels: &[f32], octaves: &mut [f32]) -> Vec<f32> {
    // Lower rates hold the fundamental as well, for less work.
    let highest = octaves.iter().copied().fold(0.0, f32::max).exp2();
    let mut signal = signal.clone();
    while signal.rate > f64::from(highest).max(500.0) * 12.0 {
        signal = signal.low_half().every_second();
    }
    let (rough, mut shares) = (octaves.to_vec(), vec![0.0; octaves.len()]);
    for _ in 0..ROUNDS {
        let hertz: Vec<f32> = octaves.iter().map(|octaves| octaves.exp2()).collect();
        let widths: Vec<f32> =
            hertz.iter().enumerate().map(|(frame, &hertz)| window(frame, Some(hertz))).collect();
        let [real, imaginary] = fundamental(&signal, &hertz, &widths);
        let last = real.len().saturating_sub(1);
        for (frame, octaves) in octaves.iter_mut().enumerate().take(real.len()) {
            let (before, after) = (frame.saturating_sub(1), (frame + 1).min(last));
            let [a, b, c, d] = [real[before], imaginary[before], real[after], imaginary[after]];
            let drift = (d * a - c * b).atan2(c * a + d * b) / TAU / (2.0 * FRAME as f32);
            let own = 4.0 * (real[frame].powi(2) + imaginary[frame].powi(2));
            shares[frame] = (own / levels[frame].powi(2).max(f32::MIN_POSITIVE)).min(1.0);
            *octaves += (1.0 + drift / hertz[frame]).max(0.5).log2().clamp(-REACH, REACH);
        }
        // What is faster than the window cannot be measured, and would build up round by round.
        average(octaves, |frame| widths[frame] / FRAME as f32 / 2.0);
    }
    average(&mut shares, |_| 50.0);
    for ((octaves, rough), &share) in octaves.iter_mut().zip(rough).zip(&shares) {
        *octaves = rough + (*octaves - rough) * trust(share);
    }
    shares
}

/// How far a fundamental with this share of the power is followed, from 0 to 1.
pub fn trust(share: f32) -> f32 {
    ((share - WEAK) / (STRONG - WEAK)).clamp(0.0, 1.0)
}

/// The fundamental at each frame as a complex number, which stands still where `hertz` is right.
fn fundamental(signal: &Signal, hertz: &[f32], widths: &[f32]) -> [Vec<f32>; 2] {
    let mut phase = 0.0;
    let turn = |(index, sample): (usize, &f32)| {
        phase += f64::from(signal.at_sample(hertz, index)) / signal.rate;
        phase -= f64::from(phase as u32);
        let (sine, cosine) = (phase as f32 * TAU).sin_cos();
        (sample * cosine, -sample * sine)
    };
    let (real, imaginary) = signal.samples.iter().enumerate().map(turn).unzip();
    [real, imaginary].map(|mut part: Vec<f32>| {
        // Over whole periods the other harmonics cancel, and twice over also while they decay.
        average(&mut part, |index| signal.at_sample(widths, index) * signal.rate as f32);
        signal.frame_means(&part, widths)
    })
}
