//! All that the engine's state is derived from: the parameters, the envelopes and the time.

use envelope_core::{Envelope, Macros, Tie};
use stickpoint_sound::{Document, Param, Product, Settings, SlotId};

use crate::slot::SlotBlend;
use crate::timeline::Timeline;

/// How long a parameter takes to reach a new value.
const SMOOTHING_SECONDS: f64 = 0.01;
/// The longest that the edge of a build may take, so that the drop keeps its attack.
const EDGE_SECONDS: f64 = 0.004;

/// The parameters that reshape the lanes themselves: the morph, and then the macros. They are swept
/// most, so they travel in a [`SlotBlend`] and change no version of a slot.
pub const SWEPT: [Param; 1 + Tie::MACROS] =
    [Param::Morph, Param::Macro1, Param::Macro2, Param::Macro3, Param::Macro4];

/// When each input of a slot last changed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Versions {
    pub lanes: u64,
    /// The parameters, and the slot's own values.
    pub settings: u64,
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
    /// The slot that the `slot` parameter or a key chose last.
    pub slot: SlotId,
    chosen: Option<ChosenSlot>,
    pub time: Timeline,
    /// By its latest report, which a lookahead has not delayed.
    pub is_host_stopped: bool,
    /// Nothing has been heard since the reset, so there is nothing to smooth from.
    pub is_fresh: bool,
    /// Counts all changes but the time's, and gives each its version.
    changes: u64,
    versions: [Versions; SlotId::ALL.len()],
    /// Whether each macro has a tie in each slot.
    tied: [[bool; Tie::MACROS]; SlotId::ALL.len()],
}

impl Context {
    pub fn new(product: Product, document: Document, sample_rate: f64) -> Self {
        Self {
            tied: SlotId::ALL.map(|slot| document[slot].tied_macros()),
            product,
            settings: Settings::default(),
            unmodulated: Settings::default(),
            document,
            slot: SlotId::FIRST,
            chosen: None,
            time: Timeline::new(sample_rate),
            is_host_stopped: false,
            is_fresh: true,
            changes: 0,
            versions: Default::default(),
        }
    }

    /// Grows with every change.
    #[inline]
    pub fn version(&self) -> u64 {
        self.changes + self.time.version()
    }

    /// The versions of a morph between two `slots`.
    #[inline]
    pub fn versions(&self, slots: [SlotId; 2]) -> Versions {
        let [from, to] = slots.map(|slot| &self.versions[slot.index()]);
        Versions {
            lanes: from.lanes.max(to.lanes),
            settings: from.settings.max(to.settings),
            time: self.time.version(),
        }
    }

    /// The morph between two `slots`. Macros without a tie there count as 0, so that they cost nothing.
    #[inline]
    pub fn blend(&self, [slot, morph_slot]: [SlotId; 2], morph: f64, macros: Macros) -> SlotBlend {
        let mut blend = SlotBlend { slot, morph_slot, morph, macros };
        if macros != Macros::default() {
            let [from, to] = blend.slots().map(|slot| self.tied[slot.index()]);
            blend.macros =
                std::array::from_fn(|it| if from[it] || to[it] { macros[it] } else { 0.0 });
        }
        blend
    }

    pub fn set_settings(&mut self, modulated: &Settings, unmodulated: &Settings) {
        let changes = |param: Param| modulated[param] != self.settings[param];
        let overrides_keys = changes(Param::Slot) || changes(Param::SlotKeys);
        let had_choice = self.standing_choice().is_some();
        let is_tied = |index: usize| self.tied.iter().any(|slot| slot[index]);
        let mut is_set = false;
        for (old, new) in [(&mut self.settings, modulated), (&mut self.unmodulated, unmodulated)] {
            for (index, param) in SWEPT.into_iter().enumerate() {
                if old[param] != new[param] {
                    self.changes += u64::from(index.checked_sub(1).is_none_or(is_tied));
                    old.set(param, new[param]);
                }
            }
            is_set |= old != new;
            old.clone_from(new);
        }
        if is_set {
            self.count_settings();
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
        self.changes += 1;
        for (slot, versions) in SlotId::ALL.into_iter().zip(&mut self.versions) {
            let (old, new) = (&self.document[slot], &document[slot]);
            if !old.lanes.values().zip(new.lanes.values()).all(|(old, new)| is_clone(old, new)) {
                versions.lanes = self.changes;
                self.tied[slot.index()] = new.tied_macros();
            }
            if old.own != new.own {
                versions.settings = self.changes;
            }
        }
        self.document.clone_from(document);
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
        self.changes += u64::from(std::mem::replace(&mut self.slot, slot) != slot);
    }

    fn count_settings(&mut self) {
        self.changes += 1;
        self.versions.iter_mut().for_each(|versions| versions.settings = self.changes);
    }

    pub fn reset(&mut self) {
        self.is_fresh = true;
        self.set_chosen(self.chosen);
        self.time.reset();
        self.count_settings();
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

    /// The samples that the edge of a build, of a cue or of a gap takes.
    pub fn edge(&self) -> f32 {
        self.declick().min(self.longest_edge())
    }

    pub fn longest_edge(&self) -> f32 {
        self.samples(EDGE_SECONDS)
    }

    /// The most that a lane may change in one sample without being declicked.
    pub fn steepest(&self) -> f32 {
        self.samples(self.settings[Param::Declick].abs() / 1000.0).recip()
    }
}

/// An equal envelope is not enough: a generator must let go of the old one before that is freed.
fn is_clone(old: &Option<Envelope>, new: &Option<Envelope>) -> bool {
    let address = |lane: &Option<Envelope>| lane.as_ref().map(|it| it.points().as_ptr());
    address(old) == address(new) && old == new
}
