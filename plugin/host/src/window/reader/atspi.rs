//! Linux: AT-SPI, over the session's D-Bus.

use egui::Event;
use egui::accesskit::{Node, Role, TreeUpdate};
use raw_window_handle::RawWindowHandle;

use super::Inbox;
use super::x11::Embedding;

pub struct Adapter {
    bus: accesskit_unix::Adapter,
    window: u32,
    /// Only while a reader listens, and then `Some(None)` if the display refused.
    embedding: Option<Option<Embedding>>,
}

impl Adapter {
    pub fn new(window: RawWindowHandle, inbox: &Inbox) -> Option<Self> {
        let window = match window {
            RawWindowHandle::Xcb(handle) => handle.window.get(),
            RawWindowHandle::Xlib(handle) => handle.window.try_into().ok()?,
            _ => return None,
        };
        let bus = accesskit_unix::Adapter::new(inbox.clone(), inbox.clone(), inbox.clone());
        Some(Self { bus, window, embedding: None })
    }

    pub fn begin_frame(&mut self, is_heard: bool, events: &[Event]) {
        // egui believes that every new window has the focus, so only the events count.
        for event in events {
            if let Event::WindowFocused(is_focused) = event {
                self.bus.update_window_focus_state(*is_focused);
            }
        }
        if is_heard != self.embedding.is_some() {
            self.embedding = is_heard.then(|| Embedding::watch(self.window));
        }
    }

    pub fn update(&mut self, mut tree: TreeUpdate) {
        if let Some(bounds) = self.embedding.iter().flatten().find_map(Embedding::bounds) {
            self.bus.set_root_window_bounds(bounds, bounds);
        }
        tree.nodes.iter_mut().for_each(|(_, node)| name_with_value(node));
        self.bus.update_if_active(|| tree);
    }
}

/// AccessKit gives AT-SPI a value only as a bare number, so its words go into the name. A text box
/// has its text read by itself.
fn name_with_value(node: &mut Node) {
    let has_text = node.role() == Role::TextInput && !node.children().is_empty();
    if let Some((name, value)) = node.label().zip(node.value())
        && !value.is_empty()
        && !has_text
    {
        node.set_label(format!("{name}, {value}"));
    }
}
