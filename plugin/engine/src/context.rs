//! All that the engine's state is derived from: the parameters, the envelopes and the time.

use stickpoint_sound::{Document, Param, Product, Settings, SlotId, TimeUnit};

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
    /// The tempo, the meter, and whether the host plays or has jumped.
    pub time: u64,
}

/// A slot that a key chose while the host was stopped. It stands for as long as `slot` is unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChosenSlot {
    pub slot: SlotId,
    /// The `slot` parameter at that time.
    pub parameter: SlotId,
}

pub struct Context {
    pub product: Product,
    pub settings: Settings,
    /// Without the host's modulation. A voice's own modulation starts from these.
    pub unmodulated: Settings,
    pub document: Document,
    /// How often it has become one that sounds different.
    pub edits: u64,
    /// The slot that the `slot` parameter or a key chose last.
    pub slot: SlotId,
    chosen: Option<ChosenSlot>,
    pub time: Timeline,
    /// By its latest report, which a lookahead has not delayed.
    pub is_host_stopped: bool,
    /// Nothing has been heard since the reset, so there is nothing to smooth from.
    pub is_fresh: bool,
    /// Without the time's, which the timeline counts.
    versions: Versions,
}

impl Context {
    pub fn new(product: Product, document: Document, sample_rate: f64) -> Self {
        Self {
            product,
            settings: Settings::default(),
            unmodulated: Settings::default(),
            document,
            edits: 0,
            slot: SlotId::FIRST,
            chosen: None,
            time: Timeline::new(sample_rate),
            is_host_stopped: false,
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
        let overrides_keys = changes(Param::Slot) || changes(Param::SlotKeys);
        let had_choice = self.standing_choice().is_some();
        for (old, new) in [(&mut self.settings, modulated), (&mut self.unmodulated, unmodulated)] {
            self.versions.morph += u64::from(old[Param::Morph] != new[Param::Morph]);
            old.set(Param::Morph, new[Param::Morph]);
            if old != new {
                old.clone_from(new);
                self.versions.settings += 1;
            }
        }
        self.time.runs_stopped = self.settings.is_on(Param::RunsStopped);
        if overrides_keys {
            // One that has just been loaded waits for the parameters that were saved with it.
            self.set_chosen(
                self.chosen.filter(|_| !had_choice || self.standing_choice().is_some()),
            );
        }
    }

    pub fn set_document(&mut self, document: &Document) {
        self.edits += u64::from(self.document != *document);
        self.document.clone_from(document);
        self.versions.document += 1;
    }

    /// A key has chosen `slot`. During playback that is a performance, which a reset undoes.
    pub fn select(&mut self, slot: SlotId) {
        if self.is_host_stopped {
            self.chosen = Some(ChosenSlot { slot, parameter: self.settings.slot(Param::Slot) });
        }
        self.set_slot(slot);
    }

    pub fn chosen(&self) -> Option<ChosenSlot> {
        self.chosen
    }

    /// Goes to the chosen slot, or else to that of the parameter.
    pub fn set_chosen(&mut self, chosen: Option<ChosenSlot>) {
        self.chosen = chosen;
        self.set_slot(self.standing_choice().unwrap_or(self.settings.slot(Param::Slot)));
    }

    fn standing_choice(&self) -> Option<SlotId> {
        let ChosenSlot { slot, parameter } = self.chosen?;
        (parameter == self.settings.slot(Param::Slot) && self.settings.is_on(Param::SlotKeys))
            .then_some(slot)
    }

    fn set_slot(&mut self, slot: SlotId) {
        self.versions.settings += u64::from(std::mem::replace(&mut self.slot, slot) != slot);
    }

    pub fn reset(&mut self) {
        self.is_fresh = true;
        self.set_chosen(self.chosen);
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

    /// The samples that a jump takes.
    pub fn declick(&self) -> f32 {
        if self.is_fresh { 0.0 } else { self.steepest().recip().round() }
    }

    /// The most that a lane may change in one sample without being declicked.
    pub fn steepest(&self) -> f32 {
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
