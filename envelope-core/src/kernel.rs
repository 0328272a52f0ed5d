//! Renders a curve in closed form, on whichever vectors the processor has.
//!
//! The state stays in `f64`, so rounding never accumulates. Only the small way from a base value to
//! each sample is `f32`, and it is added last. So a sample is nearly always the same wherever its
//! block starts, and an oscillator that sums such samples keeps its phase at every block size.
//!
//! Everything here is inlined into the caller's `dispatch!`.

use fearless_simd::{f32x8, f64x2, prelude::*};

use crate::curve::{Curve, EXPREL};
use crate::economised::economised;
use crate::series::{CHUNK, Series};

/// The largest `|growth * time|` that [`warped`] may cover at once, with a polynomial of degree 5, and
/// with a cubic. There each is off by 1e-8 of the distance to the asymptote.
pub(crate) const WARPED_REACH: f64 = 0.5;
const CUBIC_REACH: f64 = 0.07;

/// Renders a run of samples that are each `step` long. `slopes` is the series for that step.
#[inline(always)]
pub(crate) fn steady<S: Simd>(
    simd: S,
    curve: &mut Curve,
    slopes: &Series,
    step: f64,
    out: &mut [f32],
) {
    let first = step * slopes.first_mean;
    let ([base, offset], rise) = (split(curve.value), (curve.slope * first) as f32);
    write(
        simd,
        slopes,
        [rise, offset],
        out,
        #[inline(always)]
        |way| way + base,
    );
    curve.advance_by(first * slopes.sum(out.len()));
    curve.stop_if_arrived();
}

/// Renders a run of samples of which the first is `step` long and the rest follow `steps`. Together
/// they are `time` long, which must be within [`WARPED_REACH`].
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
    if x.abs() <= CUBIC_REACH {
        write_warped::<S, 3>(simd, curve, steps, [step, time], out);
    } else {
        write_warped::<S, 5>(simd, curve, steps, [step, time], out);
    }
    // The even and the odd powers side by side.
    let mut sums = f64x2::splat(simd, 0.0);
    for &terms in EXPREL.as_chunks::<2>().0.iter().rev() {
        sums = sums.mul_add(x * x, f64x2::load_array(simd, terms));
    }
    curve.advance_by(time * (sums[0] + x * sums[1]));
    curve.stop_if_arrived();
}

#[inline(always)]
fn write_warped<S: Simd, const DEGREE: usize>(
    simd: S,
    curve: &Curve,
    steps: &Series,
    [step, time]: [f64; 2],
    out: &mut [f32],
) {
    let ([base, offset], x) = (split(curve.value), (curve.growth * time) as f32);
    // The way from the value, as a polynomial of the share of `time` that has passed.
    let by_power = const { &economised(DEGREE) };
    let mut terms = f32x8::load_array_ref(simd, &by_power[2 * DEGREE - 2]);
    for power in (0..2 * DEGREE - 2).rev() {
        terms = terms.mul_add(x, f32x8::load_array_ref(simd, &by_power[power]));
    }
    let mut terms = (terms * (curve.slope * time) as f32).to_array();
    terms[0] += offset;
    write(
        simd,
        steps,
        [(step / time) as f32, 0.0],
        out,
        #[inline(always)]
        |share| {
            let mut way = S::f32s::splat(simd, terms[DEGREE]);
            for power in (0..DEGREE).rev() {
                way = way.mul_add(share, terms[power]);
            }
            way + base
        },
    );
}

/// The nearest `f32`, and what that leaves out.
#[inline(always)]
fn split(value: f64) -> [f32; 2] {
    let base = value as f32;
    [base, (value - f64::from(base)) as f32]
}

/// Fills `out` with one value.
#[inline(always)]
pub(crate) fn constant<S: Simd>(simd: S, value: f32, out: &mut [f32]) {
    let mut vectors = out.chunks_exact_mut(S::f32s::LEN);
    for vector in &mut vectors {
        S::f32s::splat(simd, value).store_slice(vector);
    }
    vectors.into_remainder().fill(value);
}

/// Writes `sample` of `first * sum + before`, for each of the series' sums.
#[inline(always)]
fn write<S: Simd>(
    simd: S,
    series: &Series,
    [mut first, mut before]: [f32; 2],
    out: &mut [f32],
    sample: impl Fn(S::f32s) -> S::f32s,
) {
    let (whole, leap) = (series.narrow[CHUNK - 1], series.leap() as f32);
    let (chunks, rest) = out.as_chunks_mut::<CHUNK>();
    for chunk in chunks {
        write_chunk(simd, series, [first, before], chunk, &sample);
        (first, before) = (first * leap, before + first * whole);
    }
    write_chunk(simd, series, [first, before], rest, &sample);
}

#[inline(always)]
fn write_chunk<S: Simd>(
    simd: S,
    series: &Series,
    [first, before]: [f32; 2],
    out: &mut [f32],
    sample: &impl Fn(S::f32s) -> S::f32s,
) {
    let width = S::f32s::LEN;
    for at in (0..CHUNK / width).map(|vector| vector * width) {
        let Some(rest @ [_, ..]) = out.get_mut(at..) else { break };
        let sums = S::f32s::from_slice(simd, &series.narrow[at..][..width]);
        let samples = sample(sums.mul_add(first, before));
        match rest.get_mut(..width) {
            Some(vector) => samples.store_slice(vector),
            None => return rest.copy_from_slice(&samples.as_slice()[..rest.len()]),
        }
    }
}
