//! Changes that last for as long as a drag, on the drawing or on a parameter.

use stickpoint_sound::Param;

use super::{Notice, Session, State, Turn, mark_changed};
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
                state.document[state.lane] = Some(envelope);
                self.drawing.get_or_insert_with(|| self.state.clone());
                self.adopt(state);
            }
            Err(problem) => self.notice = Some(Notice::Problem(problem)),
        }
    }

    /// Ends whatever gesture is open, as one step.
    pub fn finish(&mut self, shell: &dyn Shell) {
        if let Some(before) = self.drawing.take()
            && before.document != self.state.document
        {
            self.history.record((before, Vec::new()), (self.state.clone(), Vec::new()));
            mark_changed(shell);
        }
        if let Some(Turn { param, before, value }) = self.turn.take() {
            shell.end(param);
            self.has_changed = true;
            if value != before {
                let moment = |value: f64| (self.state.clone(), vec![(param, value)]);
                self.history.record(moment(before), moment(value));
            }
        }
    }

    pub fn cancel(&mut self) {
        if let Some(before) = self.drawing.take() {
            self.adopt(before);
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

    /// Sets a parameter as part of a gesture, which opens if need be and ends with [`Self::finish`].
    pub fn turn(&mut self, shell: &dyn Shell, param: Param, value: f64) {
        if self.turn.as_ref().is_none_or(|turn| turn.param != param) {
            self.finish(shell);
            let before = shell.settings()[param];
            shell.begin(param);
            self.turn = Some(Turn { param, before, value: before });
        }
        let value = param.spec().clamp(value);
        if let Some(turn) = self.turn.as_mut().filter(|turn| turn.value != value) {
            turn.value = value;
            shell.set(param, value);
        }
    }

    pub fn is_turning(&self) -> bool {
        self.turn.is_some()
    }
}
