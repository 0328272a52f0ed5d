//! Renders a curve in closed form, on whichever vectors the processor has.
//!
//! The state stays in `f64`, so rounding never accumulates. Only the small way from a base value to
//! each sample is `f32`, and it is added last. So a sample is nearly always the same wherever its
//! block starts, and an oscillator that sums such samples keeps its phase at every block size.
//!
//! Everything here is inlined into the caller's `dispatch!`.

use fearless_simd::{f32x16, f64x2, prelude::*};

use crate::curve::{Curve, EXPREL};
use crate::series::{CHUNK, Series};

const WIDTH: usize = 16;

/// The largest `|growth * time|` that [`warped`] may cover at once. Within it, seven terms of
/// [`EXPREL`] are good to 2e-7, and all of them to 3e-11.
pub(crate) const WARPED_REACH: f64 = 0.5;
/// Up to here, four terms of [`EXPREL`] are good to 1e-7 of a step that is itself small.
const GENTLE_REACH: f64 = 0.0625;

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

/// Renders samples of which the first is `step` long and the rest follow `steps`. Together they are
/// `time` long, which must be within [`WARPED_REACH`].
#[inline(always)]
pub(crate) fn warped<S: Simd>(
    simd: S,
    curve: &mut Curve,
    steps: &Series,
    step: f64,
    time: f64,
    out: &mut [f32],
) {
    let x = curve.growth * time;
    if x.abs() <= GENTLE_REACH {
        write_warped::<S, 4>(simd, curve, steps, step, out);
    } else {
        write_warped::<S, 7>(simd, curve, steps, step, out);
    }
    // The even and the odd powers side by side.
    let mut sums = f64x2::splat(simd, 0.0);
    for &terms in EXPREL.as_chunks::<2>().0.iter().rev() {
        sums = sums.mul_add(x * x, f64x2::load_array(simd, terms));
    }
    curve.advance_by(time * (sums[0] + x * sums[1]));
}

#[inline(always)]
fn write_warped<S: Simd, const TERMS: usize>(
    simd: S,
    curve: &Curve,
    steps: &Series,
    step: f64,
    out: &mut [f32],
) {
    let base = curve.value as f32;
    let offset = (curve.value - f64::from(base)) as f32;
    // The way from the value, as a polynomial of time in units of `step`.
    let (mut terms, mut power) = ([0.0; TERMS], curve.slope * step);
    for (term, factor) in terms.iter_mut().zip(EXPREL) {
        (*term, power) = ((power * factor) as f32, power * (curve.growth * step));
    }
    let chunk_growth = steps.growth(steps.sums[CHUNK - 1]) as f32;
    // In units of `step`: the time before a chunk, and the length of its first sample.
    let (mut before, mut first) = (0.0, 1.0);
    for chunk in out.chunks_mut(CHUNK) {
        write(
            simd,
            steps,
            chunk,
            #[inline(always)]
            |sums| {
                let time = sums.mul_add(first, before);
                let mut slope = f32x16::splat(simd, terms[TERMS - 1]);
                for power in (0..TERMS - 1).rev() {
                    slope = slope.mul_add(time, terms[power]);
                }
                slope.mul_add(time, offset) + base
            },
        );
        (before, first) = (before + first * steps.narrow[CHUNK - 1], first * chunk_growth);
    }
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
