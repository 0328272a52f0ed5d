//! What every part of the engine reads: the parameters, the envelopes and the time.

use stickpoint_sound::{Document, Param, RampScope, Settings, SlotId, TimeUnit, TriggerSource};

use super::dsp::filter::Response;
use super::timeline::Timeline;

/// How long a parameter takes to reach a new value.
const SMOOTHING_SECONDS: f64 = 0.01;

pub struct Patch {
    pub settings: Settings,
    /// Without the host's modulation. A voice's own modulation starts from these.
    pub unmodulated: Settings,
    pub document: Document,
    /// The slot that the `slot` parameter or a key chose last.
    pub slot: SlotId,
    pub time: Timeline,
    /// Nothing has been heard since the reset, so there is nothing to glide from.
    pub is_fresh: bool,
}

impl Patch {
    /// The samples that a parameter takes to reach a new value.
    pub fn smoothing(&self) -> f32 {
        if self.is_fresh { 0.0 } else { self.samples(SMOOTHING_SECONDS) }
    }

    pub fn samples(&self, seconds: f64) -> f32 {
        (seconds * self.time.sample_rate) as f32
    }

    /// The most that a gain may change in one sample.
    pub fn steepest_gain(&self) -> f32 {
        self.samples(self.settings[Param::Declick].abs() / 1000.0).recip()
    }

    /// A level in decibels as a linear gain.
    pub fn linear(&self, decibels: Param) -> f32 {
        10_f64.powf(self.settings[decibels] / 20.0) as f32
    }

    /// `presence` is the filtered signal's share of the output.
    pub fn set_filter(&self, filter: &mut Response, presence: f64, samples: f32) {
        let resonance = self.settings[Param::FilterResonance] as f32;
        filter.set(self.settings.choice(Param::FilterType), presence as f32, resonance, samples);
    }

    /// Whether the effect puts out what its detector hears.
    pub fn is_listening(&self) -> bool {
        let source = self.settings.choice(Param::Trigger);
        self.settings.is_on(Param::DetectListen)
            && !self.settings.is_on(Param::Bypass)
            && matches!(source, TriggerSource::Audio | TriggerSource::Sidechain)
    }

    /// Beats as a time in the time unit.
    pub fn in_time_unit(&self, beats: f64) -> f64 {
        match self.settings.choice(Param::TimeUnit) {
            TimeUnit::Beats => beats,
            TimeUnit::Seconds => beats * 60.0 / self.time.tempo,
        }
    }

    /// The time since the accelerando's bar, in the time unit, if the song's position sets the speed.
    #[inline]
    pub fn song_time(&self) -> Option<f64> {
        (self.time.is_playing
            && self.settings.choice::<RampScope>(Param::AccelScope) == RampScope::Song)
            .then(|| {
                let anchor = self.time.bars.start_of(self.settings[Param::AccelBar] - 1.0);
                self.in_time_unit(self.time.position - anchor)
            })
    }
}
