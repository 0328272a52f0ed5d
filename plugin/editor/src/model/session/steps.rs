//! Changes that happen at once, and undoing any change.

use stickpoint_sound::{Document, Param, Product};

use super::slots::lane_near;
use super::{Change, Moment, Session, State};
use crate::Shell;

impl Session {
    /// Changes any lanes and parameters as one step.
    pub fn change(&mut self, shell: &dyn Shell, change: impl FnOnce(&mut Change)) {
        self.finish(shell);
        let (state, values) = self.changed(shell, change);
        let is_same = state.document == self.state.document
            && state.notes() == self.state.notes()
            && state.recordings == self.state.recordings;
        if is_same && values.is_empty() {
            self.adopt(state);
        } else {
            self.step(shell, state, &values);
        }
    }

    /// Switches the chosen lane off, or on with the drawing that it had, or else with a first one.
    pub fn switch_lane(&mut self, shell: &dyn Shell) {
        self.change(shell, |change| {
            if change.envelope().is_some() {
                return change.park(change.lane);
            }
            let parked = change.parked[change.slot][change.lane].take();
            *change.envelope() = parked.or_else(|| change.first_drawing());
            change.keep_running(change.slot, change.lane);
        });
    }

    /// Takes a whole sound as one step.
    pub fn load(
        &mut self,
        shell: &dyn Shell,
        preset: Option<String>,
        document: Document,
        values: &[(Param, f64)],
    ) {
        let mut settings = shell.settings();
        values.iter().for_each(|&(param, value)| settings.set(param, value));
        let slot = settings.slot(Param::Slot);
        // Where only cues are heard, the first is shown.
        let first = document.cues.as_slice().first().filter(|_| !document[slot].is_drawn());
        let first = first.filter(|_| self.product == Product::Effect);
        let (slot, cue) = first.map_or((slot, None), |cue| (cue.slot(), Some(0)));
        let lane = lane_near(&document[slot], self.state.lane);
        let (parked, recordings, selection) = Default::default();
        let state = State {
            document,
            parked,
            recordings,
            preset,
            morphs: false,
            slot,
            cue,
            lane,
            selection,
        };
        // A drawing that could not be read gives way even to one that equals the default.
        if self.problem.take().is_some() {
            self.revision = Some(self.store.edit(state.document.clone()));
        }
        self.step(shell, state, values);
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self, shell: &dyn Shell) {
        self.finish(shell);
        if let Some(moment) = self.history.undo().cloned() {
            self.enter(shell, moment);
        }
    }

    pub fn redo(&mut self, shell: &dyn Shell) {
        self.finish(shell);
        if let Some(moment) = self.history.redo().cloned() {
            self.enter(shell, moment);
        }
    }

    fn step(&mut self, shell: &dyn Shell, state: State, values: &[(Param, f64)]) {
        self.finish(shell);
        let settings = shell.settings();
        let before = values.iter().map(|&(param, _)| (param, settings[param])).collect();
        let after = (state, values.to_vec());
        self.history.record((self.state.clone(), before), after.clone());
        self.enter(shell, after);
    }

    fn enter(&mut self, shell: &dyn Shell, (state, values): Moment) {
        let before = self.state.clone();
        self.adopt(state);
        let settings = shell.settings();
        for (param, value) in values.into_iter().filter(|&(param, value)| settings[param] != value)
        {
            shell.change(param, value);
        }
        self.followed = shell.settings().slot(Param::Slot);
        self.report(shell, &before);
    }
}
