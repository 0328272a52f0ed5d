//! A confirmation before something is lost or loud, or the reason why something failed.

use egui::{Align2, Role, Sense, Ui, WidgetInfo, vec2};

use super::Outcome;
use crate::layout::Cut;
use crate::theme::{self, GAP};
use crate::widgets::{Button, modal, paragraph};

pub struct Question {
    text: String,
    /// The word for going ahead, and what that does.
    action: Option<(&'static str, Box<Outcome>)>,
}

impl Question {
    pub fn confirm(text: String, verb: &'static str, outcome: Outcome) -> Self {
        Self { text, action: Some((verb, Box::new(outcome))) }
    }

    pub fn problem(text: String) -> Self {
        Self { text, action: None }
    }

    pub fn show(&mut self, ui: &Ui) -> Option<Outcome> {
        let (title, refusal) = if self.action.is_some() {
            ("Are you sure?", "Cancel")
        } else {
            ("That did not work", "OK")
        };
        let (mut is_confirmed, mut is_refused) = (false, false);
        let is_dismissed = modal::show(ui, title, vec2(440.0, 150.0), |ui, mut rect| {
            let mut row = rect.cut_bottom(28.0);
            paragraph(ui, rect, Align2::LEFT_TOP, &self.text, theme::TEXT);
            let response = ui.interact(rect, ui.scope_id().with("text"), Sense::HOVER);
            response.widget_info(|| WidgetInfo::labeled(Role::Alert, true, &self.text));
            if let Some((verb, _)) = self.action {
                let button = Button::new(verb).accent(true, theme::WARNING);
                is_confirmed = button.show(ui, row.cut_right(90.0)).clicked();
                row.cut_right(GAP);
            }
            is_refused = Button::new(refusal).show(ui, row.cut_right(90.0)).clicked();
        });
        let outcome = self.action.take_if(|_| is_confirmed).map(|(_, outcome)| *outcome);
        outcome.or((is_refused || is_dismissed).then_some(Outcome::Dismissed))
    }
}
