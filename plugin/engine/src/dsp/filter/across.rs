//! The filter for many signals, side by side.

use fearless_simd::{f32x4, prelude::*};

use super::columns::{COLUMNS, load_columns, store_columns};
use super::{Response, State, Step};
use crate::dsp::smoother::Smoothers;
use crate::dsp::vector::{Buffer, CHUNK, WIDTH, out_of_line};

/// One chunk of one signal. Its odd size keeps the same sample of each in different cache sets.
#[derive(Clone)]
pub struct Signal {
    pub samples: Buffer,
    pub tunings: Buffer,
    pub state: State,
}

impl Signal {
    pub fn new() -> Self {
        Self { samples: Buffer::ZERO, tunings: Buffer::ZERO, state: State::default() }
    }
}

/// Filters the first `count` signals in place, which are no more than fill a native vector.
#[inline(always)]
pub fn across<S: Simd>(
    simd: S,
    response: Response,
    signals: &mut [Signal; WIDTH],
    count: usize,
    len: usize,
) {
    // Unused elements are filtered too, and would overflow if their output came back as input.
    let width = if count <= 4 { 4 } else { S::f32s::LEN };
    for spare in &mut signals[count.min(width)..width] {
        spare.samples.0[..len].fill(0.0);
        spare.state = State::default();
    }
    // A few signals are not worth transposing a wide square.
    if count <= 4 {
        run::<S, f32x4<S>>(simd, response, signals, len);
    } else {
        run::<S, S::f32s>(simd, response, signals, len);
    }
}

#[inline(always)]
fn run<S: Simd, V: SimdFloat<S, Element = f32>>(
    simd: S,
    response: Response,
    signals: &mut [Signal; WIDTH],
    len: usize,
) {
    out_of_line(
        simd,
        #[inline(always)]
        move || {
            let mut state = State { band: V::splat(simd, 0.0), low: V::splat(simd, 0.0) };
            for (index, signal) in signals[..V::LEN].iter().enumerate() {
                (state.band[index], state.low[index]) = (signal.state.band, signal.state.low);
            }
            response.with(
                #[inline(always)]
                |response| {
                    let len = len.min(CHUNK);
                    for tile in 0..len / COLUMNS {
                        state = run_tile(simd, &response, signals, state, tile * COLUMNS, COLUMNS);
                    }
                    if let count @ 1.. = len % COLUMNS {
                        state = run_tile(simd, &response, signals, state, len - count, count);
                    }
                },
            );
            let response = response.after(len);
            for (index, signal) in signals[..V::LEN].iter_mut().enumerate() {
                signal.state =
                    State { band: state.band[index], low: state.low[index] }.kept(&response);
            }
        },
    );
}

/// Takes `count` samples from `start`.
#[inline(always)]
fn run_tile<S: Simd, V: SimdFloat<S, Element = f32>>(
    simd: S,
    response: &Response,
    signals: &mut [Signal; WIDTH],
    mut state: State<V>,
    start: usize,
    count: usize,
) -> State<V> {
    let mut samples: [V; COLUMNS] = load_columns(simd, |row| &signals[row].samples.0[start..]);
    let tunings: [V; COLUMNS] = load_columns(simd, |row| &signals[row].tunings.0[start..]);
    for column in 0..COLUMNS {
        if column < count {
            let ahead = V::splat(simd, (start + column + 1) as i32 as f32);
            let step = Step::new(simd, tunings[column], response.damping(simd, ahead));
            let next = step.take(state, samples[column]);
            samples[column] = response.output(simd, ahead, samples[column], [state, next]);
            state = next;
        }
    }
    store_columns(simd, samples, |row, piece| {
        signals[row].samples.0[start..][..COLUMNS].copy_from_slice(piece)
    });
    state
}
