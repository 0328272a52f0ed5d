//! The document being edited. Every change passes through here on its way to the store, the host
//! and the history.

mod change;
mod cues;
mod gestures;
mod own;
mod project;
mod slots;
mod steps;

use std::sync::Arc;

use envelope_core::Envelope;
use stickpoint_engine::{Bars, PlayedSlot, Tempo};
use stickpoint_library::Store;
use stickpoint_sound::{Document, Lane, Param, Product, Settings, Slot, SlotId};

pub use self::change::{Change, every_lane};
pub use self::cues::keys_return;
pub use self::slots::is_morphing;
use super::history::History;
use super::{Geometry, Recording, Recordings, Selection, Tools};
use crate::Shell;

/// Something to tell the user.
#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    Done(String),
    Problem(String),
}

/// What undo brings back.
#[derive(Clone)]
struct State {
    document: Document,
    parked: Document,
    recordings: Recordings,
    preset: Option<String>,
    /// A morph has been set up, so its two slots stay a pair even while `morph` rests at 0.
    morphs: bool,
    slot: SlotId,
    /// The chosen cue, which plays `slot`.
    cue: Option<usize>,
    lane: Lane,
    selection: Selection,
}

/// One side of a step. It names only the parameters that the step changed, so that undo does
/// not fight the host's automation of the others.
type Moment = (State, Vec<(Param, f64)>);

/// A change that is under way.
struct Gesture {
    before: State,
    /// The parameters that it holds, as the host has been told.
    turns: Vec<Turn>,
    /// The parameter whose own control makes it, if one does.
    knob: Option<Param>,
}

struct Turn {
    param: Param,
    before: f64,
    value: f64,
}

/// It outlives the window, and so does its history.
pub struct Session {
    product: Product,
    /// The host's, as of this frame.
    pub tempo: Tempo,
    pub bars: Bars,
    /// The slot that a held key plays, with where it will land.
    pub held: Option<PlayedSlot>,
    store: Arc<Store>,
    /// The store's revision that `state` matches.
    revision: Option<u64>,
    state: State,
    gesture: Option<Gesture>,
    history: History<Moment>,
    /// The `slot` parameter as last seen. The edited slot follows its changes.
    followed: SlotId,
    geometry: Geometry,
    tools: Tools,
    /// The memo as it was last read or written.
    memo: Option<String>,
    has_changed: bool,
    /// Why the project's envelopes could not be read.
    pub problem: Option<String>,
    pub notice: Option<Notice>,
}

impl Session {
    pub fn new(product: Product, tempo: Tempo, store: Arc<Store>) -> Self {
        Self {
            product,
            tempo,
            bars: Bars::steady(tempo.beats_per_bar.into()),
            held: None,
            store,
            revision: None,
            state: State {
                document: Document::default(),
                parked: Document::default(),
                recordings: Recordings::default(),
                preset: None,
                morphs: false,
                slot: SlotId::FIRST,
                cue: None,
                lane: Lane::Amp,
                selection: Selection::new(),
            },
            gesture: None,
            history: History::default(),
            followed: SlotId::FIRST,
            geometry: Geometry::default(),
            tools: Tools::default(),
            memo: None,
            has_changed: false,
            problem: None,
            notice: None,
        }
    }

    /// Whether anything has been edited or selected since the last call.
    pub fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }

    pub fn document(&self) -> &Document {
        &self.state.document
    }

    /// The slot that is being edited.
    pub fn slot(&self) -> SlotId {
        self.state.slot
    }

    pub fn lanes(&self) -> &Slot {
        &self.state.document[self.state.slot]
    }

    pub fn lane(&self) -> Lane {
        self.state.lane
    }

    /// The chosen lane's envelope, unless it is off.
    pub fn envelope(&self) -> Option<&Envelope> {
        self.lanes()[self.state.lane].as_ref()
    }

    /// Whether `lane` is on, or keeps a drawing while it is off.
    pub fn has_drawing(&self, lane: Lane) -> bool {
        self.lanes()[lane].is_some() || self.state.parked[self.state.slot][lane].is_some()
    }

    /// What the shown slot was fitted to.
    pub fn recording(&self) -> Option<&Arc<Recording>> {
        self.state.recordings[self.state.slot.index()].as_ref()
    }

    pub fn selection(&self) -> &Selection {
        &self.state.selection
    }

    pub fn preset(&self) -> Option<&str> {
        self.state.preset.as_deref()
    }

    pub fn geometry(&self) -> Geometry {
        self.geometry
    }

    pub fn tools(&self) -> Tools {
        self.tools
    }

    /// What the shown slot plays with.
    pub fn settings(&self, shell: &dyn Shell) -> Settings {
        self.state.document.settings_of(self.state.slot, &self.shared(shell))
    }

    /// The host's values, but for those being turned, which its automation must not pull away.
    pub fn shared(&self, shell: &dyn Shell) -> Settings {
        let mut settings = shell.settings();
        for turn in self.gesture.iter().flat_map(|gesture| &gesture.turns) {
            settings.set(turn.param, turn.value);
        }
        settings
    }

    pub fn choose_lane(&mut self, lane: Lane) {
        if lane != self.state.lane {
            self.state.lane = lane;
            self.select([]);
        }
    }

    pub fn select(&mut self, indices: impl IntoIterator<Item = usize>) {
        let count = self.envelope().map_or(0, |envelope| envelope.points().len());
        self.state.selection = indices.into_iter().filter(|&index| index < count).collect();
        self.has_changed = true;
    }

    fn adopt(&mut self, state: State) {
        if state.document != self.state.document {
            self.revision = Some(self.store.edit(state.document.clone()));
            (self.problem, self.notice) = (None, None);
        }
        (self.state, self.has_changed) = (state, true);
    }
}
