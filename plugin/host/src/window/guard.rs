//! Keeps a panic in the editor from taking the user's DAW down.

use std::panic::{AssertUnwindSafe, catch_unwind};

use egui::{Align2, Color32, Ui};

#[derive(Default)]
pub struct Guard {
    /// What the last frame's panic said. No frame is tried again until the user asks.
    failure: Option<String>,
}

impl Guard {
    /// Calls `draw`, or shows why it does not. After a panic it calls `let_go`.
    pub fn show(&mut self, ui: &mut Ui, draw: impl FnOnce(&mut Ui), let_go: impl FnOnce()) {
        if ui.input(|input| input.pointer.any_click()) {
            self.failure = None;
        }
        if let Some(cause) = &self.failure {
            let text = format!(
                "The editor met an internal error: {cause}\n\
                 The sound and your project are unaffected. Click to go on."
            );
            let middle = ui.content_rect().center();
            ui.painter().debug_text(middle, Align2::CENTER_CENTER, Color32::WHITE, text);
        } else if let Err(cause) = attempt(|| draw(ui)) {
            self.failure = Some(cause);
            let _ = attempt(let_go);
            ui.request_repaint();
        }
    }
}

/// Turns a panic into what it said.
pub fn attempt<T>(act: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(act)).map_err(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str);
        cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause was given").to_owned()
    })
}

#[cfg(test)]
mod tests {
    use egui::{Area, Context, Event, Id, PointerButton, RawInput};

    use super::*;

    #[test]
    fn a_panic_is_shown_and_the_editor_goes_on_after_a_click() {
        let (context, mut guard) = (Context::default(), Guard::default());
        // Whether the editor was called, whether it had to let go, and whether the cause is shown.
        let mut frame = |events: &[Event], is_broken: bool| {
            let (mut drew, mut let_go) = (false, false);
            let input = RawInput { events: events.to_vec(), ..RawInput::default() };
            let mut output = context.run_ui(input, |ui| {
                let draw = |ui: &mut Ui| {
                    drew = true;
                    // In a popup, and with egui's own lock held.
                    Area::new(Id::NULL).show(ui.ctx(), |ui| {
                        ui.memory_mut(|_| assert!(!is_broken, "point 7 is missing"));
                    });
                };
                guard.show(ui, draw, || {
                    let_go = true;
                    panic!("letting go fails too");
                });
            });
            output.textures_delta.clear();
            (drew, let_go, format!("{:?}", output.shapes).contains("point 7 is missing"))
        };
        let click = [true, false].map(|pressed| Event::PointerButton {
            pos: Default::default(),
            button: PointerButton::Primary,
            pressed,
            modifiers: Default::default(),
        });

        assert_eq!(frame(&[], true), (true, true, false));
        assert_eq!(frame(&[], false), (false, false, true));
        assert_eq!(frame(&click, false), (true, false, false));
    }
}
