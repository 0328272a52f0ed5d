//! The filter for many signals, side by side. Each has a response of its own.

use fearless_simd::{f32x4, prelude::*};

use super::columns::{COLUMNS, load_columns, store_columns};
use super::response::mix;
use super::{Response, State, Step};
use crate::dsp::smoother::{SmootherVector, Smoothers};
use crate::dsp::vector::{Buffer, CHUNK, WIDTH, out_of_line};

/// One chunk of one signal. Its odd size keeps the same sample of each in different cache sets.
#[derive(Clone)]
pub struct Signal {
    pub samples: Buffer,
    pub tunings: Buffer,
    pub state: State,
    pub response: Response,
}

impl Signal {
    pub fn new() -> Self {
        Self {
            samples: Buffer::ZERO,
            tunings: Buffer::ZERO,
            state: State::default(),
            response: Response::new(),
        }
    }
}

/// Filters the first `count` signals in place, which are no more than fill a native vector.
#[inline(always)]
pub fn across<S: Simd>(simd: S, signals: &mut [Signal; WIDTH], count: usize, len: usize) {
    // Unused elements are filtered too, and would overflow if their output came back as input.
    let width = if count <= 4 { 4 } else { S::f32s::LEN };
    for spare in &mut signals[count.min(width)..width] {
        spare.samples.0[..len].fill(0.0);
        (spare.state, spare.response) = (State::default(), Response::new());
    }
    // A few signals are not worth transposing a wide square.
    if count <= 4 {
        run::<S, f32x4<S>>(simd, signals, len);
    } else {
        run::<S, S::f32s>(simd, signals, len);
    }
}

#[inline(always)]
fn run<S: Simd, V: SimdFloat<S, Element = f32>>(
    simd: S,
    signals: &mut [Signal; WIDTH],
    len: usize,
) {
    out_of_line(
        simd,
        #[inline(always)]
        move || {
            let mut state = State { band: V::splat(simd, 0.0), low: V::splat(simd, 0.0) };
            let (mut smoothers, mut are_still) = ([SmootherVector::<V>::new(simd); 5], true);
            for (index, signal) in signals[..V::LEN].iter().enumerate() {
                (state.band[index], state.low[index]) = (signal.state.band, signal.state.low);
                for (vector, smoother) in smoothers.iter_mut().zip(signal.response.smoothers()) {
                    vector.set(index, smoother);
                }
                are_still &= signal.response.are_still();
            }
            let [a, b, c, d, e] = smoothers;
            // The kernel is inlined once more for responses at rest, where the compiler sees constants.
            state = if are_still {
                run_tiles(
                    simd,
                    signals,
                    state,
                    len,
                    #[inline(always)]
                    |_| [a.target, b.target, c.target, d.target, e.target],
                )
            } else {
                run_tiles(
                    simd,
                    signals,
                    state,
                    len,
                    #[inline(always)]
                    |at| {
                        let (a, b, c) = (a.after(simd, at), b.after(simd, at), c.after(simd, at));
                        [a, b, c, d.after(simd, at), e.after(simd, at)]
                    },
                )
            };
            for (index, signal) in signals[..V::LEN].iter_mut().enumerate() {
                signal.state =
                    State { band: state.band[index], low: state.low[index] }.kept(&signal.response);
            }
        },
    );
}

/// `response` gives the values of [`Response::smoothers`] so many samples from now.
#[inline(always)]
fn run_tiles<S: Simd, V: SimdFloat<S, Element = f32>>(
    simd: S,
    signals: &mut [Signal; WIDTH],
    mut state: State<V>,
    len: usize,
    response: impl Fn(f32) -> [V; 5] + Copy,
) -> State<V> {
    let len = len.min(CHUNK);
    for tile in 0..len / COLUMNS {
        state = run_tile(simd, response, signals, state, tile * COLUMNS, COLUMNS);
    }
    if let count @ 1.. = len % COLUMNS {
        state = run_tile(simd, response, signals, state, len - count, count);
    }
    state
}

/// Takes `count` samples from `start`.
#[inline(always)]
fn run_tile<S: Simd, V: SimdFloat<S, Element = f32>>(
    simd: S,
    response: impl Fn(f32) -> [V; 5],
    signals: &mut [Signal; WIDTH],
    mut state: State<V>,
    start: usize,
    count: usize,
) -> State<V> {
    let mut samples: [V; COLUMNS] = load_columns(simd, |row| &signals[row].samples.0[start..]);
    let tunings: [V; COLUMNS] = load_columns(simd, |row| &signals[row].tunings.0[start..]);
    for column in 0..COLUMNS {
        if column < count {
            let values @ [damping, ..] = response((start + column + 1) as i32 as f32);
            let next = Step::new(simd, tunings[column], damping).take(state, samples[column]);
            samples[column] = mix(values, samples[column], [state, next]);
            state = next;
        }
    }
    store_columns(simd, samples, |row, piece| {
        signals[row].samples.0[start..][..COLUMNS].copy_from_slice(piece)
    });
    state
}
