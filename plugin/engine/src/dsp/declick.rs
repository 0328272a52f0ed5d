//! Rounds the jumps in a control signal, and leaves every gentler curve exactly as it is.
//!
//! A step that is too steep starts a crossfade from the value before it to the signal. The fade is a
//! smoothstep, so it has no corners, and its result never leaves the range of the two.

use fearless_simd::prelude::*;

use super::switch_ramp::SwitchRamp;
use super::vector::{Buffer, Vector, WIDTH, ordinals, out_of_line, starts};

/// A fade with no more than this share of a sample left is over.
const OVER: f32 = 0.001;
/// Where a jump is expected, a step counts from this share of the steepest.
const SMALLEST_JUMP: f32 = 0.06;
/// A fade that a much shorter Declick time would end at once is ramped away in so many samples.
const RAMP_SAMPLES: f32 = 256.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Declick {
    /// The latest input and output.
    wanted: f32,
    given: f32,
    /// The value from which the fade leads, and the share of its time that is left.
    held: f32,
    left: f32,
    /// The pace at which the fade has run so far.
    steepest: f32,
    ramp: SwitchRamp,
    expects_jump: bool,
}

impl Declick {
    pub fn at(value: f32) -> Self {
        Self { wanted: value, given: value, held: value, ..Self::default() }
    }

    /// The latest sample.
    pub fn value(&self) -> f32 {
        self.ramp.apply(self.given.into()) as f32
    }

    pub fn is_settled(&self) -> bool {
        self.left == 0.0 && self.ramp.is_over()
    }

    /// The next sample is from another place in the curve, so even a small step there is a jump.
    pub fn expect_jump(&mut self) {
        self.expects_jump = true;
    }

    /// `steepest` is one over the fade's time in samples; infinity changes nothing.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, values: &mut Buffer, len: usize, steepest: f32) {
        if self.left > 0.0 && steepest > (4.0 * self.steepest).max(4.0 / RAMP_SAMPLES) {
            self.ramp = SwitchRamp::new(self.value().into(), self.wanted.into(), RAMP_SAMPLES);
            (self.given, self.left) = (self.wanted, 0.0);
        }
        if std::mem::take(&mut self.expects_jump)
            && (values.0[0] - self.wanted).abs() > SMALLEST_JUMP * steepest
        {
            (self.held, self.left) = (self.given, 1.0);
        }
        let samples = &values.0[..len];
        if steepest.is_finite() && !(self.left == 0.0 && self.is_gentle(simd, samples, steepest)) {
            self.steepest = steepest;
            out_of_line(
                simd,
                #[inline(always)]
                || {
                    for (vector, at) in values.0.as_chunks_mut().0.iter_mut().zip(starts(len)) {
                        self.round(simd, vector, (len - at).min(WIDTH), steepest);
                    }
                },
            );
        } else if let Some(&last) = samples.last() {
            (self.wanted, self.given, self.left) = (last, last, 0.0);
        }
        self.ramp.process(simd, &mut values.0[..len]);
    }

    /// Takes the first `count` of the `samples`. Only their steep steps are looked at one by one.
    #[inline(always)]
    fn round<S: Simd>(&mut self, simd: S, samples: &mut [f32; WIDTH], count: usize, steepest: f32) {
        let (wanted, last) = (Vector::load_array_ref(simd, samples), (count - 1) % WIDTH);
        let steps = (wanted - wanted.shift_elements_right::<1>(self.wanted)).abs();
        let mut steep = steps.simd_gt(steepest).to_bitmask() & ((1 << count) - 1);
        self.wanted = samples[last];
        self.faded(wanted, steepest).store_array(samples);
        while steep != 0 {
            let index = steep.trailing_zeros() as usize % WIDTH;
            steep &= steep - 1;
            // A fade that is under way starts again only for a new jump, not for a steep curve.
            let left = self.left_after(index, steepest);
            if left == 0.0 || steps[index] * smoothstep(1.0 - left) > 2.0 * steepest {
                self.held = index.checked_sub(1).map_or(self.given, |before| samples[before]);
                // `left` counts from the vector's start.
                self.left = 1.0 + index as f32 * steepest;
                let is_later = ordinals(simd).simd_gt(index as f32);
                let given = Vector::load_array_ref(simd, samples);
                is_later.select(self.faded(wanted, steepest), given).store_array(samples);
            }
        }
        (self.given, self.left) = (samples[last], self.left_after(count, steepest));
    }

    /// What the present fade makes of the next samples.
    #[inline(always)]
    fn faded<S: Simd>(&self, wanted: Vector<S>, steepest: f32) -> Vector<S> {
        let left = ordinals(wanted.simd).mul_add(-steepest, self.left);
        let (is_fading, share) = (left.simd_gt(OVER * steepest), smoothsteps(-left + 1.0));
        is_fading.select((wanted - self.held).mul_add(share, self.held), wanted)
    }

    #[inline(always)]
    fn left_after(&self, samples: usize, steepest: f32) -> f32 {
        let left = self.left - samples as i32 as f32 * steepest;
        if left > OVER * steepest { left } else { 0.0 }
    }

    /// Whether no step is too steep. For a few samples it says no, since `round` is as quick.
    #[inline(always)]
    fn is_gentle<S: Simd>(&self, simd: S, values: &[f32], steepest: f32) -> bool {
        let Some([first @ .., _]) = values.last_chunk::<{ WIDTH + 1 }>() else { return false };
        // The last sixteen steps may overlap those before.
        let mut largest = steps(simd, first, values.last_chunk().unwrap_or(first));
        for (before, after) in values.as_chunks().0.iter().zip(values[1..].as_chunks().0) {
            largest = largest.max(steps(simd, before, after));
        }
        (values[0] - self.wanted).abs() <= steepest && !largest.simd_gt(steepest).any_true()
    }
}

/// From 0 to 1, level at both ends.
#[inline(always)]
pub fn smoothstep(progress: f32) -> f32 {
    progress * progress * (3.0 - 2.0 * progress)
}

/// The [`smoothstep`] of each element.
#[inline(always)]
pub fn smoothsteps<S: Simd>(progress: Vector<S>) -> Vector<S> {
    progress * progress * progress.mul_add(-2.0, 3.0)
}

#[inline(always)]
fn steps<S: Simd>(simd: S, before: &[f32; WIDTH], after: &[f32; WIDTH]) -> Vector<S> {
    (Vector::load_array_ref(simd, after) - Vector::load_array_ref(simd, before)).abs()
}

#[test]
fn jumps_anywhere_in_a_chunk_of_any_length_become_smoothsteps() {
    const FADE: usize = 20;
    let faded = |from: f32, to: f32, samples: usize| {
        from + (to - from) * smoothstep(samples.min(FADE) as f32 / FADE as f32)
    };
    // The second jump comes while the first is still fading, or after that.
    for (up, gap) in (0..2 * WIDTH).flat_map(|up| [6, 11, 30].map(|gap| (up, gap))) {
        let expected = |at: usize| match at + 1 {
            end if end <= up + gap => faded(0.0, 1.0, end.saturating_sub(up)),
            end => faded(faded(0.0, 1.0, gap), 0.0, end - up - gap),
        };
        for len in [1, 7, 16, 37, 96] {
            let mut declick = Declick::default();
            for start in (0..96).step_by(len) {
                let is_high = |at: usize| (up..up + gap).contains(&(start + at));
                let mut values = Buffer(std::array::from_fn(|at| f32::from(is_high(at))));
                fearless_simd::dispatch!(fearless_simd::Level::new(), simd => {
                    declick.process(simd, &mut values, len, 1.0 / FADE as f32)
                });
                for (at, value) in (start..).zip(&values.0[..len]) {
                    assert!((value - expected(at)).abs() < 1e-6, "{up} {gap} {len} {at}");
                }
            }
        }
    }
}
