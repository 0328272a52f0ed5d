//! A state-variable filter with trapezoidal integrators: Simper's form, also called the zero-delay
//! feedback or TPT filter. It stays stable however fast its cutoff moves.
//!
//! Each sample depends on the one before, so a vector cannot hold neighbouring samples. It holds one
//! sample of each of many signals ([`across`]), or of each stretch of one signal ([`along`]).

mod across;
mod along;
mod columns;
mod response;

use std::f32::consts::PI;

use fearless_simd::prelude::*;

pub use self::across::{Signal, across};
pub use self::along::Along;
pub use self::response::Response;
use super::vector::{Buffer, Vector, by_octaves, starts};

/// How long the filter may ring: -60 dB at full resonance and 20 Hz.
pub const RING_SECONDS: f64 = 1.5;

/// Outside these magnitudes a state is on its way to denormals, or to infinity.
const HEALTHY: std::ops::Range<f32> = 1e-20..1e20;

/// 0.49 of the sample rate, in octaves.
const HIGHEST: f32 = -1.029_146_3;

/// Turns cutoffs, in octaves from the sample rate, into the radians that half a sample takes of them.
#[inline(always)]
pub fn angles<S: Simd>(octaves: Vector<S>) -> Vector<S> {
    /// `2^x` from -0.5 to 0.5, fitted for the least relative error: 8e-8.
    const TERMS: [f32; 6] =
        [1.000_000_1, 0.693_146_94, 0.240_221_2, 0.055_507_13, 0.009_675_541, 0.001_327_647_1];
    by_octaves(
        octaves.max(-32.0).min(HIGHEST),
        #[inline(always)]
        |fraction| {
            let mut sum = Vector::splat(octaves.simd, PI * TERMS[5]);
            for power in (0..5).rev() {
                sum = sum.mul_add(fraction, PI * TERMS[power]);
            }
            sum
        },
    )
}

/// Turns a buffer of [`angles`] into tunings: the integrators' gains.
#[inline(always)]
pub fn tune<S: Simd>(simd: S, buffer: &mut Buffer, len: usize) {
    for at in starts(len) {
        // The tangent's [5/4] Padé approximant.
        let angle = buffer.load(simd, at);
        let square = angle * angle;
        let above = angle * (square - 105.0).mul_add(square, 945.0);
        buffer.store(at, above / square.mul_add(15.0, -420.0).mul_add(square, 945.0));
    }
}

/// The two integrators, of one signal or of a vector of them.
#[derive(Clone, Copy, Debug, Default)]
pub struct State<T = f32> {
    band: T,
    low: T,
}

impl State {
    /// Clears a state that is denormal or has overflowed, and that of a filter which has faded out.
    #[inline(always)]
    fn kept(self, response: &Response) -> Self {
        let kept = |value: f32| {
            if HEALTHY.contains(&value.abs()) && response.is_on() { value } else { 0.0 }
        };
        Self { band: kept(self.band), low: kept(self.low) }
    }
}

/// One sample's coefficients, arranged so that the next state is only two operations from the last.
#[derive(Clone, Copy)]
struct Step<V> {
    kept: V,
    coupling: V,
    through: V,
}

impl<V> Step<V> {
    #[inline(always)]
    fn new<S: Simd>(simd: S, tuning: V, damping: V) -> Self
    where
        V: SimdFloat<S, Element = f32>,
    {
        let twice = V::splat(simd, 2.0) / tuning.mul_add(tuning + damping, V::splat(simd, 1.0));
        Self { kept: twice - 1.0, coupling: tuning * twice, through: tuning * (tuning * twice) }
    }

    #[inline(always)]
    fn take<S: Simd>(self, state: State<V>, input: V) -> State<V>
    where
        V: SimdFloat<S, Element = f32>,
    {
        let drive = input - state.low;
        State {
            band: self.coupling.mul_add(drive, self.kept * state.band),
            low: self.through.mul_add(drive, self.coupling.mul_add(state.band, state.low)),
        }
    }
}
