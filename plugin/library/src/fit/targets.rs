//! How closely a level, a pitch and a share of noise are to be followed, and where that matters.

use stickpoint_sound::FreqScale;

use super::curve::{Target, Tolerance};
use super::pitch::Pitch;
use super::signal::{FRAME, average, dot};

/// 0.6 dB.
const LEVEL_TOLERANCE: f32 = 0.07;
/// -32 dB: from here down, a sound matters less and less.
const FAINT: f32 = 0.025;

/// 2 dB.
const NOISE_TOLERANCE: f32 = 0.25;

/// A pitch is right within the sum of these: semitones, hertz, and its change in so many seconds.
const PITCH_TOLERANCE: f32 = 0.045;
const HERTZ_TOLERANCE: f32 = 0.2;
const TIME_TOLERANCE: f32 = 0.0004;

/// The seconds of an attack, which is heard far more than its length says.
const ATTACK: f32 = 0.02;

/// `levels` peak at 1 and end at 0.
pub fn level(levels: &[f32], stick: Option<usize>) -> Target {
    let mut weights = emphasis(levels.len());
    let heard = weights.iter().zip(levels).map(|(weight, level)| weight * audibility(*level)).sum();
    divide(&mut weights, heard);
    let tolerance = Tolerance::Level { share: LEVEL_TOLERANCE, floor: FAINT };
    Target { values: levels.to_vec(), weights, tolerance, stick }
}

/// `shares` are as many as `levels`.
pub fn noise(shares: Vec<f32>, levels: &[f32], stick: Option<usize>) -> Target {
    let noise = Vec::from_iter(shares.iter().zip(levels).map(|(share, level)| share * level));
    // Below its mean share, the noise is masked more and more.
    let floor = (dot(&noise, &noise) / dot(levels, levels)).sqrt().max(f32::MIN_POSITIVE);
    let tolerance = Tolerance::Level { share: NOISE_TOLERANCE, floor: 0.5 * floor };
    Target { values: shares, tolerance, ..level(levels, stick) }
}

/// Relative to `origin`, which is in octaves as the pitch is, with as many frames as `levels`.
pub fn pitch(
    pitch: &Pitch,
    origin: f32,
    scale: FreqScale,
    levels: &[f32],
    stick: Option<usize>,
) -> Target {
    let at = |values: &[f32], frame: usize| values[frame.min(values.len() - 1)];
    let mut weights = emphasis(levels.len());
    for (frame, weight) in weights.iter_mut().enumerate() {
        let clarity = pitch.clarity.get(frame).copied().unwrap_or(0.0);
        // Never nothing, or the curve could go anywhere.
        *weight *= (audibility(levels[frame]) * clarity * clarity).max(0.003);
    }
    let total = weights.iter().sum();
    divide(&mut weights, total);

    let semitones = |frame| 12.0 * (at(&pitch.octaves, frame) - origin);
    let mut values: Vec<f32> = (0..levels.len()).map(semitones).collect();
    let speed = |frame| (at(&values, frame + 1) - values[frame]) / FRAME as f32;
    let mut speeds: Vec<f32> = (0..values.len()).map(speed).collect();
    average(&mut speeds, |_| 10.0);
    let tolerance = |(frame, speed): (usize, &f32)| {
        let one_hertz = 12.0 * (1.0 + (-at(&pitch.octaves, frame)).exp2()).log2();
        PITCH_TOLERANCE + HERTZ_TOLERANCE * one_hertz + TIME_TOLERANCE * speed.abs()
    };
    let mut tolerances: Vec<f32> = speeds.iter().enumerate().map(tolerance).collect();
    if scale == FreqScale::Ratio {
        for (value, tolerance) in values.iter_mut().zip(&mut tolerances) {
            *value = (*value / 12.0).exp2();
            *tolerance *= *value * std::f32::consts::LN_2 / 12.0;
        }
    }
    Target { values, weights, tolerance: Tolerance::Each(tolerances), stick }
}

fn audibility(level: f32) -> f32 {
    (level / FAINT).powi(4).min(1.0)
}

/// However long the sound, its attack counts for a tenth of it.
fn emphasis(frames: usize) -> Vec<f32> {
    let attack = ATTACK / FRAME as f32;
    let extra = 0.1 * frames as f32 / attack;
    (0..frames).map(|frame| 1.0 + extra / (1.0 + frame as f32 / attack).powi(2)).collect()
}

fn divide(weights: &mut [f32], total: f32) {
    weights.iter_mut().for_each(|weight| *weight /= total);
}
