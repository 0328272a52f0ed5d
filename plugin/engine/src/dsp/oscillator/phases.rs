//! Phase accumulators, as whole numbers that wrap.

use fearless_simd::{i32x16, prelude::*, u32x16};

use crate::dsp::vector::{Buffer, CHUNK, Vector, WIDTH, running_sum, starts};

/// The range of frequencies, in cycles a sample.
const SLOWEST: f32 = 1e-9;
pub const FASTEST: f32 = 0.49;

/// Phases wrap at 2³², exactly and for ever.
pub const CYCLE: f32 = (1_u64 << 32) as f32;
pub const QUARTER: u32 = 1 << 30;

/// Room for the phases of a chunk.
#[derive(Default)]
#[repr(C, align(64))]
pub struct Phases {
    samples: [[u32; WIDTH]; CHUNK / WIDTH],
    /// The highest frequency in the chunk.
    pub fastest: f32,
}

impl Phases {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, at: usize) -> u32x16<S> {
        u32x16::load_array_ref(simd, &self.samples[at / WIDTH])
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, at: usize, phases: u32x16<S>) {
        phases.store_array(&mut self.samples[at / WIDTH]);
    }

    /// Goes on from `phase` at the `speed` that each of the `frequencies` gives.
    #[inline(always)]
    pub fn advance<S: Simd>(
        &mut self,
        simd: S,
        phase: &mut u32,
        frequencies: &Buffer,
        len: usize,
        speed: impl Fn(Vector<S>) -> Vector<S>,
    ) {
        let (mut start, mut fastest) = (u32x16::splat(simd, *phase), Vector::splat(simd, 0.0));
        for at in starts(len) {
            let frequency = speed(limited(frequencies.load(simd, at)));
            let advances = running_sum(as_phase(frequency));
            self.store(at, advances + start);
            start += advances[WIDTH - 1];
            fastest = fastest.max(frequency);
        }
        *phase = self.samples.as_flattened()[..len].last().copied().unwrap_or(*phase);
        self.fastest = fastest.reduce_max();
    }
}

/// Phases as -0.5 to 0.5 cycles.
#[inline(always)]
pub fn cycles<S: Simd>(phases: u32x16<S>) -> Vector<S> {
    phases.bitcast::<i32x16<S>>().to_float::<Vector<S>>() * CYCLE.recip()
}

/// The inverse of [`cycles`].
#[inline(always)]
pub fn as_phase<S: Simd>(cycles: Vector<S>) -> u32x16<S> {
    (cycles * CYCLE).to_int::<i32x16<S>>().bitcast()
}

#[inline(always)]
pub fn limited<S: Simd>(frequency: Vector<S>) -> Vector<S> {
    frequency.max(SLOWEST).min(FASTEST)
}
