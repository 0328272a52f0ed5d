//! A sound's level over time.

use super::signal::{FRAME, Signal, average, window};

/// Rumble is part of a drum's level, up to this many times its note's power. An offset that
/// drifts on after the note has ended is not.
const MOST_RUMBLE: f32 = 20.0;

/// For each frame, the peak of a sine with the sound's power. `octaves` is its pitch, where known.
pub fn measure(signal: &Signal, octaves: &[f32]) -> Vec<f32> {
    let width = |frame: usize| window(frame, octaves.get(frame).map(|octaves| octaves.exp2()));
    let widths: Vec<f32> = (0..signal.frame_count()).map(width).collect();
    let squares = signal.samples.iter().map(|sample| sample * sample);
    let mut power = signal.frame_means(&Vec::from_iter(squares), &widths);
    if !octaves.is_empty() {
        // What does not cancel over whole periods lies below the note.
        for (power, mean) in power.iter_mut().zip(signal.frame_means(&signal.samples, &widths)) {
            *power = power.min(MOST_RUMBLE * (*power - mean * mean));
        }
    }
    let blur = |mut power: Vec<f32>, share: f32| {
        average(&mut power, |frame| share * widths[frame] / FRAME as f32);
        power
    };
    // A sound that decays or beats leaves some ripple even so.
    let power = blur(power, 0.5);
    // Averaging lifts a fast decay by as much as averaging again does, so that is taken off.
    let again = blur(blur(power.clone(), 1.0), 0.5);
    let sharpened =
        |(power, again): (&f32, f32)| power * (power / again.max(1e-30)).clamp(0.4, 1.0);
    power.iter().zip(again).map(sharpened).map(|power| (2.0 * power.max(0.0)).sqrt()).collect()
}
