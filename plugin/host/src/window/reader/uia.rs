//! Windows: UI Automation, answered by the window's own procedure.

use accesskit_windows::{HWND, SubclassingAdapter};
use egui::Event;
use egui::accesskit::TreeUpdate;
use raw_window_handle::RawWindowHandle;

use super::Inbox;

pub struct Adapter(SubclassingAdapter);

// SAFETY: on Windows, the thread that owns the window builds it, draws it and drops it, and nothing
// else reaches the adapter. Only the framework's and egui's bounds ask for this.
unsafe impl Send for Adapter {}

impl Adapter {
    /// The window must not be visible yet.
    pub fn new(window: RawWindowHandle, inbox: &Inbox) -> Option<Self> {
        let RawWindowHandle::Win32(handle) = window else { return None };
        let window = HWND(handle.hwnd.get() as _);
        Some(Self(SubclassingAdapter::new(window, inbox.clone(), inbox.clone())))
    }

    /// The adapter sees the window's focus for itself.
    pub fn begin_frame(&mut self, _is_heard: bool, _: &[Event]) {}

    pub fn update(&mut self, tree: TreeUpdate) {
        if let Some(events) = self.0.update_if_active(|| tree) {
            events.raise();
        }
    }
}
