//! Renders a curve in closed form, on whichever vectors the processor has.
//!
//! The state stays in `f64`, so rounding never accumulates. Only the small way from a base value to
//! each sample is `f32`, and it is added last. So a sample is nearly always the same wherever its
//! block starts, and an oscillator that sums such samples keeps its phase at every block size.
//!
//! Everything here is inlined into the caller's `dispatch!`.

use fearless_simd::{f32x16, prelude::*};

use crate::curve::Curve;
use crate::series::{CHUNK, Series};

const WIDTH: usize = 16;

/// The largest `|growth * time|` that [`warped`] may cover at once.
pub(crate) const WARPED_REACH: f64 = 0.5;

/// The Taylor series of `exprel`. Within [`WARPED_REACH`], seven terms are good to 2e-7, and all of
/// them to 1e-12.
const EXPREL: [f64; 11] = {
    let mut terms = [1.0; 11];
    let mut power = 1;
    while power < terms.len() {
        terms[power] = terms[power - 1] / (power + 1) as f64;
        power += 1;
    }
    terms
};
const NARROW_TERMS: usize = 7;

/// Renders samples that are each `step` long. `slopes` is the series for that step.
#[inline(always)]
pub(crate) fn steady<S: Simd>(
    simd: S,
    curve: &mut Curve,
    slopes: &Series,
    step: f64,
    out: &mut [f32],
) {
    let first = step * slopes.first_mean;
    let mut now = *curve;
    let base = now.value as f32;
    let (chunks, rest) = out.as_chunks_mut::<CHUNK>();
    for chunk in chunks {
        steady_chunk(simd, &mut now, slopes, first, base, chunk);
    }
    if !rest.is_empty() {
        steady_chunk(simd, &mut now, slopes, first, base, rest);
    }
    (curve.value, curve.slope) = (now.value, now.slope);
}

#[inline(always)]
fn steady_chunk<S: Simd>(
    simd: S,
    curve: &mut Curve,
    slopes: &Series,
    first: f64,
    base: f32,
    out: &mut [f32],
) {
    let (offset, rise) = ((curve.value - f64::from(base)) as f32, (curve.slope * first) as f32);
    curve.advance_by(first * slopes.sums[out.len() - 1]);
    write(
        simd,
        slopes,
        out,
        #[inline(always)]
        |sums| sums.mul_add(rise, offset) + base,
    );
}

/// Renders 1 to [`CHUNK`] samples, of which the first is `step` long and the rest follow `steps`.
#[inline(always)]
pub(crate) fn warped<S: Simd>(
    simd: S,
    curve: &mut Curve,
    steps: &Series,
    step: f64,
    out: &mut [f32],
) {
    let base = curve.value as f32;
    let (offset, rise) = ((curve.value - f64::from(base)) as f32, (curve.slope * step) as f32);
    let exponent = (curve.growth * step) as f32;

    let time = step * steps.sums[out.len() - 1];
    let x = curve.growth * time;
    // Two short chains of products, even and odd, take half as long as one.
    let chain = |parity: usize| {
        EXPREL[parity..].iter().step_by(2).rfold(0.0, |sum, term| sum * (x * x) + term)
    };
    curve.advance_by(time * (chain(0) + x * chain(1)));

    write(
        simd,
        steps,
        out,
        #[inline(always)]
        |sums| {
            let x = sums * exponent;
            let mut exprel = f32x16::splat(simd, EXPREL[NARROW_TERMS - 1] as f32);
            for power in (0..NARROW_TERMS - 1).rev() {
                exprel = exprel.mul_add(x, EXPREL[power] as f32);
            }
            (sums * rise).mul_add(exprel, offset) + base
        },
    );
}

/// Fills `out` with one value.
#[inline(always)]
pub(crate) fn constant<S: Simd>(simd: S, value: f32, out: &mut [f32]) {
    let (vectors, rest) = out.as_chunks_mut::<WIDTH>();
    for vector in vectors {
        f32x16::splat(simd, value).store_array(vector);
    }
    rest.fill(value);
}

/// Writes `sample` of each of the series' sums, for up to a chunk.
#[inline(always)]
fn write<S: Simd>(
    simd: S,
    series: &Series,
    out: &mut [f32],
    sample: impl Fn(f32x16<S>) -> f32x16<S>,
) {
    let sums = series.narrow.as_chunks::<WIDTH>().0;
    let (vectors, rest) = out.as_chunks_mut::<WIDTH>();
    if let Some(sums) = sums.get(vectors.len()).filter(|_| !rest.is_empty()) {
        rest.copy_from_slice(&sample(f32x16::load_array_ref(simd, sums)).as_slice()[..rest.len()]);
    }
    for (sums, vector) in sums.iter().zip(vectors) {
        sample(f32x16::load_array_ref(simd, sums)).store_array(vector);
    }
}
