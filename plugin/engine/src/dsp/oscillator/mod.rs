//! A voice's oscillator, sixteen samples at once.

mod modulation;
mod phases;
mod waves;

use std::convert::identity;

use fearless_simd::prelude::*;
use stickpoint_sound::Wave;

pub use self::modulation::Modulation;
use self::modulation::Modulator;
use self::phases::{Phases, QUARTER};
use self::waves::{noise, sine};
use super::vector::{Buffer, starts};

/// What the voices' oscillators share.
pub struct Workspace {
    /// For the phases of a wave and of its modulator.
    phases: [Phases; 2],
    noise_gain: f32,
}

impl Workspace {
    pub fn new(sample_rate: f64) -> Self {
        // Noise spreads its power over all frequencies, so at a higher rate less of it is audible.
        let noise_gain = (sample_rate / 48_000.0).max(1.0).sqrt() as f32;
        Self { phases: Default::default(), noise_gain }
    }
}

/// Every wave starts at 0 and rises.
#[derive(Clone, Copy, Debug, Default)]
pub struct Oscillator {
    phase: u32,
    modulator: Modulator,
    noise_count: u32,
}

impl Oscillator {
    /// `seed` keeps the noise of different voices apart.
    pub fn new(seed: u32) -> Self {
        Self { noise_count: seed.wrapping_mul(0x9E37_79B9), ..Self::default() }
    }

    /// Starts its wave again. The noise goes on.
    pub fn restart(&mut self) {
        (self.phase, self.modulator) = Default::default();
    }

    /// Turns `len` frequencies, in cycles a sample, into samples.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        wave: Wave,
        modulation: Option<Modulation>,
        buffer: &mut Buffer,
        Workspace { phases: room, noise_gain }: &mut Workspace,
        len: usize,
    ) {
        if let Some(modulation) = modulation {
            self.modulator.set_ratio(modulation.ratio, self.phase);
        }
        // In two passes, whose shorter chains of dependent operations the processor can overlap.
        room[0].advance(simd, &mut self.phase, buffer, len, identity);
        if let Some(modulation) = modulation {
            modulation.apply(simd, &mut self.modulator, wave != Wave::Sine, buffer, room, len);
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
                    let noise = noise(simd, self.noise_count.wrapping_add(at as u32));
                    buffer.store(at, noise * *noise_gain);
                }
            }
        }
        self.noise_count = self.noise_count.wrapping_add(len as u32);
    }

    /// The next modulation starts in step with the wave.
    pub fn end_modulation(&mut self) {
        self.modulator = Modulator::default();
    }

    /// Follows each stretch of so many `samples`, and keeps the modulator in step with the wave.
    #[inline]
    pub fn align(&mut self, samples: usize, sample_rate: f64) {
        self.modulator.align(self.phase, samples, sample_rate);
    }

    /// Crossfades the `len` samples that it has just rendered to white noise, by their `shares`.
    #[inline(always)]
    pub fn mix_noise<S: Simd>(
        &self,
        simd: S,
        buffer: &mut Buffer,
        shares: &Buffer,
        workspace: &Workspace,
        len: usize,
    ) {
        let first = self.noise_count.wrapping_sub(len as u32);
        for at in starts(len) {
            let noise = noise(simd, first.wrapping_add(at as u32)) * workspace.noise_gain;
            let wave = buffer.load(simd, at);
            buffer.store(at, (noise - wave).mul_add(shares.load(simd, at).max(0.0).min(1.0), wave));
        }
    }
}
