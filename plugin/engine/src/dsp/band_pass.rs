//! The steep filters through which the detector listens.

use super::svf::{FLAT, Svf, Tuning};

/// Six poles: an octave outside is 36 dB down.
const SECTIONS: usize = 3;
/// Where what lies above the band begins, as a multiple of its high end.
const ABOVE: f64 = 1.5;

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
    above: (Svf, Tuning),
}

impl BandPass {
    /// The low and the high end in cycles a sample, where they are closed.
    pub fn set(&mut self, ends: [Option<f64>; 2]) {
        if std::mem::replace(&mut self.ends, ends) == ends {
            return;
        }
        self.slopes.iter_mut().zip(ends).for_each(|(slope, end)| slope.set(end));
        let tuned = |high: f64| (self.above.0, Tuning::new(high * ABOVE, FLAT));
        self.above = ends[1].map_or_else(Default::default, tuned);
    }

    #[inline(always)]
    pub fn filter(&mut self, frame: [f64; 2]) -> [f64; 2] {
        let [low_end, high_end] = &mut self.slopes;
        high_end.filter(low_end.filter(frame, false), true)
    }

    /// What lies above the band, of a mono signal.
    #[inline(always)]
    pub fn above(&mut self, sample: f64) -> f64 {
        let (filter, tuning) = &mut self.above;
        self.ends[1].map_or(0.0, |_| filter.split(sample, tuning).high)
    }
}
