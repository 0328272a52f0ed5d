//! The filter for many signals, side by side.

use fearless_simd::{f32x4, prelude::*};

use super::columns::{COLUMNS, load_columns, store_columns};
use super::{Response, State, Step};
use crate::dsp::glide::Glides;
use crate::dsp::vector::{CHUNK, Row, WIDTH, apart};

/// One chunk of one signal. Its odd size keeps the same sample of each in different cache sets.
#[derive(Clone)]
pub struct Signal {
    pub samples: Row,
    pub tunings: Row,
    pub state: State,
}

impl Signal {
    pub fn new() -> Self {
        Self { samples: Row::ZERO, tunings: Row::ZERO, state: State::default() }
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
    // What is filtered beside them must not feed on itself.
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
    mut response: Response,
    signals: &mut [Signal; WIDTH],
    len: usize,
) {
    apart(
        simd,
        #[inline(always)]
        move || {
            let mut state = State { band: V::splat(simd, 0.0), low: V::splat(simd, 0.0) };
            for (index, signal) in signals[..V::LEN].iter().enumerate() {
                (state.band[index], state.low[index]) = (signal.state.band, signal.state.low);
            }
            response.apply(
                len,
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
