//! Phase modulation by a sine, as in the MusicKit's FM patches: `wave(φ + index sin(ratio φ))`.

use std::f32::consts::TAU;

use fearless_simd::prelude::*;

use super::phases::{FASTEST, Phases, QUARTER, as_phase, limited};
use super::waves::sine;
use crate::dsp::vector::{Buffer, Vector, starts};

#[derive(Clone, Copy)]
pub struct Modulation<'a> {
    pub indices: &'a Buffer,
    pub ratio: f32,
}

impl Modulation<'_> {
    /// Moves `phases` by the modulator, whose `angles` go on from `phase`.
    ///
    /// For a wave that `has_edges`, `frequencies` become the speeds at which the phases really move,
    /// which say how wide each edge is.
    #[inline(always)]
    pub(super) fn apply<S: Simd>(
        self,
        simd: S,
        phase: &mut u32,
        has_edges: bool,
        frequencies: &mut Buffer,
        [phases, angles]: &mut [Phases; 2],
        len: usize,
    ) {
        let ratio = self.ratio;
        angles.advance(
            simd,
            phase,
            frequencies,
            len,
            #[inline(always)]
            |carrier| (carrier * ratio).min(FASTEST),
        );
        // The harmonics of an edge have wider sidebands than the fundamental.
        let spacing = if has_edges { 3.0 * ratio } else { ratio };
        // What is safe at the chunk's highest pitch is safe throughout, which saves a division.
        let safe = highest_index(Vector::splat(simd, phases.fastest * 1.001), spacing);
        let mut fastest = Vector::splat(simd, 0.0);
        for at in starts(len) {
            let (angles, mut index) = (angles.load(simd, at), self.indices.load(simd, at).max(0.0));
            if index.simd_gt(safe).any_true() {
                index = index.min(highest_index(limited(frequencies.load(simd, at)), spacing));
            }
            let turns = sine(angles) * index * TAU.recip();
            let shift = as_phase((turns - turns.round_ties_even()) * 0.5);
            phases.store(at, phases.load(simd, at) + shift + shift);
            if has_edges {
                let slope = sine(angles + QUARTER) * index;
                let carrier = limited(frequencies.load(simd, at));
                let speed = limited(slope.mul_add(carrier * ratio, carrier).abs());
                frequencies.store(at, speed);
                fastest = fastest.max(speed);
            }
        }
        if has_edges {
            phases.fastest = fastest.reduce_max();
        }
    }
}

/// The index at which the sidebands that would fold back into the audible range are at -64 dB.
///
/// They lie `spacing` times the carrier's frequency apart. If the first of them is number `n`, the
/// Bessel function `J_n` has that level at about `(n - 1.2)² / (n + 7.3)`.
#[inline(always)]
fn highest_index<S: Simd>(carrier: Vector<S>, spacing: f32) -> Vector<S> {
    /// In cycles a sample. At 48 kHz it folds back to 16.8 kHz.
    const HIGHEST_SIDEBAND: f32 = 0.65;
    let (room, modulator) = (-carrier + HIGHEST_SIDEBAND, carrier * spacing);
    let spare = modulator.mul_add(-1.2, room).max(0.0);
    spare * spare / (modulator * modulator.mul_add(7.3, room))
}
