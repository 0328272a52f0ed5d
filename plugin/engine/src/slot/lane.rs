//! What the parameters make of one lane.

use envelope_core::Scaling;
use stickpoint_sound::{Lane, Neutral, Param, Retrigger, Settings, Unit};

#[derive(Clone, Copy, Debug, Default)]
pub struct DerivedLane {
    pub factors: Factors,
    /// The modulation depth, from 0 (off) to 1.
    pub depth: f64,
    pub ends: Ends,
    /// The value toward which less depth draws the ends, if it does.
    pub neutral: Option<f64>,
}

impl DerivedLane {
    pub fn new(lane: Lane, depth: f64, settings: &Settings, sample_rate: f64) -> Self {
        let (spec, range) = (lane.spec(), settings.range(lane));
        let [attack, release, smoothing] =
            [spec.attack, spec.release, spec.smoothing].map(|param| settings[param]);
        let restarts = settings.choice::<Retrigger>(Param::Retrigger) == Retrigger::Restart;
        let values = range.ends.map(|end| match range.unit() {
            Unit::Semitones => end / 12.0,
            Unit::Hertz => range.to_even(end / sample_rate),
            _ => end,
        });
        Self {
            factors: Factors { attack, release, smoothing, restarts },
            depth,
            ends: Ends { values, is_ratio: range.unit() == Unit::Times },
            neutral: if let Neutral::Value(value) = range.neutral { Some(value) } else { None },
        }
    }

    pub fn ends_at(&self, depth: f64) -> Ends {
        self.neutral.map_or(self.ends, |neutral| self.ends.drawn_to(neutral, depth))
    }
}

/// The values at `y` = 0 and `y` = 1. Semitones are octaves here, and hertz octaves from the sample rate.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ends {
    pub values: [f64; 2],
    /// They are multiples of a frequency, which may bring it down to 0.
    pub is_ratio: bool,
}

impl Ends {
    /// Drawn toward `pivot` by a `strength` below 1.
    pub fn drawn_to(self, pivot: f64, strength: f64) -> Self {
        Self { values: self.values.map(|end| end * strength + pivot * (1.0 - strength)), ..self }
    }
}

/// What the parameters multiply a lane's times and smoothings by, and whether they restart it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Factors {
    pub attack: f64,
    pub release: f64,
    pub smoothing: f64,
    pub restarts: bool,
}

impl Factors {
    #[inline]
    pub fn scaling(self) -> Scaling {
        Scaling::default()
            .with_attack(self.attack)
            .with_release(self.release)
            .with_smoothing(self.smoothing)
    }
}
