//! On Windows and macOS the framework itself passes keys on, resizes and closes. See `x11`.

use egui::Vec2;
use nice_plug::editor::HostMethods;
use nice_plug_egui::baseview::WindowContext;
use stickpoint_editor::KeyUse;

use super::Spawned;

pub type Handle = nice_plug_egui::EguiEditorHandle;

pub struct Platform;

pub fn spawn(
    host: Option<HostMethods>,
    open: impl FnOnce(Option<HostMethods>, Platform) -> Spawned<Handle>,
) -> Spawned<Handle> {
    open(host, Platform)
}

impl Platform {
    pub fn opened(&mut self, _: &WindowContext) {}

    pub fn forward_keys(&mut self, _: KeyUse) {}

    pub fn request_size(&self, _: Vec2) -> bool {
        false
    }
}
