//! One opening of the window, from its first frame to its closing.

use egui::{Context, Ui};
use nice_plug::context::gui::GuiContext;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{Frame, NiceEguiApp};

use super::connection::Connection;
use super::guard::{self, Guard};
use super::{keys, lock};

pub struct App {
    connection: Connection,
    /// The editor's own scale, of which the host knows nothing.
    scale: f32,
    guard: Guard,
}

impl App {
    pub fn new(connection: Connection, scale: f32) -> Self {
        Self { connection, scale, guard: Guard::default() }
    }
}

impl NiceEguiApp for App {
    fn build(&mut self, _: Context, _: GuiContext, frame: &mut Frame) -> Result<(), HandlerError> {
        let size = frame.baseview_window().size();
        lock(&self.connection.shared.screen).opened(size.physical.into(), size.scale_factor);
        Ok(())
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut Frame) {
        let connection = &self.connection;
        let draw = |ui: &mut Ui| {
            let mut editor = lock(&connection.shared.editor);
            editor.show(ui, connection);
            keys::claim(ui.ctx(), editor.key_use(ui.ctx()));
        };
        keys::leave_all_to_host(ui.ctx());
        self.guard.show(ui, draw, || close(connection));
    }

    fn resized(&mut self, size: WindowSize) {
        let screen_scale = size.scale_factor / f64::from(self.scale);
        lock(&self.connection.shared.screen).opened(size.physical.into(), screen_scale);
    }

    fn zoom_factor_changed(&mut self, scale: f32) {
        self.scale = scale;
    }
}

// The framework never calls `editor_closed`, but the window drops its app.
impl Drop for App {
    fn drop(&mut self) {
        lock(&self.connection.shared.screen).closed();
        let _ = guard::attempt(|| close(&self.connection));
    }
}

fn close(connection: &Connection) {
    lock(&connection.shared.editor).close(connection);
}
