//! All that the engine's state is derived from: the parameters, the envelopes and the time.

use stickpoint_sound::{Document, Param, RampScope, Settings, SlotId, TimeUnit};

use crate::timeline::Timeline;

/// How long a parameter takes to reach a new value.
const SMOOTHING_SECONDS: f64 = 0.01;

/// Counts the changes of each input, so that a step can skip the work of those that have none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Versions {
    pub document: u64,
    /// The chosen slot, and every parameter but `morph`.
    pub settings: u64,
    /// By itself, since it is the parameter that is swept most.
    pub morph: u64,
    /// The tempo, and whether the host plays.
    pub time: u64,
}

pub struct Context {
    pub settings: Settings,
    /// Without the host's modulation. A voice's own modulation starts from these.
    pub unmodulated: Settings,
    pub document: Document,
    /// The slot that the `slot` parameter or a key chose last.
    pub slot: SlotId,
    pub time: Timeline,
    /// Nothing has been heard since the reset, so there is nothing to smooth from.
    pub is_fresh: bool,
    /// Without the time's, which the timeline counts.
    versions: Versions,
}

impl Context {
    pub fn new(document: Document, sample_rate: f64) -> Self {
        Self {
            settings: Settings::default(),
            unmodulated: Settings::default(),
            document,
            slot: SlotId::FIRST,
            time: Timeline::new(sample_rate),
            is_fresh: true,
            versions: Versions::default(),
        }
    }

    #[inline]
    pub fn versions(&self) -> Versions {
        Versions { time: self.time.version(), ..self.versions }
    }

    pub fn set_settings(&mut self, modulated: &Settings, unmodulated: &Settings) {
        let changes = |param: Param| modulated[param] != self.settings[param];
        if changes(Param::Slot) || changes(Param::SlotKeys) {
            self.slot = modulated.slot(Param::Slot);
        }
        for (old, new) in [(&mut self.settings, modulated), (&mut self.unmodulated, unmodulated)] {
            self.versions.morph += u64::from(old[Param::Morph] != new[Param::Morph]);
            old.set(Param::Morph, new[Param::Morph]);
            if old != new {
                old.clone_from(new);
                self.versions.settings += 1;
            }
        }
    }

    pub fn set_document(&mut self, document: &Document) {
        self.document.clone_from(document);
        self.versions.document += 1;
    }

    /// A key has chosen `slot`.
    pub fn select(&mut self, slot: SlotId) {
        self.versions.settings += u64::from(std::mem::replace(&mut self.slot, slot) != slot);
    }

    pub fn reset(&mut self) {
        (self.is_fresh, self.slot) = (true, self.settings.slot(Param::Slot));
        self.time.reset();
        self.versions.settings += 1;
    }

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

/// The inputs from which something was last derived.
#[derive(Clone, Copy, Debug)]
pub struct Seen<T>(Option<T>);

impl<T> Default for Seen<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Copy + PartialEq> Seen<T> {
    /// Says whether `inputs` differ from those of the last call.
    #[inline]
    pub fn is_new(&mut self, inputs: T) -> bool {
        self.0.replace(inputs) != Some(inputs)
    }
}
