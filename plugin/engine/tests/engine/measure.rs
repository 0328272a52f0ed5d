//! Measurements of audio at 48 kHz.

use std::f64::consts::TAU;
use std::ops::Range;

use rustfft::FftPlanner;
use rustfft::num_complex::Complex;

use crate::rig::RATE;

#[track_caller]
pub fn assert_within(actual: impl Into<f64>, expected: f64, tolerance: f64) {
    let actual = actual.into();
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance}");
}

/// Within 2 cents.
#[track_caller]
pub fn assert_pitch(samples: &[f32], hertz: f64) {
    assert_within(1200.0 * (frequency(samples) / hertz).log2(), 0.0, 2.0);
}

/// The mean frequency between the first and the last rising zero crossing.
pub fn frequency(samples: &[f32]) -> f64 {
    let rising = samples.windows(2).enumerate().filter(|(_, pair)| pair[0] < 0.0 && pair[1] >= 0.0);
    let times: Vec<f64> =
        rising.map(|(at, pair)| at as f64 + f64::from(pair[0] / (pair[0] - pair[1]))).collect();
    (times.len() - 1) as f64 * RATE / (times[times.len() - 1] - times[0])
}

pub fn peak(samples: &[f32]) -> f64 {
    samples.iter().fold(0.0, |peak: f64, &sample| peak.max(f64::from(sample).abs()))
}

pub fn mean(samples: &[f32]) -> f64 {
    samples.iter().map(|&sample| f64::from(sample)).sum::<f64>() / samples.len() as f64
}

/// The largest change from one sample to the next.
pub fn steepest(samples: &[f32]) -> f64 {
    difference(samples, &samples[1..])
}

pub fn difference(a: &[f32], b: &[f32]) -> f64 {
    a.iter().zip(b).fold(0.0, |most: f64, (a, b)| most.max(f64::from(a - b).abs()))
}

/// The most that a sine can change in a sample.
pub fn sine_slope(amplitude: f64, hertz: f64) -> f64 {
    amplitude * TAU * hertz / RATE
}

pub fn decibels(gain: f64) -> f64 {
    20.0 * gain.log10()
}

/// The samples at which the signal rises through 0.5.
pub fn rises(samples: &[f32]) -> Vec<usize> {
    (0..samples.len())
        .filter(|&at| samples[at] > 0.5 && (at == 0 || samples[at - 1] <= 0.5))
        .collect()
}

/// The first and the last sample above 0.5.
pub fn held_span(samples: &[f32]) -> Option<(usize, usize)> {
    let is_held = |&sample: &f32| sample > 0.5;
    samples.iter().position(is_held).zip(samples.iter().rposition(is_held))
}

/// Under a Nuttall window (-93 dB), scaled so that a sine's line is its amplitude.
fn windowed(samples: &[f32]) -> impl Iterator<Item = f64> {
    const TERMS: [f64; 4] = [0.355768, -0.487396, 0.144232, -0.012604];
    let len = samples.len() as f64;
    samples.iter().enumerate().map(move |(at, &sample)| {
        let window: f64 =
            (0..4).map(|term| TERMS[term] * (TAU * (term * at) as f64 / len).cos()).sum();
        f64::from(sample) * window * 2.0 / (TERMS[0] * len)
    })
}

/// The amplitude of the sine at `hertz`.
pub fn amplitude(samples: &[f32], hertz: f64) -> f64 {
    let turn =
        |(at, sample): (usize, f64)| Complex::from_polar(sample, TAU * hertz * at as f64 / RATE);
    windowed(samples).enumerate().map(turn).sum::<Complex<f64>>().norm()
}

/// The loudest line below `limit` hertz that is more than five lines from a wanted frequency.
pub fn loudest_other(samples: &[f32], limit: f64, distance_to_wanted: impl Fn(f64) -> f64) -> f64 {
    let mut lines: Vec<Complex<f64>> = windowed(samples).map(Complex::from).collect();
    FftPlanner::new().plan_fft_forward(lines.len()).process(&mut lines);
    let spacing = RATE / lines.len() as f64;
    let others = (0..(limit / spacing) as usize)
        .filter(|&line| distance_to_wanted(line as f64 * spacing).abs() > 5.0 * spacing);
    others.map(|line| lines[line].norm()).fold(0.0, f64::max)
}

/// The mean square of what lies in `band`, which is in cycles a sample.
pub fn power_between(samples: &[f32], band: Range<f64>) -> f64 {
    let mut lines = Vec::from_iter(samples.iter().map(|&sample| Complex::from(f64::from(sample))));
    FftPlanner::new().plan_fft_forward(lines.len()).process(&mut lines);
    let len = lines.len() as f64;
    let inside = &lines[(band.start * len) as usize..(band.end * len) as usize];
    2.0 * inside.iter().map(Complex::norm_sqr).sum::<f64>() / (len * len)
}

/// Holds each sample to `curve` at its time in seconds, the first being one sample in.
#[track_caller]
pub fn assert_curve(samples: &[f32], tolerance: f64, curve: impl Fn(f64) -> f64) {
    for (index, &sample) in samples.iter().enumerate() {
        let expected = curve((index + 1) as f64 / RATE);
        assert!(
            (f64::from(sample) - expected).abs() <= tolerance,
            "sample {index}: {sample} is not {expected}"
        );
    }
}

/// 1 for signals that differ only in level.
pub fn likeness(a: &[f32], b: &[f32]) -> f64 {
    let product =
        |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| f64::from(a * b)).sum::<f64>();
    product(a, b) / (product(a, a) * product(b, b)).sqrt()
}

/// The peak of what lies above `hertz`, in dBFS, through a Butterworth high-pass of eight poles. The
/// first 50 ms are left out, in which the filter settles.
pub fn peak_above(samples: &[f32], hertz: f64) -> f64 {
    let mut signal: Vec<f64> = samples.iter().map(|&sample| sample.into()).collect();
    let tan = (TAU / 2.0 * hertz / RATE).tan();
    for section in 0..4 {
        let damping = 2.0 * (TAU * f64::from(2 * section + 1) / 32.0).cos();
        let scale = (1.0 + damping * tan + tan * tan).recip();
        let (a1, a2) = (2.0 * (tan * tan - 1.0) * scale, (1.0 - damping * tan + tan * tan) * scale);
        let mut state = [0.0; 2];
        for sample in &mut signal {
            let input = *sample * scale;
            *sample = input + state[0];
            state = [state[1] - 2.0 * input - a1 * *sample, input - a2 * *sample];
        }
    }
    decibels(signal[2400..].iter().fold(0.0, |peak, sample| sample.abs().max(peak)))
}
