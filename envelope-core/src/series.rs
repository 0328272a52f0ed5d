//! Partial sums of a geometric series: a recurrence's next samples in closed form.

use crate::curve::exprel;

/// How many samples a kernel takes at once.
pub(crate) const CHUNK: usize = 64;

/// For terms that grow by `exp(exponent)` each, the sum of the first 1, 2, … [`CHUNK`] of them, in
/// units of the first.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Series {
    /// For the samples that go out.
    pub narrow: [f32; CHUNK],
    pub exponent: f64,
    /// The mean of `exp(exponent * t)` for `t` from 0 to 1.
    pub first_mean: f64,
    /// For the state that carries on.
    pub sums: [f64; CHUNK],
}

impl Series {
    pub fn new(exponent: f64) -> Self {
        let mut series =
            Self { narrow: [0.0; CHUNK], exponent, first_mean: 1.0, sums: [0.0; CHUNK] };
        series.rebuild(exponent);
        series
    }

    #[inline(always)]
    pub fn set_exponent(&mut self, exponent: f64) {
        if exponent != self.exponent {
            self.rebuild(exponent);
        }
    }

    /// The sum of the first `count` terms, for any `count` above 0.
    #[inline(always)]
    pub fn sum(&self, count: usize) -> f64 {
        let (whole, growth) = (self.sums[CHUNK - 1], self.growth(self.sums[CHUNK - 1]));
        (0..(count - 1) / CHUNK)
            .fold(self.sums[(count - 1) % CHUNK], |later, _| whole + growth * later)
    }

    /// The next term, after those that make up `sum`.
    #[inline(always)]
    pub fn growth(&self, sum: f64) -> f64 {
        1.0 + self.exponent * self.first_mean * sum
    }

    #[inline(always)]
    fn rebuild(&mut self, exponent: f64) {
        self.exponent = exponent;
        self.first_mean = exprel(exponent);
        let ratio = 1.0 + exponent * self.first_mean;
        // Every eight sums follow from the first eight, so that no entry waits for its neighbour.
        let (mut first, mut leap) = ([1.0; 8], ratio);
        for known in [1, 2, 4] {
            for index in 0..known {
                first[known + index] = first[known - 1] + leap * first[index];
            }
            leap *= leap;
        }
        let (mut before, mut term) = (0.0, 1.0);
        let rows =
            self.sums.as_chunks_mut::<8>().0.iter_mut().zip(self.narrow.as_chunks_mut::<8>().0);
        for (sums, narrow) in rows {
            for index in 0..8 {
                sums[index] = before + term * first[index];
                narrow[index] = sums[index] as f32;
            }
            (before, term) = (before + term * first[7], term * leap);
        }
    }
}
