//! Changes that happen at once, and undoing any change.

use envelope_core::Envelope;
use stickpoint_sound::{Document, Lane, Param};

use super::{Moment, Session, State, mark_changed};
use crate::Shell;
use crate::model::Selection;

impl Session {
    /// Gives the chosen lane a new envelope, and switches it on.
    pub fn replace(&mut self, shell: &dyn Shell, envelope: Envelope) {
        let mut state = State { selection: Selection::new(), ..self.state.clone() };
        (state.document[state.lane], state.parked[state.lane]) = (Some(envelope), None);
        self.step(shell, state, &[]);
    }

    /// Switches the chosen lane off, or on with the drawing that it had, or else with `fresh`.
    pub fn switch_lane(&mut self, shell: &dyn Shell, fresh: Option<Envelope>) {
        let mut state = State { selection: Selection::new(), ..self.state.clone() };
        let (playing, parked) = (&mut state.document[state.lane], &mut state.parked[state.lane]);
        (*playing, *parked) = match playing.take() {
            Some(envelope) => (None, Some(envelope)),
            None => (parked.take().or(fresh), None),
        };
        self.step(shell, state, &[]);
    }

    /// Takes a whole sound as one step.
    pub fn load(
        &mut self,
        shell: &dyn Shell,
        preset: Option<String>,
        document: Document,
        values: &[(Param, f64)],
    ) {
        let is_on = |lane: &Lane| document[*lane].is_some();
        let lane = [self.state.lane].into_iter().chain(Lane::ALL).find(is_on).unwrap_or(Lane::Amp);
        let (parked, selection) = (Document::default(), Selection::new());
        self.step(shell, State { document, parked, preset, lane, selection }, values);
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
        // A drawing that could not be read gives way even to one that equals the default.
        if self.problem.take().is_some() {
            self.revision = Some(self.store.edit(after.0.document.clone()));
        }
        self.enter(shell, after);
    }

    fn enter(&mut self, shell: &dyn Shell, (state, values): Moment) {
        let is_noted = (&state.preset, &state.parked) == (&self.state.preset, &self.state.parked);
        let is_drawn = state.document == self.state.document;
        self.adopt(state);
        let settings = shell.settings();
        for (param, value) in values.into_iter().filter(|&(param, value)| settings[param] != value)
        {
            shell.change(param, value);
        }
        if !is_noted {
            self.write_memo(shell);
        }
        if !(is_noted && is_drawn) {
            mark_changed(shell);
        }
    }
}
