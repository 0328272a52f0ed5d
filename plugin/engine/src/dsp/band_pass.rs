//! The steep filters through which the detector listens.

use super::svf::{FLAT, Svf, Tuning};

/// Six poles: an octave outside is 36 dB down.
const SECTIONS: usize = 3;
/// What lies just above the band, in multiples of its high end.
const ABOVE: [f64; 2] = [1.5, 16.0];

/// One end of the band, for two channels.
#[derive(Clone, Copy, Debug, Default)]
struct Slope {
    /// `None` while this end is open.
    tunings: Option<[Tuning; SECTIONS]>,
    filters: [[Svf; 2]; SECTIONS],
}

impl Slope {
    fn set(&mut self, cutoff: Option<f64>) {
        self.tunings = cutoff.map(Tuning::butterworth);
        if cutoff.is_none() {
            *self = Self::default();
        }
    }

    #[inline(always)]
    fn filter(&mut self, mut frame: [f64; 2], keeps_lows: bool) -> [f64; 2] {
        let Some(tunings) = &self.tunings else { return frame };
        for (filters, tuning) in self.filters.iter_mut().zip(tunings) {
            for (filter, sample) in filters.iter_mut().zip(&mut frame) {
                let split = filter.split(*sample, tuning);
                *sample = if keeps_lows { split.low } else { split.high };
            }
        }
        frame
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct BandPass {
    ends: [Option<f64>; 2],
    slopes: [Slope; 2],
    above: [(Svf, Tuning); 2],
}

impl BandPass {
    /// The low and the high end in cycles a sample, where they are closed.
    pub fn set(&mut self, ends: [Option<f64>; 2]) {
        if std::mem::replace(&mut self.ends, ends) == ends {
            return;
        }
        self.slopes.iter_mut().zip(ends).for_each(|(slope, end)| slope.set(end));
        for (above, multiple) in self.above.iter_mut().zip(ABOVE) {
            *above = ends[1].map_or_else(Default::default, |high| {
                (above.0, Tuning::new(high * multiple, FLAT))
            });
        }
    }

    #[inline(always)]
    pub fn filter(&mut self, frame: [f64; 2]) -> [f64; 2] {
        let [low_end, high_end] = &mut self.slopes;
        high_end.filter(low_end.filter(frame, false), true)
    }

    /// What lies just above the band, of a mono signal.
    #[inline(always)]
    pub fn above(&mut self, sample: f64) -> f64 {
        let [(first, from), (second, to)] = &mut self.above;
        self.ends[1].map_or(0.0, |_| second.split(first.split(sample, from).high, to).low)
    }
}
