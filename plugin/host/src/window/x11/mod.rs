//! What the framework leaves undone on X11. `native` stands in for this on other systems.

mod memory;
mod notice;
mod resizing;

use egui::Vec2;
use nice_plug::editor::HostMethods;
use nice_plug::editor::dpi::PhysicalSize;
use nice_plug_egui::baseview;

use self::memory::Trim;
pub use self::notice::Notice;
use self::resizing::{Relay, Requester};

/// The window gets its parent only once OpenGL works. A JUCE host adopts any child that appears in
/// its window, and dies of an X error if that is gone again.
pub const OPENS_OUTSIDE_THE_HOST: bool = true;

/// What `Xft.dpi` is at 100 %.
const USUAL_DPI: f64 = 96.0;

/// Lives on the window's thread.
pub struct Platform {
    requester: Option<Requester>,
}

/// Lives on the main thread, and outlasts the window.
pub struct Services {
    relay: Option<Relay>,
    _trim: Trim,
}

impl Services {
    /// Also returns the host's methods again, for the framework.
    pub fn new(host: Option<HostMethods>) -> (Self, Option<HostMethods>, Platform) {
        memory::keep_opengl_loaded();
        let relay = host.map(Relay::new);
        let requester = relay.as_ref().map(|relay| relay.requester.clone());
        let host = relay.as_ref().map(Relay::share);
        (Self { relay, _trim: Trim }, host, Platform { requester })
    }

    pub fn take_turn(&self, window: &baseview::Window) {
        self.relay.as_ref().inspect(|relay| relay.pass_request_on(window));
    }
}

/// The scale that a window is going to have, if the desktop sets one.
pub fn screen_scale() -> Option<f64> {
    let (connection, _) = x11rb::connect(None).ok()?;
    let resources = x11rb::resource_manager::new_from_default(&connection).ok()?;
    let dpi: u32 = resources.get_value("Xft.dpi", "").ok()??;
    Some(f64::from(dpi) / USUAL_DPI)
}

impl Platform {
    /// Says whether the host was asked. If not, the window must resize itself.
    pub fn request_size(&self, pixels: Vec2) -> bool {
        let size = PhysicalSize::new(pixels.x, pixels.y);
        self.requester.as_ref().inspect(|requester| requester.request(size)).is_some()
    }
}
