//! A sound's level over time.

use super::signal::{FRAME, Signal, average, window};

/// For each frame, the peak of a sine with the sound's power. `octaves` is its pitch, where known.
pub fn measure(signal: &Signal, octaves: &[f32]) -> Vec<f32> {
    let width = |frame: usize| window(frame, octaves.get(frame).map(|octaves| octaves.exp2()));
    let widths: Vec<f32> = (0..signal.frame_count()).map(width).collect();
    let mut power: Vec<f32> = signal.samples.iter().map(|sample| sample * sample).collect();
    average(&mut power, |index| signal.at_sample(&widths, index) * signal.rate as f32);
    let blur = |mut power: Vec<f32>, share: f32| {
        average(&mut power, |frame| share * widths[frame] / FRAME as f32);
        power
    };
    // A sound that decays or beats leaves some ripple even so.
    let power = blur(signal.frames(&power), 0.5);
    // Averaging lifts a fast decay by as much as averaging again does, so that is taken off.
    let again = blur(blur(power.clone(), 1.0), 0.5);
    let sharpened =
        |(power, again): (&f32, f32)| power * (power / again.max(1e-30)).clamp(0.4, 1.0);
    power.iter().zip(again).map(sharpened).map(|power| (2.0 * power.max(0.0)).sqrt()).collect()
}
