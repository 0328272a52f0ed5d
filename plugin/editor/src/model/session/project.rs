//! Keeps the session and the host's project in step, whichever of them changes.

use stickpoint_sound::Document;

use super::{Session, State};
use crate::Shell;
use crate::model::history::History;
use crate::model::{Geometry, Memo, Tools};

impl Session {
    /// Adopts what the host has loaded or chosen since the last call, and says whether that puts
    /// another drawing on the canvas.
    pub fn sync(&mut self, shell: &dyn Shell) -> bool {
        let text = shell.memo();
        if text != self.memo {
            let Memo { geometry, tools, preset, parked, morphs } = Memo::read(text.as_deref());
            (self.geometry, self.tools, self.memo) = (geometry, tools, text);
            (self.state.preset, self.state.parked, self.state.morphs) = (preset, parked, morphs);
        }
        self.sync_document(shell) | self.follow_slots(&shell.settings())
    }

    pub fn set_geometry(&mut self, shell: &dyn Shell, geometry: Geometry) {
        if geometry != self.geometry {
            self.geometry = geometry;
            self.write_memo(shell);
        }
    }

    pub fn set_tools(&mut self, shell: &dyn Shell, tools: Tools) {
        if tools != self.tools {
            (self.tools, self.has_changed) = (tools, true);
            self.write_memo(shell);
        }
    }

    /// Says which preset the sound now goes by, after one was saved, renamed or deleted.
    pub fn set_preset(&mut self, shell: &dyn Shell, preset: Option<String>) {
        self.state.preset = preset;
        self.write_memo(shell);
    }

    fn sync_document(&mut self, shell: &dyn Shell) -> bool {
        let snapshot = self.store.snapshot();
        if self.revision.replace(snapshot.revision) == Some(snapshot.revision) {
            return false;
        }
        self.problem = snapshot.problem;
        let is_new = snapshot.document != self.state.document;
        if is_new {
            self.let_go(shell);
            self.state.document = snapshot.document;
            self.state.recordings = Default::default();
            self.state.selection.clear();
            if self.cue().is_some() {
                (self.state, _) = self.changed(shell, |change| change.choose_cue(None));
            }
            self.history = History::default();
        }
        is_new
    }

    /// Lets the project know of whatever it stores that differs from `before`, and says whether
    /// anything does.
    pub(super) fn report(&mut self, shell: &dyn Shell, before: &State) -> bool {
        let is_noted = before.notes() == self.state.notes();
        if !is_noted {
            self.write_memo(shell);
        }
        let differs = !is_noted || before.document != self.state.document;
        if differs {
            shell.mark_changed();
        }
        differs
    }

    fn write_memo(&mut self, shell: &dyn Shell) {
        let State { preset, parked, morphs, .. } = self.state.clone();
        let (geometry, tools) = (self.geometry, self.tools);
        let text = Memo { geometry, tools, preset, parked, morphs }.write();
        self.memo = Some(text.clone());
        shell.set_memo(text);
    }
}

impl State {
    /// What the memo keeps of it.
    pub(super) fn notes(&self) -> (&Option<String>, &Document, bool) {
        (&self.preset, &self.parked, self.morphs)
    }
}
