//! Lets the window draw when a repaint was asked for before the host showed it.
//!
//! The framework asks the server for one frame event at a time, but listens for them only once the
//! window is shown. An earlier request would never be answered, and the window would stay blank.

use nice_plug_egui::baseview::WindowContext;
use raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use x11rb::connection::Connection;
use x11rb::protocol::present::{ConnectionExt, EventMask};
use x11rb::xcb_ffi::XCBConnection;

/// Subscribes the framework's own connection. `None` if the server has no such events.
pub fn listen_from_the_start(window: &WindowContext) -> Option<()> {
    let platform = window.platform_handle();
    let RawDisplayHandle::Xcb(display) = platform.display_handle().ok()?.as_raw() else {
        return None;
    };
    // SAFETY: `platform` keeps the connection open, and with `false` this wrapper does not close it.
    let connection =
        unsafe { XCBConnection::from_raw_xcb_connection(display.connection?.as_ptr(), false) }
            .ok()?;
    let (id, window) = (connection.generate_id().ok()?, super::window_id(window)?);
    connection.present_select_input(id, window, EventMask::COMPLETE_NOTIFY).ok()?.check().ok()
}
