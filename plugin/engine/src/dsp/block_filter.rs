//! A linear filter whose tuning stands still, eight samples at once: the block state-space form.
//!
//! Eight outputs, and the state after them, are a weighted sum of eight inputs and the state before.
//! The weights are found by running the filter's own recurrence on each of those alone.

use fearless_simd::{f32x8, f64x4, prelude::*};

use super::svf::OFFSET;
use super::vector::{Buffer, CHUNK, out_of_line};

const BLOCK: usize = 8;
/// The states that one vector holds.
const PACK: usize = 4;
const MOST_STATES: usize = 2 * PACK;

/// One sample of a linear filter.
pub trait Recurrence<const STATES: usize, const OUTPUTS: usize> {
    fn step(&self, state: &mut [f64; STATES], input: f64) -> [f64; OUTPUTS];
}

/// What one input or state adds to a block's outputs, and to the next state. That stays in `f64`,
/// since its errors would pile up in a filter with a low cutoff.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
struct Weights<const OUTPUTS: usize> {
    outputs: [[f32; BLOCK]; OUTPUTS],
    state: [f64; MOST_STATES],
}

#[derive(Clone, Debug)]
pub struct BlockFilter<R, const STATES: usize, const OUTPUTS: usize> {
    recurrence: R,
    of_inputs: [Weights<OUTPUTS>; BLOCK],
    of_states: [Weights<OUTPUTS>; STATES],
}

impl<R: Recurrence<STATES, OUTPUTS>, const STATES: usize, const OUTPUTS: usize>
    BlockFilter<R, STATES, OUTPUTS>
{
    pub fn new(recurrence: R) -> Self {
        const { assert!(STATES <= MOST_STATES) };
        let respond = |mut state: [f64; STATES], inputs: [f64; BLOCK]| {
            let frames = inputs.map(|input| recurrence.step(&mut state, input));
            Weights {
                outputs: std::array::from_fn(|output| frames.map(|frame| frame[output] as f32)),
                state: std::array::from_fn(|index| state.get(index).copied().unwrap_or(0.0)),
            }
        };
        Self {
            of_inputs: std::array::from_fn(|index| respond([0.0; STATES], unit(index))),
            of_states: std::array::from_fn(|index| respond(unit(index), [0.0; BLOCK])),
            recurrence,
        }
    }

    /// Filters `len` samples of `input` into `outputs`.
    #[inline(always)]
    pub fn process<S: Simd>(
        &self,
        simd: S,
        state: &mut [f64; STATES],
        input: &Buffer,
        outputs: &mut [Buffer; OUTPUTS],
        len: usize,
    ) {
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                let (blocks, rest) = input.0[..len.min(CHUNK)].as_chunks::<BLOCK>();
                let (mut now, doubles) = (*state, input.0.map(f64::from));
                for (number, block) in blocks.iter().zip(doubles.as_chunks().0).enumerate() {
                    let sums = self.block(simd, &mut now, block);
                    for (output, sum) in outputs.iter_mut().zip(sums) {
                        sum.store_slice(&mut output.0[number * BLOCK..][..BLOCK]);
                    }
                }
                for (&sample, at) in rest.iter().zip(blocks.len() * BLOCK..) {
                    let frame = self.recurrence.step(&mut now, sample.into());
                    outputs.iter_mut().zip(frame).for_each(|(output, it)| output.0[at] = it as f32);
                }
                *state = now;
            },
        );
    }

    #[inline(always)]
    fn block<S: Simd>(
        &self,
        simd: S,
        state: &mut [f64; STATES],
        (singles, doubles): (&[f32; BLOCK], &[f64; BLOCK]),
    ) -> [f32x8<S>; OUTPUTS] {
        let mut outputs = [f32x8::splat(simd, 0.0); OUTPUTS];
        let mut next = [f64x4::splat(simd, OFFSET); MOST_STATES / PACK];
        // The inputs come first, so that only the last few terms wait for the block before.
        for (index, weights) in self.of_inputs.iter().enumerate() {
            weights.add(
                singles[index],
                doubles[index],
                &mut outputs,
                &mut next[..STATES.div_ceil(PACK)],
            );
        }
        for (weights, &value) in self.of_states.iter().zip(&*state) {
            weights.add(value as f32, value, &mut outputs, &mut next[..STATES.div_ceil(PACK)]);
        }
        *state = std::array::from_fn(|index| next[index / PACK][index % PACK]);
        outputs
    }
}

impl<const OUTPUTS: usize> Weights<OUTPUTS> {
    /// Adds its share for a value, which is given in both precisions.
    #[inline(always)]
    fn add<S: Simd>(
        &self,
        single: f32,
        double: f64,
        outputs: &mut [f32x8<S>; OUTPUTS],
        state: &mut [f64x4<S>],
    ) {
        for (sum, weights) in outputs.iter_mut().zip(&self.outputs) {
            *sum = f32x8::load_array_ref(sum.simd, weights).mul_add(single, *sum);
        }
        for (sum, weights) in state.iter_mut().zip(self.state.as_chunks::<PACK>().0) {
            *sum = f64x4::load_array_ref(sum.simd, weights).mul_add(double, *sum);
        }
    }
}

/// 1 at `index`, and 0 elsewhere.
fn unit<const N: usize>(index: usize) -> [f64; N] {
    std::array::from_fn(|other| f64::from(other == index))
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;

    /// A pointer that turns by a tenth of a radian, and shrinks.
    struct Spiral;

    impl Recurrence<2, 1> for Spiral {
        fn step(&self, [x, y]: &mut [f64; 2], input: f64) -> [f64; 1] {
            let (sin, cos) = 0.1_f64.sin_cos();
            (*x, *y) = (0.99 * (*x * cos - *y * sin) + input, 0.99 * (*x * sin + *y * cos));
            [*x]
        }
    }

    #[test]
    fn an_impulse_rings_by_the_formula_across_blocks_and_leftovers() {
        for set in crate::vectors::available() {
            let (filter, mut state, mut heard) = (BlockFilter::new(Spiral), [0.0; 2], Vec::new());
            for len in [13, 256, 7, 64] {
                let (mut input, mut outputs) = (Buffer::ZERO, [Buffer::ZERO]);
                input.0[3] = f32::from(heard.is_empty());
                dispatch!(set.level, simd => filter.process(simd, &mut state, &input, &mut outputs, len));
                heard.extend_from_slice(&outputs[0].0[..len]);
            }
            for (age, &sample) in (0..).zip(&heard[3..]) {
                let expected = 0.99_f64.powi(age) * (0.1 * f64::from(age)).cos();
                assert!((f64::from(sample) - expected).abs() < 3e-7, "{} at {age}", set.name);
            }
        }
    }
}
