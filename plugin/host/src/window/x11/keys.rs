//! Hands unused keys to the host on X11, where the framework swallows them all.
//!
//! A second connection listens to the same window, and sends those keys on to its parent.

use std::collections::BTreeSet;
use std::error::Error;

use egui::Key;
use nice_plug_egui::baseview::WindowContext;
use stickpoint_editor::KeyUse;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt, EventMask, KeyButMask, KeyPressEvent, Keycode, Window,
};
use x11rb::rust_connection::RustConnection;

pub struct Forwarder {
    connection: RustConnection,
    window: Window,
    /// What the editor was using when the waiting keys were pressed.
    key_use: KeyUse,
    /// The keys whose press went to the host, so that their release must follow.
    held: BTreeSet<Keycode>,
}

impl Forwarder {
    pub fn new(window: &WindowContext) -> Option<Self> {
        let window = super::window_id(window)?;
        let (connection, _) = x11rb::connect(None).ok()?;
        let keys = ChangeWindowAttributesAux::new().event_mask(key_events());
        connection.change_window_attributes(window, &keys).ok()?.check().ok()?;
        Some(Self { connection, window, key_use: KeyUse::All, held: BTreeSet::new() })
    }

    /// Called after each frame, which every key causes.
    pub fn forward(&mut self, key_use: KeyUse) {
        // A key that cannot be passed on is lost, as it would have been anyway.
        let _ = self.drain();
        self.key_use = key_use;
    }

    fn drain(&mut self) -> Result<(), Box<dyn Error>> {
        // The round trip also makes sure that the key which caused this frame has arrived here.
        let parent = self.connection.query_tree(self.window)?.reply()?.parent;
        while let Some(event) = self.connection.poll_for_event()? {
            let event = match event {
                Event::KeyPress(event) if !self.is_used(&event)? => {
                    self.held.insert(event.detail);
                    event
                }
                Event::KeyRelease(event) if self.held.remove(&event.detail) => event,
                _ => continue,
            };
            let event = KeyPressEvent { event: parent, child: self.window, ..event };
            self.connection.send_event(true, parent, key_events(), event)?;
        }
        Ok(self.connection.flush()?)
    }

    fn is_used(&self, event: &KeyPressEvent) -> Result<bool, Box<dyn Error>> {
        let KeyUse::Only { plain, with_command } = &self.key_use else { return Ok(true) };
        let mapping = self.connection.get_keyboard_mapping(event.detail, 1)?.reply()?;
        let keys = if event.state.contains(KeyButMask::CONTROL) { with_command } else { plain };
        let key = mapping.keysyms.first().and_then(|&keysym| translate(keysym));
        Ok(key.is_some_and(|key| keys.contains(&key)))
    }
}

fn key_events() -> EventMask {
    EventMask::KEY_PRESS | EventMask::KEY_RELEASE
}

/// The keysyms of the keys that the editor can use.
fn translate(keysym: u32) -> Option<Key> {
    match keysym {
        0x61..=0x7a => Key::from_name(&char::from_u32(keysym)?.to_string()),
        0xff08 => Some(Key::Backspace),
        0xff09 => Some(Key::Tab),
        0xff0d | 0xff8d => Some(Key::Enter),
        0xff1b => Some(Key::Escape),
        0xff51 => Some(Key::ArrowLeft),
        0xff52 => Some(Key::ArrowUp),
        0xff53 => Some(Key::ArrowRight),
        0xff54 => Some(Key::ArrowDown),
        0xff63 => Some(Key::Insert),
        0xffff => Some(Key::Delete),
        _ => None,
    }
}
