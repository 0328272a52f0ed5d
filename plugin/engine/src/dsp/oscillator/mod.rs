//! A voice's oscillator, sixteen samples at once.

mod modulation;
mod phases;
mod waves;

use std::convert::identity;

use fearless_simd::prelude::*;
use stickpoint_sound::Wave;

pub use self::modulation::Modulation;
pub use self::phases::Phases;
use self::phases::QUARTER;
use self::waves::{noise, sine};
use super::vector::{Buffer, starts};

/// Every wave starts at 0 and rises.
#[derive(Clone, Copy, Debug, Default)]
pub struct Oscillator {
    phase: u32,
    modulator_phase: u32,
    noise_count: u32,
}

impl Oscillator {
    /// `seed` keeps the noise of different voices apart.
    pub fn new(seed: u32) -> Self {
        Self { phase: 0, modulator_phase: 0, noise_count: seed.wrapping_mul(0x9E37_79B9) }
    }

    /// Starts its wave again. The noise goes on.
    pub fn restart(&mut self) {
        (self.phase, self.modulator_phase) = (0, 0);
    }

    /// Turns `len` frequencies, in cycles a sample, into samples. `room` is for its phases and the
    /// modulator's.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        wave: Wave,
        modulation: Option<Modulation>,
        buffer: &mut Buffer,
        room: &mut [Phases; 2],
        len: usize,
    ) {
        // In two passes, whose shorter chains of dependent operations the processor can overlap.
        room[0].advance(simd, &mut self.phase, buffer, len, identity);
        if let Some(modulation) = modulation {
            modulation.apply(
                simd,
                &mut self.modulator_phase,
                wave != Wave::Sine,
                buffer,
                room,
                len,
            );
        }
        let [phases, _] = room;
        match wave {
            Wave::Sine => phases.shape(
                simd,
                buffer,
                len,
                #[inline(always)]
                |edges| sine(edges.phases),
            ),
            Wave::Triangle => phases.shape(
                simd,
                buffer,
                len,
                #[inline(always)]
                |edges| edges.triangle(),
            ),
            Wave::Saw => phases.shape(
                simd,
                buffer,
                len,
                #[inline(always)]
                |edges| edges.saw(2 * QUARTER),
            ),
            Wave::Square => phases.shape(
                simd,
                buffer,
                len,
                #[inline(always)]
                |edges| edges.saw(2 * QUARTER) - edges.saw(0),
            ),
            Wave::Noise => {
                for at in starts(len) {
                    buffer.store(at, noise(simd, self.noise_count.wrapping_add(at as u32)));
                }
            }
        }
        self.noise_count = self.noise_count.wrapping_add(len as u32);
    }

    /// The next modulation starts from phase 0.
    pub fn end_modulation(&mut self) {
        self.modulator_phase = 0;
    }

    /// Crossfades the `len` samples that it has just rendered to white noise, by their `shares`.
    #[inline(always)]
    pub fn mix_noise<S: Simd>(&self, simd: S, buffer: &mut Buffer, shares: &Buffer, len: usize) {
        let first = self.noise_count.wrapping_sub(len as u32);
        for at in starts(len) {
            let (wave, noise) = (buffer.load(simd, at), noise(simd, first.wrapping_add(at as u32)));
            buffer.store(at, (noise - wave).mul_add(shares.load(simd, at).max(0.0).min(1.0), wave));
        }
    }
}
