//! Measurements of sound at 48 kHz, for tests.

use std::f64::consts::{PI, TAU};

const RATE: f64 = 48_000.0;

/// The amplitude of the sine at `hertz`, through a Hann window.
pub fn line(sound: &[f32], hertz: f64) -> f64 {
    let length = sound.len() as f64;
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (at, &sample) in sound.iter().enumerate() {
        let windowed = f64::from(sample) * (PI * at as f64 / length).sin().powi(2);
        let (sin, cos) = (TAU * hertz * at as f64 / RATE).sin_cos();
        (real, imaginary) = (real + windowed * cos, imaginary + windowed * sin);
    }
    4.0 * real.hypot(imaginary) / length
}

/// Through a Butterworth high-pass filter of the eighth order.
pub fn above(sound: &[f32], hertz: f64) -> Vec<f32> {
    let (sin, cos) = (TAU * hertz / RATE).sin_cos();
    let mut sound = Vec::from_iter(sound.iter().copied().map(f64::from));
    for pole in [1.0, 3.0, 5.0, 7.0] {
        let alpha = sin * (pole * PI / 16.0).cos();
        let [mut x1, mut x2, mut y1, mut y2] = [0.0; 4];
        for x in &mut sound {
            let y = ((1.0 + cos) / 2.0 * (*x - 2.0 * x1 + x2) + 2.0 * cos * y1
                - (1.0 - alpha) * y2)
                / (1.0 + alpha);
            (x2, x1, y2, y1, *x) = (x1, *x, y1, y, y);
        }
    }
    sound.into_iter().map(|sample| sample as f32).collect()
}

pub fn energy(sound: &[f32]) -> f64 {
    sound.iter().map(|&sample| f64::from(sample).powi(2)).sum()
}

/// In decibels of the whole energy.
pub fn share_above(sound: &[f32], hertz: f64) -> f64 {
    10.0 * (energy(&above(sound, hertz)) / energy(sound)).log10()
}
