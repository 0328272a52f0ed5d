//! The filter for one or two signals, which are too few to fill a vector.
//!
//! So a chunk is cut into stretches that run side by side. The state at which each starts is not
//! known until the one before has ended, but the filter is linear: a first pass finds what each
//! stretch makes of its input and of any starting state, which gives the true states one after
//! the other, and a second pass runs from those.

use fearless_simd::{f32x4, f32x8, prelude::*};

use super::columns::{COLUMNS, load_columns, store_columns};
use super::{Response, State, Step};
use crate::dsp::smoother::Smoothers;
use crate::dsp::vector::{Buffer, CHUNK, out_of_line};

/// Room for what the first pass leaves the second. A vector in a row is a sample of each stretch.
pub struct Along<const SIGNALS: usize> {
    inputs: [Buffer; SIGNALS],
    steps: [Buffer; 3],
}

impl<const SIGNALS: usize> Along<SIGNALS> {
    pub fn new() -> Self {
        Self { inputs: [Buffer::ZERO; SIGNALS], steps: [Buffer::ZERO; 3] }
    }

    /// Filters `len` samples of each signal in place, all at the same `tunings`.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        response: Response,
        states: &mut [State; SIGNALS],
        signals: &mut [Buffer; SIGNALS],
        tunings: &mut Buffer,
        len: usize,
    ) {
        // More than eight stretches take longer to join than they save.
        if S::f32s::LEN < 8 {
            self.run::<S, f32x4<S>>(simd, response, states, signals, tunings, len);
        } else {
            self.run::<S, f32x8<S>>(simd, response, states, signals, tunings, len);
        }
    }

    #[inline(always)]
    fn run<S: Simd, V: SimdFloat<S, Element = f32>>(
        &mut self,
        simd: S,
        response: Response,
        states: &mut [State; SIGNALS],
        signals: &mut [Buffer; SIGNALS],
        tunings: &mut Buffer,
        len: usize,
    ) {
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                let stretch = len.min(CHUNK).div_ceil(V::LEN * COLUMNS) * COLUMNS;
                // At a tuning of 0 the states stand still, so the end of the chunk can be padded.
                let padding = len..stretch * V::LEN;
                if !padding.is_empty() {
                    tunings.0[padding.clone()].fill(0.0);
                    signals.iter_mut().for_each(|signal| signal.0[padding.clone()].fill(0.0));
                }
                response.with(
                    #[inline(always)]
                    |response| {
                        let answers =
                            self.answers::<S, V>(simd, &response, signals, tunings, stretch);
                        self.finish(simd, &response, answers.join(states), signals, stretch);
                    },
                );
                *states = states.map(|state| state.kept(&response.after(len)));
            },
        );
    }

    #[inline(always)]
    fn answers<S: Simd, V: SimdFloat<S, Element = f32>>(
        &mut self,
        simd: S,
        response: &Response,
        signals: &[Buffer; SIGNALS],
        tunings: &Buffer,
        stretch: usize,
    ) -> Answers<V, SIGNALS> {
        for start in (0..stretch / COLUMNS).map(|tile| tile * COLUMNS) {
            for (signal, turned) in signals.iter().zip(&mut self.inputs) {
                let inputs: [V; COLUMNS] =
                    load_columns(simd, |row| piece(signal, row * stretch + start));
                for (column, input) in inputs.iter().enumerate() {
                    input.store_slice(sample_mut::<S, V>(turned, start + column));
                }
            }
            let tunings: [V; COLUMNS] =
                load_columns(simd, |row| piece(tunings, row * stretch + start));
            for (column, &tuning) in tunings.iter().enumerate() {
                let time = start + column;
                let damping = response.damping(simd, ahead(simd, stretch, time));
                let Step { kept, coupling, through } = Step::new(simd, tuning, damping);
                kept.store_slice(sample_mut::<S, V>(&mut self.steps[0], time));
                coupling.store_slice(sample_mut::<S, V>(&mut self.steps[1], time));
                through.store_slice(sample_mut::<S, V>(&mut self.steps[2], time));
            }
        }
        let (zero, one) = (V::splat(simd, 0.0), V::splat(simd, 1.0));
        let rest = State { band: zero, low: zero };
        let (mut to_input, mut to_band, mut to_one) =
            ([rest; SIGNALS], State { band: one, ..rest }, rest);
        for time in 0..stretch {
            let step = self.step(simd, time);
            for (state, inputs) in to_input.iter_mut().zip(&self.inputs) {
                *state = step.take(*state, sample(simd, inputs, time));
            }
            (to_band, to_one) = (step.take(to_band, zero), step.take(to_one, one));
        }
        Answers { to_input, to_band, to_one }
    }

    #[inline(always)]
    fn finish<S: Simd, V: SimdFloat<S, Element = f32>>(
        &self,
        simd: S,
        response: &Response,
        mut states: [State<V>; SIGNALS],
        signals: &mut [Buffer; SIGNALS],
        stretch: usize,
    ) {
        for start in (0..stretch / COLUMNS).map(|tile| tile * COLUMNS) {
            for side in 0..SIGNALS {
                let mut outputs = [V::splat(simd, 0.0); COLUMNS];
                for (time, output) in (start..).zip(&mut outputs) {
                    let (state, input) = (states[side], sample(simd, &self.inputs[side], time));
                    states[side] = self.step(simd, time).take(state, input);
                    *output = response.output(
                        simd,
                        ahead(simd, stretch, time),
                        input,
                        [state, states[side]],
                    );
                }
                store_columns(simd, outputs, |row, samples| {
                    signals[side].0[row * stretch + start..][..COLUMNS].copy_from_slice(samples)
                });
            }
        }
    }

    #[inline(always)]
    fn step<S: Simd, V: SimdFloat<S, Element = f32>>(&self, simd: S, time: usize) -> Step<V> {
        let [kept, coupling, through] = &self.steps;
        Step {
            kept: sample(simd, kept, time),
            coupling: sample(simd, coupling, time),
            through: sample(simd, through, time),
        }
    }
}

/// The state at the end of each stretch in three cases: the zero-state response to its input, the
/// zero-input response to a band state of 1, and the step response. The zero-input response to a low
/// state of 1 follows from the step response, with less rounding than if it were run.
struct Answers<V, const SIGNALS: usize> {
    to_input: [State<V>; SIGNALS],
    to_band: State<V>,
    to_one: State<V>,
}

impl<V, const SIGNALS: usize> Answers<V, SIGNALS> {
    /// Takes `states` through the chunk, and returns what they are at the start of each stretch.
    #[inline(always)]
    fn join<S: Simd>(&self, states: &mut [State; SIGNALS]) -> [State<V>; SIGNALS]
    where
        V: SimdFloat<S, Element = f32>,
    {
        let Self { to_input, to_band, to_one } = self;
        let (mut starts, mut now) = (*to_input, *states);
        for at in 0..V::LEN {
            for side in 0..SIGNALS {
                let (State { band, low }, end) = (now[side], &to_input[side]);
                (starts[side].band[at], starts[side].low[at]) = (band, low);
                now[side] = State {
                    band: (end.band[at] + band * to_band.band[at]) - low * to_one.band[at],
                    low: (end.low[at] + band * to_band.low[at]) + (low - low * to_one.low[at]),
                };
            }
        }
        *states = now;
        starts
    }
}

/// How many samples from now each stretch has taken the one at `time`.
#[inline(always)]
fn ahead<S: Simd, V: SimdFloat<S, Element = f32>>(simd: S, stretch: usize, time: usize) -> V {
    let numbers = V::from_fn(simd, |number| number as f32);
    numbers * stretch as i32 as f32 + (time + 1) as i32 as f32
}

#[inline(always)]
fn piece(row: &Buffer, at: usize) -> &[f32] {
    &row.0[at..]
}

#[inline(always)]
fn sample<S: Simd, V: SimdFloat<S, Element = f32>>(simd: S, row: &Buffer, time: usize) -> V {
    V::from_slice(simd, &row.0[time * V::LEN..][..V::LEN])
}

#[inline(always)]
fn sample_mut<S: Simd, V: SimdFloat<S, Element = f32>>(
    row: &mut Buffer,
    time: usize,
) -> &mut [f32] {
    &mut row.0[time * V::LEN..][..V::LEN]
}
