//! Measures the input's spectrum, in bands of equal width in octaves.

use std::f32::consts::TAU;

use rustfft::algorithm::Radix4;
use rustfft::num_complex::Complex;
use rustfft::{Fft, FftDirection};
use stickpoint_engine::Monitor;

/// Decibels below a sine at full scale.
pub const FLOOR: f32 = -84.0;
const LOWEST: f64 = 20.0;
const HIGHEST: f64 = 20_000.0;
const BANDS: usize = 121;
/// At 48 kHz the bins are 12 Hz apart, which tells a kick from a bass's overtones.
const WINDOW: usize = 4096;
/// Decibels in a second.
const FALL: f32 = 40.0;

pub struct Analyser {
    fft: Radix4<f32>,
    /// Hann's, scaled so that a sine's bin holds its amplitude.
    window: Vec<f32>,
    levels: [f32; BANDS],
}

impl Default for Analyser {
    fn default() -> Self {
        let len = WINDOW as f32;
        let weight = |index: usize| 2.0 * (1.0 - (TAU * index as f32 / len).cos()) / len;
        Self {
            fft: Radix4::new(WINDOW, FftDirection::Forward),
            window: (0..WINDOW).map(weight).collect(),
            levels: [FLOOR; BANDS],
        }
    }
}

impl Analyser {
    /// Follows the input, `elapsed` seconds after the last call. Says whether a level has moved.
    pub fn listen(&mut self, monitor: &Monitor, elapsed: f32) -> bool {
        let Some(input) = monitor.recent_input(WINDOW) else { return false };
        let weighted =
            input.samples.iter().zip(&self.window).map(|(x, weight)| (x * weight).into());
        let mut bins: Vec<Complex<f32>> = weighted.collect();
        bins.resize(WINDOW, Complex::ZERO);
        self.fft.process(&mut bins);

        let before = self.levels;
        let place =
            |band: f64| hertz(band / (BANDS - 1) as f64) * WINDOW as f64 / input.sample_rate;
        let size = |bin: usize| bins[..WINDOW / 2].get(bin).map_or(0.0, |bin| bin.norm());
        for (band, level) in (0..).map(f64::from).zip(&mut self.levels) {
            let within = place(band - 0.5).ceil() as usize..place(band + 0.5).ceil() as usize;
            // A low band may lie between two bins.
            let (below, share) = (place(band) as usize, place(band).fract() as f32);
            let between = egui::lerp(size(below)..=size(below + 1), share);
            let decibels = 20.0 * within.map(size).fold(between, f32::max).log10();
            *level = decibels.max(*level - FALL * elapsed).clamp(FLOOR, 0.0);
        }
        self.levels != before
    }

    /// Each band's share of the way from 20 Hz to 20 kHz, and its level in decibels.
    pub fn levels(&self) -> impl Iterator<Item = (f64, f32)> {
        (0..).map(|band| f64::from(band) / (BANDS - 1) as f64).zip(self.levels)
    }
}

pub fn hertz(share: f64) -> f64 {
    LOWEST * (HIGHEST / LOWEST).powf(share)
}

/// The inverse of [`hertz`].
pub fn share(hertz: f64) -> f64 {
    (hertz / LOWEST).log(HIGHEST / LOWEST)
}
