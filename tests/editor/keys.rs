//! Keys reach either the editor or the host.

use crate::desktop::Desktop;
use crate::session::Session;

// X11's codes for the keys of a PC keyboard.
const SPACE: u8 = 65;
const BACKSPACE: u8 = 22;
const ENTER: u8 = 36;
pub const CONTROL: u8 = 37;
const SHIFT: u8 = 50;
const CAPS_LOCK: u8 = 66;
const Z: u8 = 52;

impl Session<'_> {
    /// Types "250 ms" as the time of the point that was just added.
    pub fn type_a_time(&mut self) {
        self.desktop.tap_key(ENTER);
        self.wait_for_text_box();
        for key in [11, 14, 19, SPACE, 58, 39, ENTER] {
            self.desktop.tap_key(key);
        }
        self.wait_until("the time was typed", |it| it.amp_points()[1]["x"] == 0.25);
    }

    /// Until then, the host gets the keys too.
    fn wait_for_text_box(&mut self) {
        self.desktop.host_keys();
        self.wait_until("the text box took the keyboard", |it| {
            it.desktop.tap_key(SHIFT);
            it.linger();
            it.desktop.host_keys().is_empty()
        });
    }

    fn tap_with(&self, held: &[u8], key: u8) {
        held.iter().for_each(|&code| self.desktop.set_key(code, true));
        self.desktop.tap_key(key);
        held.iter().for_each(|&code| self.desktop.set_key(code, false));
    }

    /// The keys that the host has got, up to a press of the space bar, which must reach it.
    fn host_keys_before_space(&mut self) -> Vec<u8> {
        let mut keys = Vec::new();
        self.linger();
        self.desktop.tap_key(SPACE);
        self.wait_until("the host got the space bar", |it| {
            keys.extend(it.desktop.host_keys());
            keys.pop_if(|key| *key == SPACE).is_some()
        });
        keys
    }
}

#[test]
fn the_host_gets_just_the_keys_that_the_editor_does_not_use() {
    let desktop = Desktop::take_turn();
    let mut session = Session::open_flat(&desktop);
    session.add_point();
    session.type_a_time();
    assert_eq!(session.host_keys_before_space(), [0; 0]);

    desktop.tap_key(BACKSPACE);
    session.wait_for_points(2);
    session.tap_with(&[CONTROL], Z);
    session.wait_for_points(3);
    assert_eq!(session.host_keys_before_space(), [CONTROL]);
}

#[test]
fn undo_and_redo_have_their_usual_keys() {
    let desktop = Desktop::take_turn();
    let mut session = Session::open_flat(&desktop);
    session.add_point();
    for _with_and_without_caps_lock in 0..2 {
        desktop.tap_key(CAPS_LOCK);
        session.tap_with(&[CONTROL], Z);
        session.wait_for_points(2);
        session.tap_with(&[CONTROL, SHIFT], Z);
        session.wait_for_points(3);
    }
}
