//! What the parameters make of one lane.

use envelope_core::{Morph, Scaling};
use stickpoint_sound::{Lane, Neutral, Param, Retrigger, Settings, Unit};

use super::LaneBlend;
use crate::time_map::TimeMap;
use crate::timeline::Timeline;

#[derive(Clone, Copy, Debug, Default)]
pub struct DerivedLane {
    factors: Factors,
    /// If it is steady and has no loop, the time up to its stick point or else its last.
    rise: Option<f64>,
    /// The modulation depth, from 0 (off) to 1.
    pub depth: f64,
    pub ends: Ends,
    /// The value toward which less depth draws the ends, if it does.
    pub neutral: Option<f64>,
}

impl DerivedLane {
    pub fn new(lane: Lane, blend: LaneBlend, settings: &Settings, sample_rate: f64) -> Self {
        let (spec, range) = (lane.spec(), settings.range(lane));
        let [attack, release, smoothing] =
            [spec.attack, spec.release, spec.smoothing].map(|param| settings[param]);
        let restarts = settings.choice::<Retrigger>(Param::Retrigger) == Retrigger::Restart;
        let values = range.ends.map(|end| match range.unit() {
            Unit::Semitones => end / 12.0,
            Unit::Hertz => range.to_even(end / sample_rate),
            _ => end,
        });
        let rise = blend.leading().filter(|it| it.is_steady() && it.loop_duration().is_none());
        Self {
            factors: Factors { attack, release, smoothing, restarts },
            rise: rise.map(Morph::attack_duration).filter(|&time| time > 0.0),
            depth: blend.depth,
            ends: Ends { values, is_ratio: range.unit() == Unit::Times },
            neutral: if let Neutral::Value(value) = range.neutral { Some(value) } else { None },
        }
    }

    /// The factors for a note on `map`.
    #[inline]
    pub fn factors(&self, map: &TimeMap, time: &Timeline) -> Factors {
        let attack = self.factors.attack;
        Factors {
            attack: self.rise.map_or(attack, |rise| map.fit_rise(rise, attack, time)),
            ..self.factors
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
