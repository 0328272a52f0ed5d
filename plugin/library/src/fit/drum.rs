//! Tells a drum from a note, and splits it into a sine and white noise.

use super::pitch::{self, Pitch};
use super::signal::{FRAME, Pass, Signal, dot, window};

/// A hit has spent 99 % of its energy within these seconds, and most of it in their first half.
const LONGEST: f64 = 1.2;

/// A drum's body lies below these hertz, and has at least this share of the energy.
const BODY_HERTZ: f32 = 450.0;
const BODY_SHARE: f32 = 0.2;
/// A skin slackens after the hit, by at least these semitones.
const LEAST_FALL: f32 = 1.0;
/// A kick need not fall: it is below these hertz, and shorter than these seconds.
const KICK_HERTZ: f32 = 80.0;
const KICK_SECONDS: f64 = 0.6;
/// Nor need a snare, which has this share of its energy in the wires.
const SNARE_SHARE: f32 = 0.08;

/// What a drum has above these hertz is noise.
const NOISE_HERTZ: f32 = 3000.0;
/// The share of white noise that lies above them, when it is played at 48 kHz.
const WHITE_SHARE: f32 = 1.0 - NOISE_HERTZ / 24_000.0;
/// A share of the energy that is not worth a lane: -75 dB.
const NO_NOISE: f32 = 3e-8;
/// The most by which the noise's power is raised: 10 dB.
const MOST_MAKE_UP: f32 = 10.0;

/// A short sound that begins loud.
pub struct Hit {
    /// Until it has spent 99 % of its energy.
    frames: usize,
    /// What lies above [`NOISE_HERTZ`], and its share of the energy.
    highs: Signal,
    high_share: f32,
}

impl Hit {
    pub fn find(signal: &Signal) -> Option<Self> {
        let (samples, mut spent) = (&signal.samples, 0.0);
        let energy = dot(samples, samples);
        let end = samples.iter().position(|sample| {
            spent += f64::from(sample * sample);
            spent >= 0.99 * f64::from(energy)
        })?;
        let (early, seconds) = (&samples[..end / 2], end as f64 / signal.rate);
        (seconds < LONGEST && dot(early, early) > 0.5 * energy).then(|| {
            let highs = signal.filtered(Pass::High, NOISE_HERTZ);
            let high_share = dot(&highs.samples, &highs.samples) / energy;
            Self { frames: (seconds / FRAME) as usize + 1, highs, high_share }
        })
    }

    /// The pitch of a body that loud wires hide.
    pub fn body(signal: &Signal) -> Option<Pitch> {
        let lows = signal.filtered(Pass::Low, BODY_HERTZ);
        let share = dot(&lows.samples, &lows.samples) / dot(&signal.samples, &signal.samples);
        (share > BODY_SHARE).then(|| pitch::measure(&lows))?
    }

    /// Otherwise it is a short note.
    pub fn is_drum(&self, pitch: Option<&Pitch>) -> bool {
        let Some(Pitch { octaves, .. }) = pitch else { return true };
        let octaves = &octaves[..self.frames.min(octaves.len())];
        let mean = |part: &[f32]| part.iter().sum::<f32>() / part.len() as f32;
        let [early, late] =
            [&octaves[..octaves.len().div_ceil(8)], &octaves[octaves.len() / 3..]].map(mean);
        let is_kick = late.exp2() < KICK_HERTZ && self.frames as f64 * FRAME < KICK_SECONDS;
        late.exp2() < BODY_HERTZ
            && (12.0 * (early - late) > LEAST_FALL || is_kick || self.high_share > SNARE_SHARE)
    }

    /// The share of noise in each frame. `levels` become those at which that mix has their power.
    pub fn split(&self, levels: &mut [f32]) -> Option<Vec<f32>> {
        if self.high_share < NO_NOISE {
            return None;
        }
        let widths = Vec::from_iter((0..levels.len()).map(|frame| window(frame, None)));
        let squares = Vec::from_iter(self.highs.samples.iter().map(|sample| sample * sample));
        let powers = self.highs.frame_means(&squares, &widths);
        // The voice fades in over the first frame. The others make up for a click's part in that.
        let heard = powers.iter().skip(1).sum::<f32>() * (FRAME * self.highs.rate) as f32;
        let make_up = (squares.iter().sum::<f32>() / heard).min(MOST_MAKE_UP);
        let share = |(level, high): (&mut f32, f32)| {
            // A sine's power is half of its peak's square, and uniform noise's a third.
            let power = make_up * high.max(0.0) / WHITE_SHARE;
            let noise = (3.0 * power).sqrt();
            *level = (level.powi(2) - 2.0 * power).max(0.0).sqrt() + noise;
            noise / level.max(f32::MIN_POSITIVE)
        };
        Some(levels.iter_mut().zip(powers).map(share).collect())
    }
}
