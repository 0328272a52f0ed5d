//! Changes that happen at once, and undoing any change.

use envelope_core::Envelope;

use super::{Moment, Session, State, mark_changed};
use crate::document::{Document, Lane};
use crate::editor::Host;
use crate::editor::model::Selection;
use crate::params::Param;

impl Session {
    /// Gives the chosen lane a new envelope, and switches it on.
    pub fn replace(&mut self, host: &dyn Host, envelope: Envelope) {
        let mut state = State { selection: Selection::new(), ..self.state.clone() };
        (state.document[state.lane], state.parked[state.lane]) = (Some(envelope), None);
        self.step(host, state, &[]);
    }

    /// Switches the chosen lane off, or on with the drawing that it had, or else with `fresh`.
    pub fn switch_lane(&mut self, host: &dyn Host, fresh: Option<Envelope>) {
        let mut state = State { selection: Selection::new(), ..self.state.clone() };
        let (playing, parked) = (&mut state.document[state.lane], &mut state.parked[state.lane]);
        (*playing, *parked) = match playing.take() {
            Some(envelope) => (None, Some(envelope)),
            None => (parked.take().or(fresh), None),
        };
        self.step(host, state, &[]);
    }

    /// Takes a whole sound as one step.
    pub fn load(
        &mut self,
        host: &dyn Host,
        preset: Option<String>,
        document: Document,
        values: &[(Param, f64)],
    ) {
        let is_on = |lane: &Lane| document[*lane].is_some();
        let lane = [self.state.lane].into_iter().chain(Lane::ALL).find(is_on).unwrap_or(Lane::Amp);
        let (parked, selection) = (Document::default(), Selection::new());
        self.step(host, State { document, parked, preset, lane, selection }, values);
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self, host: &dyn Host) {
        self.finish(host);
        if let Some(moment) = self.history.undo().cloned() {
            self.enter(host, moment);
        }
    }

    pub fn redo(&mut self, host: &dyn Host) {
        self.finish(host);
        if let Some(moment) = self.history.redo().cloned() {
            self.enter(host, moment);
        }
    }

    fn step(&mut self, host: &dyn Host, state: State, values: &[(Param, f64)]) {
        self.finish(host);
        let settings = host.settings();
        let before = values.iter().map(|&(param, _)| (param, settings[param])).collect();
        let after = (state, values.to_vec());
        self.history.record((self.state.clone(), before), after.clone());
        // A drawing that could not be read gives way even to one that equals the default.
        if self.problem.take().is_some() {
            self.revision = Some(self.store.edit(after.0.document.clone()));
        }
        self.enter(host, after);
    }

    fn enter(&mut self, host: &dyn Host, (state, values): Moment) {
        let is_noted = (&state.preset, &state.parked) == (&self.state.preset, &self.state.parked);
        let is_drawn = state.document == self.state.document;
        self.adopt(state);
        let settings = host.settings();
        for (param, value) in values.into_iter().filter(|&(param, value)| settings[param] != value)
        {
            host.change(param, value);
        }
        if !is_noted {
            self.write_memo(host);
        }
        if !(is_noted && is_drawn) {
            mark_changed(host);
        }
    }
}
