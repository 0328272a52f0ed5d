//! On Windows and macOS the framework itself asks the host for a new size. See `x11`.

use egui::Vec2;
use nice_plug::editor::HostMethods;

use super::Spawned;

pub type Handle = nice_plug_egui::EguiEditorHandle;

pub struct Platform;

pub fn spawn(
    host: Option<HostMethods>,
    open: impl FnOnce(Option<HostMethods>, Platform) -> Spawned<Handle>,
) -> Spawned<Handle> {
    open(host, Platform)
}

/// The main screen's scale, or 1 in a host that leaves scaling to Windows. A window on another
/// screen asks for its own size when it is shown.
#[cfg(windows)]
pub fn screen_scale() -> Option<f64> {
    const USER_DEFAULT_SCREEN_DPI: u32 = 96;
    // SAFETY: that is its signature, and it has no preconditions.
    #[link(name = "user32")]
    unsafe extern "system" {
        safe fn GetDpiForSystem() -> u32;
    }
    Some(f64::from(GetDpiForSystem()) / f64::from(USER_DEFAULT_SCREEN_DPI))
}

/// Sizes are in points on macOS.
#[cfg(not(windows))]
pub fn screen_scale() -> Option<f64> {
    None
}

impl Platform {
    pub fn request_size(&self, _: Vec2) -> bool {
        false
    }
}
