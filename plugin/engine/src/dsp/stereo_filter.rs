//! The [`Filter`] for just two signals, which are too few to fill a vector.
//!
//! So a chunk is cut into stretches that run side by side. The state at which each starts is not
//! known until the one before has ended, but the filter is linear: a first pass finds what each
//! stretch makes of its input and of any starting state, which gives the true states one after
//! the other, and a second pass runs from those.

use fearless_simd::{f32x8, prelude::*};

use super::filter::{Filter, HEALTHY};
use super::glide::{Glide, Glides};
use super::vector::{Row, WIDTH, transpose};

const STRETCHES: usize = 8;
const CHUNK: usize = 256;
/// The most samples in a stretch.
const LONGEST: usize = CHUNK / STRETCHES;

/// A sample of each stretch.
type Across<S> = f32x8<S>;
/// A signal, by the samples since the start of a stretch.
type Folded = [[f32; STRETCHES]; LONGEST];

/// The two integrators.
#[derive(Clone, Copy, Debug, Default)]
struct State<T> {
    band: T,
    low: T,
}

impl<S: Simd> State<Across<S>> {
    #[inline(always)]
    fn next(self, input: Across<S>, [kept, coupling, through]: [Across<S>; 3]) -> Self {
        let drive = input - self.low;
        Self {
            band: coupling.mul_add(drive, kept * self.band),
            low: through.mul_add(drive, coupling.mul_add(self.band, self.low)),
        }
    }
}

#[repr(align(32))]
pub struct StereoFilter {
    signals: [Folded; 2],
    tunings: Folded,
    gains: [[[f32; STRETCHES]; 3]; LONGEST],
    states: [State<f32>; 2],
}

impl StereoFilter {
    pub fn new() -> Self {
        Self {
            signals: Default::default(),
            tunings: Default::default(),
            gains: Default::default(),
            states: Default::default(),
        }
    }

    pub fn reset(&mut self) {
        self.states = Default::default();
    }

    /// Filters `len` samples at [`tunings`](super::filter::tune), and moves `response` on.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        response: &mut Filter<0>,
        inputs: &[Row<CHUNK>; 2],
        tunings: &Row<CHUNK>,
        outputs: &mut [Row<CHUNK>; 2],
        len: usize,
    ) {
        let stretch = len.div_ceil(STRETCHES * STRETCHES).min(LONGEST / STRETCHES) * STRETCHES;
        // At a tuning of 0 the states stand still, so the end of the chunk can be padded.
        let [left, right] = &mut self.signals;
        for (row, folded) in [(&inputs[0], left), (&inputs[1], right), (tunings, &mut self.tunings)]
        {
            fold(simd, row, len, stretch, folded);
        }
        response.glides().apply(
            len,
            #[inline(always)]
            |glides| {
                let starts = self.find_starts(simd, &glides[0], stretch);
                self.run(simd, starts, glides, stretch);
            },
        );
        for (folded, row) in self.signals.iter().zip(outputs) {
            unfold(simd, folded, stretch, row);
        }
        response.advance(len);
        // A filter that has just faded out will start afresh.
        let kept = |value: f32| {
            if HEALTHY.contains(&value.abs()) && response.is_on() { value } else { 0.0 }
        };
        self.states =
            self.states.map(|State { band, low }| State { band: kept(band), low: kept(low) });
    }

    /// Each signal's state at the start of each stretch. Leaves those at the chunk's end in `self`.
    #[inline(always)]
    fn find_starts<S: Simd>(
        &mut self,
        simd: S,
        damping: &Glide,
        stretch: usize,
    ) -> [State<Across<S>>; 2] {
        let (zero, one) = (Across::splat(simd, 0.0), Across::splat(simd, 1.0));
        let rest = State { band: zero, low: zero };
        // What becomes of a low state of 1 is 1 less the answer to an input of 1, which rounds less.
        let (mut ends, mut of_band, mut of_one) = ([rest; 2], State { band: one, low: zero }, rest);
        for time in 0..stretch.min(LONGEST) {
            let tuning = Across::load_array_ref(simd, &self.tunings[time]);
            let twice =
                (one + one) / tuning.mul_add(tuning + across(simd, damping, time, stretch), one);
            let gains = [twice - one, tuning * twice, tuning * (tuning * twice)];
            for (gain, stored) in gains.iter().zip(&mut self.gains[time]) {
                gain.store_array(stored);
            }
            for (end, signal) in ends.iter_mut().zip(&self.signals) {
                *end = end.next(Across::load_array_ref(simd, &signal[time]), gains);
            }
            (of_band, of_one) = (of_band.next(zero, gains), of_one.next(one, gains));
        }
        let mut starts = [rest; 2];
        for at in 0..STRETCHES {
            for side in 0..2 {
                let (State { band, low }, end) = (self.states[side], &ends[side]);
                (starts[side].band[at], starts[side].low[at]) = (band, low);
                self.states[side] = State {
                    band: (end.band[at] + band * of_band.band[at]) - low * of_one.band[at],
                    low: (end.low[at] + band * of_band.low[at]) + (low - low * of_one.low[at]),
                };
            }
        }
        starts
    }

    #[inline(always)]
    fn run<S: Simd>(
        &mut self,
        simd: S,
        mut states: [State<Across<S>>; 2],
        glides: [Glide; 5],
        stretch: usize,
    ) {
        for time in 0..stretch.min(LONGEST) {
            let [damping, untouched, low, band, high] = &glides;
            let high = across(simd, high, time, stretch);
            // As in `Filter::prepare`.
            let on_input = across(simd, untouched, time, stretch) + high;
            let on_band = (across(simd, band, time, stretch) - high)
                * across(simd, damping, time, stretch)
                * 0.5;
            let on_low = (across(simd, low, time, stretch) - high) * 0.5;
            let [kept, coupling, through] = &self.gains[time];
            let gains = [
                Across::load_array_ref(simd, kept),
                Across::load_array_ref(simd, coupling),
                Across::load_array_ref(simd, through),
            ];
            for (state, signal) in states.iter_mut().zip(&mut self.signals) {
                let input = Across::load_array_ref(simd, &signal[time]);
                let new = state.next(input, gains);
                let mixed = (state.band + new.band).mul_add(on_band, input * on_input);
                (state.low + new.low).mul_add(on_low, mixed).store_array(&mut signal[time]);
                *state = new;
            }
        }
    }
}

#[inline(always)]
fn across<S: Simd>(simd: S, glide: &Glide, time: usize, stretch: usize) -> Across<S> {
    let mut values = [glide.value(); STRETCHES];
    if !glide.is_still() {
        values =
            std::array::from_fn(|index| glide.after((index * stretch + time + 1) as u32 as f32));
    }
    Across::load_array(simd, values)
}

/// What lies past `len` becomes 0.
#[inline(always)]
fn fold<S: Simd>(simd: S, row: &Row<CHUNK>, len: usize, stretch: usize, folded: &mut Folded) {
    let mut padded;
    let mut row = row;
    if len < stretch * STRETCHES {
        padded = row.clone();
        padded.0[len..].fill(0.0);
        row = &padded;
    }
    for (index, tile) in folded[..stretch].as_chunks_mut::<STRETCHES>().0.iter_mut().enumerate() {
        let mut square = [Across::splat(simd, 0.0); WIDTH];
        for (at, vector) in square[..STRETCHES].iter_mut().enumerate() {
            *vector =
                Across::from_slice(simd, &row.0[at * stretch + index * STRETCHES..][..STRETCHES]);
        }
        transpose(&mut square);
        for (vector, samples) in square.iter().zip(tile) {
            vector.store_array(samples);
        }
    }
}

#[inline(always)]
fn unfold<S: Simd>(simd: S, folded: &Folded, stretch: usize, row: &mut Row<CHUNK>) {
    for (index, tile) in folded[..stretch].as_chunks::<STRETCHES>().0.iter().enumerate() {
        let mut square = [Across::splat(simd, 0.0); WIDTH];
        for (vector, samples) in square.iter_mut().zip(tile) {
            *vector = Across::load_array_ref(simd, samples);
        }
        transpose(&mut square);
        for (at, vector) in square[..STRETCHES].iter().enumerate() {
            vector.store_slice(&mut row.0[at * stretch + index * STRETCHES..][..STRETCHES]);
        }
    }
}
