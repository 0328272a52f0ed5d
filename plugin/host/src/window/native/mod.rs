//! On Windows and macOS the framework itself asks the host for a new size. See `x11`.

#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(windows), path = "macos.rs")]
mod system;

use egui::Vec2;
use nice_plug::editor::HostMethods;
use nice_plug_egui::baseview;

pub use self::system::{Notice, screen_scale};

pub const OPENS_OUTSIDE_THE_HOST: bool = false;

pub struct Services;

pub struct Platform;

impl Services {
    pub fn new(host: Option<HostMethods>) -> (Self, Option<HostMethods>, Platform) {
        (Self, host, Platform)
    }

    pub fn take_turn(&self, _: &baseview::Window) {}
}

impl Platform {
    pub fn request_size(&self, _: Vec2) -> bool {
        false
    }
}
