//! The document being edited. Every change passes through here on its way to the store, the host
//! and the history.

mod gestures;
mod steps;

use std::sync::Arc;

use envelope_core::Envelope;
use stickpoint_engine::Store;
use stickpoint_sound::{Document, Lane, Param, Settings};

use super::history::History;
use super::{Geometry, Memo, Selection};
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
    preset: Option<String>,
    lane: Lane,
    selection: Selection,
}

/// One side of a step. It names only the parameters that the step changed, so that undo does
/// not fight the host's automation of the others.
type Moment = (State, Vec<(Param, f64)>);

/// A parameter's open gesture.
struct Turn {
    param: Param,
    before: f64,
    value: f64,
}

/// It outlives the window, and so does its history.
pub struct Session {
    store: Arc<Store>,
    /// The store's revision that `state` matches.
    revision: Option<u64>,
    state: State,
    /// The state before the drawing gesture that is under way.
    drawing: Option<State>,
    turn: Option<Turn>,
    history: History<Moment>,
    geometry: Geometry,
    /// The memo as it was last read or written.
    memo: Option<String>,
    has_changed: bool,
    /// Why the project's envelopes could not be read.
    pub problem: Option<String>,
    pub notice: Option<Notice>,
}

impl Session {
    pub fn new(store: Arc<Store>) -> Self {
        Self {
            store,
            revision: None,
            state: State {
                document: Document::default(),
                parked: Document::default(),
                preset: None,
                lane: Lane::Amp,
                selection: Selection::new(),
            },
            drawing: None,
            turn: None,
            history: History::default(),
            geometry: Geometry::default(),
            memo: None,
            has_changed: false,
            problem: None,
            notice: None,
        }
    }

    /// Adopts what the host has loaded since the last call, and says whether the drawing changed.
    pub fn sync(&mut self, shell: &dyn Shell) -> bool {
        let text = shell.memo();
        if text != self.memo {
            let memo = Memo::read(text.as_deref());
            (self.geometry, self.state.preset, self.state.parked) =
                (memo.geometry, memo.preset, memo.parked);
            self.memo = text;
        }
        let snapshot = self.store.snapshot();
        if self.revision.replace(snapshot.revision) == Some(snapshot.revision) {
            return false;
        }
        self.problem = snapshot.problem;
        let is_new = snapshot.document != self.state.document;
        if is_new {
            self.state.document = snapshot.document;
            self.state.selection.clear();
            (self.drawing, self.history) = (None, History::default());
        }
        is_new
    }

    /// Whether anything has been edited or selected since the last call.
    pub fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }

    pub fn document(&self) -> &Document {
        &self.state.document
    }

    pub fn lane(&self) -> Lane {
        self.state.lane
    }

    /// The chosen lane's envelope, unless it is off.
    pub fn envelope(&self) -> Option<&Envelope> {
        self.state.document[self.state.lane].as_ref()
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

    /// The host's values, but for the one being turned, which the host may not have taken yet.
    pub fn settings(&self, shell: &dyn Shell) -> Settings {
        let mut settings = shell.settings();
        if let Some(turn) = &self.turn {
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

    pub fn set_geometry(&mut self, shell: &dyn Shell, geometry: Geometry) {
        if geometry != self.geometry {
            self.geometry = geometry;
            self.write_memo(shell);
        }
    }

    /// Says which preset the sound now goes by, after one was saved, renamed or deleted.
    pub fn set_preset(&mut self, shell: &dyn Shell, preset: Option<String>) {
        self.state.preset = preset;
        self.write_memo(shell);
    }

    fn adopt(&mut self, state: State) {
        if state.document != self.state.document {
            self.revision = Some(self.store.edit(state.document.clone()));
            (self.problem, self.notice) = (None, None);
        }
        (self.state, self.has_changed) = (state, true);
    }

    fn write_memo(&mut self, shell: &dyn Shell) {
        let State { preset, parked, .. } = self.state.clone();
        let text = Memo { geometry: self.geometry, preset, parked }.write();
        self.memo = Some(text.clone());
        shell.set_memo(text);
    }
}

/// Hosts notice only parameters, so this one stands in for the drawing.
fn mark_changed(shell: &dyn Shell) {
    shell.change(Param::EditMark, 1.0 - shell.settings()[Param::EditMark]);
}
