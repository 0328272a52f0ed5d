//! Band-limited waves as functions of the phase.
//!
//! Each wave is its naive form, corrected by a polynomial band-limited step at every edge (PolyBLEP)
//! and by its integral at every corner (PolyBLAMP). The corrections are six samples wide. They depend
//! only on the phase and the frequency, so no sample waits for another.

use std::f32::consts::TAU;

use fearless_simd::{prelude::*, u32x16};

use super::phases::{Phases, QUARTER, cycles, limited};
use crate::dsp::vector::{Buffer, Vector, polynomial, starts};

/// The kernel reaches this many samples to each side of an edge.
const REACH: f32 = 3.0;

/// The kernel's step response from -1 to 1, as the odd powers of the distance over [`REACH`].
///
/// The kernel is `1 - x²` times an even polynomial, fitted by least squares to pass up to 0.3 of the
/// sample rate, and to stop from 0.66 of it, weighted by 40 times a saw's spectrum.
const STEP: [f32; 7] =
    [5.022_26, -17.635_288, 38.776_14, -52.676_926, 44.505_055, -21.541_018, 4.549_777];

/// Its integral, a rounded `|x|`, in even powers.
const CORNER: [f32; 8] = {
    let mut terms = [1.0; 8];
    let mut index = 1;
    while index < terms.len() {
        terms[index] = STEP[index - 1] / (2 * index) as f32;
        terms[0] -= terms[index];
        index += 1;
    }
    terms
};

/// The Taylor series of `sin(2π x)`, in odd powers.
const SINE: [f32; 6] = {
    let mut terms = [TAU; 6];
    let mut index = 1;
    while index < terms.len() {
        terms[index] = -terms[index - 1] * TAU * TAU / (2 * index * (2 * index + 1)) as f32;
        index += 1;
    }
    terms
};

impl Phases {
    /// Replaces the frequencies with the `wave` at these phases.
    #[inline(always)]
    pub fn shape<S: Simd>(
        &self,
        simd: S,
        buffer: &mut Buffer,
        len: usize,
        wave: impl Fn(Edges<S>) -> Vector<S>,
    ) {
        let widest = self.fastest * (REACH * 1.001);
        for at in starts(len) {
            let phases = self.load(simd, at);
            buffer.store(
                at,
                wave(Edges { phases, frequency: limited(buffer.load(simd, at)), widest }),
            );
        }
    }
}

pub struct Edges<S: Simd> {
    pub phases: u32x16<S>,
    frequency: Vector<S>,
    /// More than the kernel reaches anywhere in the chunk, in cycles.
    widest: f32,
}

impl<S: Simd> Edges<S> {
    /// A rising saw that falls at phase `edge`.
    #[inline(always)]
    pub fn saw(&self, edge: u32) -> Vector<S> {
        let distance = cycles(self.phases - edge);
        let steps = match self.is_near(distance) {
            true => self.around(
                distance,
                #[inline(always)]
                |x| step(x),
            ),
            false => step(Vector::splat(distance.simd, 1.0)).copysign(distance),
        };
        distance + distance - steps
    }

    #[inline(always)]
    pub fn triangle(&self) -> Vector<S> {
        let rounding = self.corner(3 * QUARTER) - self.corner(QUARTER);
        rounding.mul_add(self.frequency * REACH, fold(self.phases)) * 4.0
    }

    #[inline(always)]
    fn corner(&self, at: u32) -> Vector<S> {
        let distance = cycles(self.phases - at);
        match self.is_near(distance) {
            true => self.around(
                distance,
                #[inline(always)]
                |x| corner(x),
            ),
            false => corner(Vector::splat(distance.simd, 1.0)),
        }
    }

    /// Whether an edge may be in reach. At most pitches that is seldom so.
    #[inline(always)]
    fn is_near(&self, distance: Vector<S>) -> bool {
        distance.abs().simd_lt(self.widest).any_true()
    }

    /// Sums `rounding` over the edges in reach. Only at the highest pitches is there more than one.
    #[inline(always)]
    fn around(&self, distance: Vector<S>, rounding: impl Fn(Vector<S>) -> Vector<S>) -> Vector<S> {
        let width = self.frequency * REACH;
        let scale = width.recip();
        let nearest = rounding((distance * scale).max(-1.0).min(1.0));
        let reaches_others = width.simd_gt(0.5);
        if !reaches_others.any_true() {
            return nearest;
        }
        let mut sum = nearest;
        for cycle in [-1.0, 1.0] {
            sum += rounding(((distance + cycle) * scale).max(-1.0).min(1.0));
        }
        // No sample may depend on its neighbours in the vector, not even by a rounding.
        reaches_others.select(sum, nearest)
    }
}

#[inline(always)]
fn step<S: Simd>(x: Vector<S>) -> Vector<S> {
    x * polynomial(x * x, STEP)
}

/// What rounding adds to `|x|`.
#[inline(always)]
fn corner<S: Simd>(x: Vector<S>) -> Vector<S> {
    polynomial(x * x, CORNER) - x.abs()
}

/// A naive triangle from -0.25 to 0.25.
#[inline(always)]
fn fold<S: Simd>(phases: u32x16<S>) -> Vector<S> {
    cycles(phases + QUARTER).abs() - 0.25
}

#[inline(always)]
pub fn sine<S: Simd>(phases: u32x16<S>) -> Vector<S> {
    let x = fold(phases);
    x * polynomial(x * x, SINE)
}

/// White noise from -1 to 1: a hash of the sample's number, so that renders repeat.
#[inline(always)]
pub fn noise<S: Simd>(simd: S, first: u32) -> Vector<S> {
    let mut bits = u32x16::load_array(simd, std::array::from_fn(|index| index as u32)) + first;
    for _ in 0..3 {
        bits = (bits ^ (bits >> 16)) * 0x2C1B_3C6D;
    }
    cycles(bits) * 2.0
}
