//! Sixteen samples at once, and the functions of them that the engine needs.
//!
//! `dispatch!` compiles its body once for each instruction set, but only what is inlined there may use
//! the wider vectors. So every function and closure of a kernel is marked `#[inline(always)]`.

use fearless_simd::{f32x8, f32x16, prelude::*, u32x16};

/// Samples in a [`Vector`].
pub const WIDTH: usize = 16;

pub type Vector<S> = f32x16<S>;

/// The most samples rendered at once.
pub const CHUNK: usize = 256;

/// A chunk of one signal. Work goes by whole vectors, so the samples past the chunk's length hold
/// leftovers, which nothing may use.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub struct Buffer(pub [f32; CHUNK]);

impl Buffer {
    pub const ZERO: Self = Self([0.0; CHUNK]);

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, at: usize) -> Vector<S> {
        Vector::from_slice(simd, &self.0[at..at + WIDTH])
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, at: usize, vector: Vector<S>) {
        vector.store_slice(&mut self.0[at..at + WIDTH]);
    }
}

/// Runs `kernel` as a function of its own, since loops in one large function run out of registers.
#[inline(never)]
pub fn out_of_line<S: Simd, R>(simd: S, kernel: impl FnOnce() -> R) -> R {
    simd.vectorize(kernel)
}

/// Where each vector of a chunk of `len` samples starts.
#[inline(always)]
pub fn starts(len: usize) -> impl Iterator<Item = usize> {
    (0..len.min(CHUNK).div_ceil(WIDTH)).map(|vector| vector * WIDTH)
}

/// 1, 2, … 16.
#[inline(always)]
pub fn ordinals<S: Simd>(simd: S) -> Vector<S> {
    Vector::load_array(simd, std::array::from_fn(|index| (index + 1) as f32))
}

/// `terms[0] + terms[1] x + terms[2] x² + …`
#[inline(always)]
pub fn polynomial<S: Simd, const N: usize>(x: Vector<S>, terms: [f32; N]) -> Vector<S> {
    // The even and the odd powers make two short chains of products in place of one long one.
    let square = x * x;
    let mut sums = [Vector::splat(x.simd, terms[N - 1]), Vector::splat(x.simd, terms[N - 2])];
    for index in (0..N - 2).rev() {
        let sum = &mut sums[(N - 1 - index) % 2];
        *sum = sum.mul_add(square, terms[index]);
    }
    sums[N % 2].mul_add(x, sums[(N - 1) % 2])
}

/// `2^x` to 2e-7, with `x` clamped to ±32. It is exact at whole numbers.
#[inline(always)]
pub fn exp2<S: Simd>(x: Vector<S>) -> Vector<S> {
    const TAYLOR: [f32; 7] = {
        let mut terms = [1.0; 7];
        let mut power = 1;
        while power < terms.len() {
            terms[power] = terms[power - 1] * std::f32::consts::LN_2 / power as f32;
            power += 1;
        }
        terms
    };
    by_octaves(
        x.max(-32.0).min(32.0),
        #[inline(always)]
        |fraction| polynomial(fraction, TAYLOR),
    )
}

/// `2^n * of_fraction(x - n)`, for the whole number `n` nearest to `x`.
#[inline(always)]
pub fn by_octaves<S: Simd>(
    x: Vector<S>,
    of_fraction: impl Fn(Vector<S>) -> Vector<S>,
) -> Vector<S> {
    /// Adding this rounds to a whole number, and leaves that in the low bits.
    const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
    let rounded = x + ROUNDER;
    let exponent: u32x16<S> = rounded.to_bits() << 23;
    Vector::from_bits(of_fraction(x - (rounded - ROUNDER)).to_bits() + exponent)
}

/// Each element plus all before it, wrapping.
#[inline(always)]
pub fn running_sum<S: Simd>(mut sums: u32x16<S>) -> u32x16<S> {
    sums += sums.shift_elements_right::<1>(0);
    sums += sums.shift_elements_right::<2>(0);
    sums += sums.shift_elements_right::<4>(0);
    sums + sums.shift_elements_right::<8>(0)
}

/// NaN and infinity become 0.
#[inline(always)]
pub fn finite_or_zero<S: Simd>(samples: Vector<S>) -> Vector<S> {
    samples.abs().simd_lt(f32::INFINITY).select(samples, Vector::splat(samples.simd, 0.0))
}

/// Replaces a host's samples, of any number, with what `change` makes of each vector and its start.
/// What is not finite becomes 0.
#[inline(always)]
pub fn rewrite<S: Simd>(
    simd: S,
    samples: &mut [f32],
    change: impl Fn(Vector<S>, usize) -> Vector<S>,
) {
    let (vectors, rest) = samples.as_chunks_mut::<WIDTH>();
    for (index, vector) in vectors.iter_mut().enumerate() {
        finite_or_zero(change(Vector::load_array_ref(simd, vector), index * WIDTH))
            .store_array(vector);
    }
    if !rest.is_empty() {
        let mut padded = [0.0; WIDTH];
        padded[..rest.len()].copy_from_slice(rest);
        let changed = change(Vector::load_array(simd, padded), vectors.len() * WIDTH);
        rest.copy_from_slice(&finite_or_zero(changed).as_slice()[..rest.len()]);
    }
}

/// Fills `buffer` with a host's samples, of any number. What is not finite becomes 0.
#[inline(always)]
pub fn read<S: Simd>(simd: S, samples: &[f32], buffer: &mut Buffer) {
    let len = samples.len().min(CHUNK);
    // Not in place, which becomes masked stores, and those are slow on AMD's processors.
    let (vectors, rest) = samples[..len].as_chunks::<WIDTH>();
    for (vector, at) in vectors.iter().zip(starts(len)) {
        buffer.store(at, finite_or_zero(Vector::load_array_ref(simd, vector)));
    }
    for (sample, at) in rest.iter().zip(len - rest.len()..len) {
        buffer.0[at] = if sample.is_finite() { *sample } else { 0.0 };
    }
}

/// The largest of `least` and the magnitudes of `samples`, which are finite.
#[inline(always)]
pub fn peak_of<S: Simd>(simd: S, least: f32, samples: &[f32]) -> f32 {
    let Some(last) = samples.last_chunk::<8>() else { return least.max(peak(samples)) };
    // The last vector may overlap the one before.
    let mut peaks = f32x8::load_array_ref(simd, last).abs().max(least);
    for vector in samples.as_chunks().0 {
        peaks = peaks.max(f32x8::load_array_ref(simd, vector).abs());
    }
    peaks.reduce_max()
}

/// The largest magnitude among the finite samples.
pub fn peak<'a>(samples: impl IntoIterator<Item = &'a f32>) -> f32 {
    let finite = samples.into_iter().filter(|sample| sample.is_finite());
    finite.fold(0.0, |peak: f32, sample| peak.max(sample.abs()))
}
