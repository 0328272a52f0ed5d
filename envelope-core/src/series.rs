//! Partial sums of a geometric series: a recurrence's next samples in closed form.

use fearless_simd::{Level, dispatch, f64x4, prelude::*};

use crate::curve::exprel;

/// How many sums are kept.
pub(crate) const CHUNK: usize = 64;
/// The most samples that a kernel takes at once. Within them it works in `f32`.
pub(crate) const LONGEST_RUN: usize = CHUNKS * CHUNK;
const CHUNKS: usize = 4;
const ROW: usize = 8;

/// For terms that grow by `exp(exponent)` each, the sum of the first 1, 2, … of them, in units of
/// the first.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Series {
    /// In `f32`, for the output samples.
    pub narrow: [f32; CHUNK],
    pub exponent: f64,
    /// The mean of `exp(exponent * t)` for `t` from 0 to 1.
    pub first_mean: f64,
    /// For each chunk after the first: the sum before it, and its first term.
    starts: [[f64; 2]; CHUNKS - 1],
    /// In `f64`, for the generator's state: the same for each row of a chunk, and the first row's sums.
    /// A whole table would double the memory that a starting note must fetch.
    rows: [[f64; 2]; CHUNK / ROW],
    first_row: [f64; ROW],
}

impl Series {
    /// The series of ones.
    pub fn new() -> Self {
        let mut series = Self {
            narrow: [0.0; CHUNK],
            exponent: f64::NAN,
            first_mean: 1.0,
            starts: Default::default(),
            rows: Default::default(),
            first_row: Default::default(),
        };
        series.set_exponent(0.0);
        series
    }

    pub fn set_exponent(&mut self, exponent: f64) {
        dispatch!(Level::baseline(), simd => self.set_exponent_on(simd, exponent));
    }

    #[inline(always)]
    pub fn set_exponent_on<S: Simd>(&mut self, simd: S, exponent: f64) {
        if exponent != self.exponent {
            self.rebuild(simd, exponent);
        }
    }

    /// The first term of the second chunk.
    #[inline(always)]
    pub fn leap(&self) -> f64 {
        self.starts[0][1]
    }

    /// The sum of the first `count` terms, from 1 to [`LONGEST_RUN`].
    #[inline(always)]
    pub fn sum(&self, count: usize) -> f64 {
        let last = count.wrapping_sub(1);
        let [before_row, first_of_row] = self.rows[last % CHUNK / ROW];
        let in_chunk = before_row + first_of_row * self.first_row[last % ROW];
        let start = self.starts.get((last / CHUNK).wrapping_sub(1));
        start.map_or(in_chunk, |[before, first]| before + first * in_chunk)
    }

    /// The most terms, up to `count`, whose sum `fits`.
    #[inline(always)]
    pub fn count_fitting(&self, count: usize, fits: impl Fn(f64) -> bool) -> usize {
        let (mut low, mut high) = (0, count);
        let mut middle = count;
        while low < high {
            (low, high) = if fits(self.sum(middle)) { (middle, high) } else { (low, middle - 1) };
            middle = (low + high).div_ceil(2);
        }
        low
    }

    /// The next term, after those that make up `sum`.
    #[inline(always)]
    pub fn growth(&self, sum: f64) -> f64 {
        1.0 + self.exponent * self.first_mean * sum
    }

    #[inline(always)]
    fn rebuild<S: Simd>(&mut self, simd: S, exponent: f64) {
        self.exponent = exponent;
        self.first_mean = exprel(exponent);
        let ratio = 1.0 + exponent * self.first_mean;
        // Every eight sums follow from the first eight, so that no entry waits for its neighbour.
        let (mut first, mut leap) = ([1.0; ROW], ratio);
        for known in [1, 2, 4] {
            for index in 0..known {
                first[known + index] = first[known - 1] + leap * first[index];
            }
            leap *= leap;
        }
        let (mut before, mut term) = (0.0, 1.0);
        self.first_row = first;
        let (low, high) =
            (f64x4::from_slice(simd, &first[..4]), f64x4::from_slice(simd, &first[4..]));
        for (row, narrow) in self.rows.iter_mut().zip(self.narrow.as_chunks_mut::<ROW>().0) {
            *row = [before, term];
            (low * term + before).narrow(high * term + before).store_array(narrow);
            (before, term) = (before + term * first[ROW - 1], term * leap);
        }
        self.starts[0] = [before, term];
        for chunk in 1..CHUNKS - 1 {
            let [earlier, first] = self.starts[chunk - 1];
            self.starts[chunk] = [earlier + first * before, first * term];
        }
    }
}
