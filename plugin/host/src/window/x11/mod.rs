//! What the framework leaves undone on X11. `native.rs` stands in for this on other systems.

mod memory;
mod resizing;

use egui::Vec2;
use nice_plug::editor::HostMethods;
use nice_plug::editor::dpi::PhysicalSize;
use nice_plug_egui::EguiEditorHandle;

pub use self::resizing::Handle;
use self::resizing::{Relay, Requester};
use super::Spawned;

/// What `Xft.dpi` is at 100 %.
const USUAL_DPI: f64 = 96.0;

/// Lives on the window's thread.
pub struct Platform {
    requester: Option<Requester>,
}

pub fn spawn(
    host: Option<HostMethods>,
    open: impl FnOnce(Option<HostMethods>, Platform) -> Spawned<EguiEditorHandle>,
) -> Spawned<Handle> {
    let relay = host.map(Relay::new);
    let requester = relay.as_ref().map(|relay| relay.requester.clone());
    let editor = open(relay.as_ref().map(Relay::share), Platform { requester })?;
    memory::keep_opengl_loaded();
    Ok(resizing::attach(editor, relay))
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
