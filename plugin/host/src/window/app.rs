//! One opening of the window, from its first frame to its closing.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering;

use egui::{Align2, Color32, Context, Ui};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{Frame, Key, KeyCapture, NiceEguiApp};
use stickpoint_editor::KeyUse;

use super::connection::Connection;
use super::lock;

pub struct App {
    connection: Connection,
    scale: f32,
    /// What the last frame's panic said. No frame is tried again until the user asks.
    failure: Option<String>,
}

impl App {
    pub fn new(connection: Connection, scale: f32) -> Self {
        Self { connection, scale, failure: None }
    }

    fn draw(&mut self, ui: &mut Ui, frame: &mut Frame) {
        self.note_screen_scale(frame);
        let mut editor = lock(&self.connection.shared.editor);
        editor.show(ui, &self.connection);
        let key_use = editor.key_use(ui.ctx());
        frame.set_key_capture(capture(&key_use, ui.input(|input| input.modifiers.command)));
        self.connection.platform.forward_keys(key_use);
    }

    fn note_screen_scale(&self, frame: &Frame) {
        let scale = frame.baseview_window().scale_factor() as f32;
        self.connection.shared.screen_scale.store(scale, Ordering::Relaxed);
    }

    fn close(&self) {
        let close = || lock(&self.connection.shared.editor).close(&self.connection);
        let _ = catch_unwind(AssertUnwindSafe(close));
    }
}

impl NiceEguiApp for App {
    fn build(&mut self, _: Context, _: GuiContext, frame: &mut Frame) -> Result<(), HandlerError> {
        frame.set_key_capture(KeyCapture::IgnoreAll);
        self.note_screen_scale(frame);
        self.connection.platform.opened(frame.baseview_window());
        Ok(())
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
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
        // The framework catches nothing, and a panic here would take the user's DAW down.
        } else if let Err(panic) = catch_unwind(AssertUnwindSafe(|| self.draw(ui, frame))) {
            let cause = panic.downcast_ref::<String>().map(String::as_str);
            let cause = cause.or(panic.downcast_ref::<&str>().copied());
            self.failure = Some(cause.unwrap_or("no cause was given").to_owned());
            self.close();
            frame.set_key_capture(KeyCapture::IgnoreAll);
            ui.request_repaint();
        }
    }

    fn resized(&mut self, size: WindowSize) {
        // Its scale factor includes the editor's own scale, of which the host knows nothing.
        let screen_scale = size.scale_factor / f64::from(self.scale);
        let native = NativeSize::from_size(size.physical.into(), screen_scale);
        *lock(&self.connection.shared.open_size) = Some(native);
    }

    fn zoom_factor_changed(&mut self, scale: f32) {
        self.scale = scale;
    }
}

// The framework never calls `editor_closed`, but the window drops its app.
impl Drop for App {
    fn drop(&mut self) {
        *lock(&self.connection.shared.open_size) = None;
        self.close();
    }
}

/// The framework's list knows no modifiers, so it follows the command key from frame to frame.
fn capture(key_use: &KeyUse, is_command_down: bool) -> KeyCapture {
    let KeyUse::Only { plain, with_command } = key_use else { return KeyCapture::CaptureAll };
    let translate = |key: &egui::Key| match key.name() {
        letter if letter.len() == 1 => Some(Key::Character(letter.to_lowercase())),
        arrow @ ("Left" | "Right" | "Up" | "Down") => format!("Arrow{arrow}").parse().ok(),
        name => name.parse().ok(),
    };
    let keys = if is_command_down { with_command } else { plain };
    KeyCapture::CaptureKeys(keys.iter().filter_map(translate).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_keys_in_use_are_taken_from_the_host() {
        let key_use = KeyUse::Only {
            plain: vec![egui::Key::ArrowLeft, egui::Key::Delete],
            with_command: vec![egui::Key::Z],
        };
        let keys = |names: &[&str]| names.iter().map(|name| name.parse().unwrap()).collect();
        assert_eq!(
            capture(&key_use, false),
            KeyCapture::CaptureKeys(keys(&["ArrowLeft", "Delete"]))
        );
        assert_eq!(capture(&key_use, true), KeyCapture::CaptureKeys(keys(&["z"])));
        assert_eq!(capture(&KeyUse::All, false), KeyCapture::CaptureAll);
    }
}
