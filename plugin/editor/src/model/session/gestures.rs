//! Changes that last for as long as a drag, on the drawing, on parameters or on both.

use stickpoint_sound::Param;

use super::{Change, Gesture, Notice, Session, State, Turn};
use crate::Shell;
use crate::model::Draft;

impl Session {
    pub fn draft(&self) -> Option<Draft> {
        Some(Draft::new(self.envelope()?, &self.state.selection))
    }

    /// Plays `draft` at once, as part of a gesture that [`Self::finish`] or [`Self::cancel`] ends.
    pub fn preview(&mut self, draft: &Draft) {
        match draft.finish() {
            Ok((envelope, selection)) => {
                let mut state = State { selection, ..self.state.clone() };
                state.document[state.slot][state.lane] = Some(envelope);
                self.open(None);
                self.adopt(state);
            }
            Err(problem) => self.notice = Some(Notice::Problem(problem)),
        }
    }

    /// As [`Self::preview`], for any lanes and parameters.
    pub fn preview_change(&mut self, shell: &dyn Shell, change: impl FnOnce(&mut Change)) {
        let (state, values) = self.changed(shell, change);
        let gesture = self.open(None);
        values.into_iter().for_each(|(param, value)| gesture.turn(shell, param, value));
        self.adopt(state);
    }

    /// Sets a parameter as part of a gesture, which opens if need be and ends with [`Self::finish`].
    pub fn turn(&mut self, shell: &dyn Shell, param: Param, value: f64) {
        if self.gesture.as_ref().is_some_and(|gesture| gesture.knob != Some(param)) {
            self.finish(shell);
        }
        let open = self.opened(shell);
        if !open.owns(open.slot, param) && !open.claims(open.slot, param) {
            return self.open(Some(param)).turn(shell, param, value);
        }
        if self.settings(shell)[param] != param.spec().clamp(value) {
            self.preview_change(shell, |change| change.set(param, value));
        }
        self.open(Some(param));
    }

    pub fn is_turning(&self) -> bool {
        self.gesture.as_ref().is_some_and(|gesture| gesture.knob.is_some())
    }

    /// Ends whatever gesture is open, as one step.
    pub fn finish(&mut self, shell: &dyn Shell) {
        let Some(Gesture { before, mut turns, .. }) = self.let_go(shell) else { return };
        turns.retain(|turn| turn.value != turn.before);
        if self.report(shell, &before) || !turns.is_empty() {
            let (old, new) = turns
                .iter()
                .map(|turn| ((turn.param, turn.before), (turn.param, turn.value)))
                .unzip();
            self.history.record((before, old), (self.state.clone(), new));
        }
    }

    /// Takes back whatever gesture is open.
    pub fn cancel(&mut self, shell: &dyn Shell) {
        for turn in self.gesture.iter().flat_map(|gesture| &gesture.turns) {
            shell.set(turn.param, turn.before);
        }
        if let Some(gesture) = self.let_go(shell) {
            self.adopt(gesture.before);
        }
    }

    /// A whole gesture on the chosen lane.
    pub fn edit(&mut self, shell: &dyn Shell, change: impl FnOnce(&mut Draft)) {
        self.finish(shell);
        if let Some(mut draft) = self.draft() {
            change(&mut draft);
            self.preview(&draft);
            self.finish(shell);
        }
    }

    /// Closes the open gesture with the host, and leaves the rest to the caller.
    pub(super) fn let_go(&mut self, shell: &dyn Shell) -> Option<Gesture> {
        let gesture = self.gesture.take()?;
        gesture.turns.iter().for_each(|turn| shell.end(turn.param));
        self.has_changed = true;
        Some(gesture)
    }

    fn open(&mut self, knob: Option<Param>) -> &mut Gesture {
        let start = || Gesture { before: self.state.clone(), turns: Vec::new(), knob };
        let gesture = self.gesture.get_or_insert_with(start);
        gesture.knob = knob;
        gesture
    }
}

impl Gesture {
    fn turn(&mut self, shell: &dyn Shell, param: Param, value: f64) {
        if self.turns.iter().all(|turn| turn.param != param) {
            let before = shell.settings()[param];
            shell.begin(param);
            self.turns.push(Turn { param, before, value: before });
        }
        let value = param.spec().clamp(value);
        if let Some(turn) = self.turns.iter_mut().find(|t| t.param == param && t.value != value) {
            turn.value = value;
            shell.set(param, value);
        }
    }
}
