//! One opening of the window, from its first frame to its closing.

use egui::accesskit::Action;
use egui::{Context, Event, Id, Role, Ui};
use nice_plug::context::gui::GuiContext;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{Frame, NiceEguiApp};

use super::connection::Connection;
use super::guard::{self, Guard};
use super::reader::Reader;
use super::{keys, lock};

/// What a screen reader says in place of the guard's picture.
const FAILURE: &str = "The editor met an internal error. The sound and your project are \
                       unaffected. Close it and open it again to go on.";

pub struct App {
    connection: Connection,
    /// The editor's own scale, of which the host knows nothing.
    scale: f32,
    guard: Guard,
    reader: Option<Reader>,
}

impl App {
    pub fn new(connection: Connection, scale: f32) -> Self {
        Self { connection, scale, guard: Guard::default(), reader: None }
    }
}

impl NiceEguiApp for App {
    fn build(
        &mut self,
        egui: Context,
        _: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        let size = frame.baseview_window().size();
        lock(&self.connection.shared.screen).opened(size.physical.into(), size.scale_factor);
        if cfg!(target_os = "macos") {
            egui.add_plugin(super::trackpad::Trackpad);
        }
        let title = self.connection.shared.params.product.name();
        self.reader = Some(Reader::attach(&egui, frame.baseview_window(), title));
        Ok(())
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        let window = frame.baseview_window();
        if ui.input(|input| input.events.iter().any(asks_for_keyboard)) && !window.has_focus() {
            let _ = window.focus();
        }
        let (connection, mut is_drawn) = (&self.connection, false);
        let draw = |ui: &mut Ui| {
            let mut editor = lock(&connection.shared.editor);
            editor.show(ui, connection);
            keys::claim(ui.ctx(), editor.key_use(ui.ctx()));
            is_drawn = true;
        };
        keys::leave_all_to_host(ui.ctx());
        self.guard.show(ui, draw, || close(connection));
        if !is_drawn {
            ui.accesskit_node_builder(Id::unique("failure"), |node| {
                node.set_role(Role::Alert);
                node.set_label(FAILURE);
            });
        }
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

/// A screen reader's click brings the keyboard along, as the mouse's does.
fn asks_for_keyboard(event: &Event) -> bool {
    matches!(event, Event::AccessKitActionRequest(it) if matches!(it.action, Action::Focus | Action::Click))
}

fn close(connection: &Connection) {
    lock(&connection.shared.editor).close(connection);
}
