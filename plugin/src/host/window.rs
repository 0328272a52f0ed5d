//! The editor in a host's window.

use std::sync::Arc;

use nice_plug::editor::dpi::LogicalSize;
use nice_plug_egui::{
    EguiEditor, EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, RepaintNotifier,
    create_egui_editor,
};

use super::params::HostParams;

pub type Window = EguiEditor<App>;

pub struct App {
    params: Arc<HostParams>,
}

pub fn create(params: Arc<HostParams>, repaint: RepaintNotifier) -> Option<Window> {
    let state = EguiEditorState::from_size(LogicalSize::new(1000.0, 640.0), 1.0);
    create_egui_editor(state, repaint, EguiNiceSettings::new(), App { params })
}

impl NiceEguiApp for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut Frame) {
        ui.label(self.params.product.name());
    }
}
