//! Linux: AT-SPI, over the session's D-Bus.

use std::time::{Duration, Instant};

use egui::Event;
use egui::accesskit::{Live, Node, NodeId, Role, TreeUpdate};
use raw_window_handle::RawWindowHandle;

use super::Inbox;
use super::x11::Embedding;

/// Long enough for the focus to come back from the text box that caused an error.
const ERROR_IS_NEW: Duration = Duration::from_secs(1);

pub struct Adapter {
    bus: accesskit_unix::Adapter,
    window: u32,
    /// Only while a reader listens, and then `Some(None)` if the display refused.
    embedding: Option<Option<Embedding>>,
    /// The errors that are showing, and since when.
    errors: Vec<(NodeId, Instant)>,
}

impl Adapter {
    pub fn new(window: RawWindowHandle, inbox: &Inbox) -> Option<Self> {
        let window = match window {
            RawWindowHandle::Xcb(handle) => handle.window.get(),
            RawWindowHandle::Xlib(handle) => handle.window.try_into().ok()?,
            _ => return None,
        };
        let bus = accesskit_unix::Adapter::new(inbox.clone(), inbox.clone(), inbox.clone());
        Some(Self { bus, window, embedding: None, errors: Vec::new() })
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
        let (focus, mut error) = (focus(&tree), self.new_error(&tree));
        for (id, node) in &mut tree.nodes {
            name_with_value(node);
            // Orca 43 ignores announcements, but says a new description of what has the focus.
            if let Some(error) = error.take_if(|_| *id == focus) {
                node.set_description(error);
            }
            // Orca would leave the focused control for a cue that has become the selected one.
            if node.role() == Role::ListBoxOption && *id != focus {
                node.clear_selected();
            }
        }
        self.bus.update_if_active(|| tree);
    }

    fn new_error(&mut self, tree: &TreeUpdate) -> Option<String> {
        let (before, mut new) = (std::mem::take(&mut self.errors), None);
        for (id, error) in tree.nodes.iter().filter(|(_, it)| it.live() == Some(Live::Assertive)) {
            let since = before.iter().find(|it| it.0 == *id).map_or_else(Instant::now, |it| it.1);
            self.errors.push((*id, since));
            new = new.or(error.label().filter(|_| since.elapsed() < ERROR_IS_NEW));
        }
        new.map(str::to_owned)
    }
}

/// The control that has the keyboard, or its point or cue.
fn focus(tree: &TreeUpdate) -> NodeId {
    let control = tree.nodes.iter().find(|(id, _)| *id == tree.focus);
    control.and_then(|(_, node)| node.active_descendant()).unwrap_or(tree.focus)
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
