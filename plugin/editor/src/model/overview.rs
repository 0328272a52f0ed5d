//! A waveform, reduced to what a canvas can show of it.

const MOST_BINS: usize = 16_384;

#[derive(Clone, Debug, PartialEq)]
pub struct Overview {
    /// The lowest and the highest sample of equal stretches.
    bins: Vec<[f32; 2]>,
    bins_per_second: f64,
    seconds: f64,
}

impl Overview {
    /// `samples` last `seconds`.
    pub fn new(samples: &[f32], seconds: f64) -> Self {
        let stretch = samples.len().div_ceil(MOST_BINS).max(1);
        let bins = samples.chunks(stretch).filter_map(|bin| around(bin.iter().map(|&s| [s, s])));
        let bins_per_second = samples.len() as f64 / stretch as f64 / seconds;
        Self { bins: bins.collect(), bins_per_second, seconds }
    }

    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The lowest and the highest sample between two times, if any lies there.
    pub fn range(&self, from: f64, to: f64) -> Option<[f32; 2]> {
        let [first, last] = [from, to].map(|time| (time * self.bins_per_second) as usize);
        let last = last.min(self.bins.len().checked_sub(1)?);
        around(self.bins.get(first..=last).filter(|_| to >= 0.0)?.iter().copied())
    }
}

fn around(ranges: impl Iterator<Item = [f32; 2]>) -> Option<[f32; 2]> {
    ranges.reduce(|[low, high], [from, to]| [low.min(from), high.max(to)])
}
