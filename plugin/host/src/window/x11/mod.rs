//! What the framework leaves undone on X11. `native.rs` stands in for this on other systems.

mod closing;
mod frames;
mod keys;
mod resizing;

use egui::Vec2;
use nice_plug::editor::HostMethods;
use nice_plug::editor::dpi::PhysicalSize;
use nice_plug_egui::EguiEditorHandle;
use nice_plug_egui::baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use stickpoint_editor::KeyUse;

pub use self::resizing::Handle;
use self::resizing::{Relay, Requester};
use super::Spawned;

/// Lives on the window's thread.
pub struct Platform {
    closing: Option<closing::Token>,
    keys: Option<keys::Forwarder>,
    requester: Option<Requester>,
}

pub fn spawn(
    host: Option<HostMethods>,
    open: impl FnOnce(Option<HostMethods>, Platform) -> Spawned<EguiEditorHandle>,
) -> Spawned<Handle> {
    let relay = host.map(Relay::new);
    let (host, token) = closing::wait_on_close(relay.as_ref().map(Relay::share));
    let requester = relay.as_ref().map(|relay| relay.requester.clone());
    let editor = open(host, Platform { closing: Some(token), keys: None, requester })?;
    Ok(resizing::attach(editor, relay))
}

impl Platform {
    pub fn opened(&mut self, window: &WindowContext) {
        frames::listen_from_the_start(window);
        self.keys = keys::Forwarder::new(window);
        closing::keep_opengl_loaded();
        self.closing.take().inspect(|token| token.hold_until_thread_ends());
    }

    pub fn forward_keys(&mut self, key_use: KeyUse) {
        if let Some(keys) = &mut self.keys {
            keys.forward(key_use);
        }
    }

    /// Says whether the host was asked. If not, the window must resize itself.
    pub fn request_size(&self, pixels: Vec2) -> bool {
        let size = PhysicalSize::new(pixels.x, pixels.y);
        self.requester.as_ref().inspect(|requester| requester.request(size)).is_some()
    }
}

fn window_id(window: &WindowContext) -> Option<u32> {
    match window.window_handle().ok()?.as_raw() {
        RawWindowHandle::Xlib(handle) => handle.window.try_into().ok(),
        RawWindowHandle::Xcb(handle) => Some(handle.window.get()),
        _ => None,
    }
}
