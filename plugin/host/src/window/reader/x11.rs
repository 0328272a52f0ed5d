//! The editor's window inside the host's: where it is, and how the keyboard gets there.
//!
//! The window manager focuses the host's window, and the editor takes over only on a click. While a
//! reader listens it also does so whenever the keyboard arrives from elsewhere without one.

use std::os::fd::AsRawFd;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use egui::accesskit::Rect;
use x11rb::CURRENT_TIME;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt, EventMask, InputFocus, KeyButMask, NotifyDetail,
    NotifyMode, Window,
};
use x11rb::rust_connection::RustConnection;

/// For a host that moves the focus on to a hidden window of its own, as JUCE does.
const SETTLING: Duration = Duration::from_millis(100);

pub struct Embedding {
    display: Arc<RustConnection>,
    editor: Window,
    watcher: Option<JoinHandle<Option<()>>>,
}

impl Embedding {
    pub fn watch(editor: Window) -> Option<Self> {
        let display = Arc::new(x11rb::connect(None).ok()?.0);
        let shared = Arc::clone(&display);
        let watcher = thread::Builder::new().name("stickpoint-focus".into());
        let watcher = watcher.spawn(move || follow_focus(&shared, editor)).ok()?;
        Some(Self { display, editor, watcher: Some(watcher) })
    }

    /// On the screen, in pixels.
    pub fn bounds(&self) -> Option<Rect> {
        let size = self.display.get_geometry(self.editor).ok()?.reply().ok()?;
        let at = self.display.translate_coordinates(self.editor, size.root, 0, 0).ok()?;
        let at = at.reply().ok()?;
        let (x, y) = (f64::from(at.dst_x), f64::from(at.dst_y));
        Some(Rect::new(x, y, x + f64::from(size.width), y + f64::from(size.height)))
    }
}

impl Drop for Embedding {
    fn drop(&mut self) {
        // SAFETY: the socket stays open as long as `display` lives. This ends the watcher's wait.
        unsafe { libc::shutdown(self.display.stream().as_raw_fd(), libc::SHUT_RDWR) };
        let _ = self.watcher.take().map(JoinHandle::join);
    }
}

/// Returns when the connection ends.
fn follow_focus(display: &RustConnection, editor: Window) -> Option<()> {
    let changes = ChangeWindowAttributesAux::new()
        .event_mask(EventMask::FOCUS_CHANGE | EventMask::STRUCTURE_NOTIFY);
    loop {
        // Any of them may have got another parent since.
        for window in lineage(display, editor) {
            display.change_window_attributes(window, &changes).ok()?;
        }
        take_from_host(display, editor);
        while !is_arrival(&display.wait_for_event().ok()?) {}
    }
}

/// Whether the keyboard has come to the editor's surroundings, or the editor to the keyboard's.
fn is_arrival(event: &Event) -> bool {
    matches!(event, Event::MapNotify(_) | Event::ReparentNotify(_))
        || matches!(event, Event::FocusIn(it)
        if matches!(it.mode, NotifyMode::NORMAL | NotifyMode::WHILE_GRABBED)
            && !matches!(it.detail, NotifyDetail::INFERIOR | NotifyDetail::POINTER))
}

fn take_from_host(display: &RustConnection, editor: Window) -> Option<()> {
    let pointer = display.query_pointer(editor).ok()?.reply().ok()?;
    thread::sleep(SETTLING);
    let focused = display.get_input_focus().ok()?.reply().ok()?.focus;
    let (ours, theirs) = (lineage(display, editor), lineage(display, focused));
    let is_beside_us = ours.last() == theirs.last() && !theirs.contains(&editor);
    // A click is meant for one of the host's own controls.
    if is_beside_us && !pointer.mask.intersects(KeyButMask::BUTTON1 | KeyButMask::BUTTON3) {
        display.set_input_focus(InputFocus::PARENT, editor, CURRENT_TIME).ok()?.check().ok()?;
    }
    Some(())
}

/// `window` and those around it, short of the root.
fn lineage(display: &RustConnection, window: Window) -> Vec<Window> {
    let parent = |window: &Window| {
        let tree = display.query_tree(*window).ok()?.reply().ok()?;
        Some(tree.parent).filter(|&parent| parent != tree.root && parent != x11rb::NONE)
    };
    std::iter::successors(Some(window), parent).collect()
}
