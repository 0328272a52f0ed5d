//! Typing is not lost when the keyboard's focus moves.

use x11rb::CURRENT_TIME;
use x11rb::protocol::xproto::{ConnectionExt, InputFocus};

use crate::desktop::Desktop;
use crate::keys::CONTROL;
use crate::session::Session;

impl Desktop {
    fn focus(&self, window: u32) {
        let request = self.connection.set_input_focus(InputFocus::PARENT, window, CURRENT_TIME);
        request.unwrap().check().unwrap();
    }

    fn focused(&self) -> u32 {
        self.connection.get_input_focus().unwrap().reply().unwrap().focus
    }
}

#[test]
fn typing_survives_a_host_that_takes_the_focus_after_a_click() {
    let desktop = Desktop::take_turn();
    let mut session = Session::open_flat(&desktop);
    let (hidden, elsewhere) = (desktop.window(0, (1, 1)), desktop.window(2000, (100, 100)));
    desktop.connection.reparent_window(hidden, session.window, -1, -1).unwrap();
    session.add_point();
    let editor = desktop.focused();

    desktop.focus(hidden);
    session.wait_until("the editor took the focus back", |_| desktop.focused() == editor);
    session.type_a_time();

    desktop.focus(elsewhere);
    session.linger();
    assert_eq!(desktop.focused(), elsewhere, "the user may go to another window");
}

#[test]
fn typing_survives_a_modifier_that_was_let_go_elsewhere() {
    let desktop = Desktop::take_turn();
    let mut session = Session::open_flat(&desktop);
    session.add_point();
    let editor = desktop.focused();
    desktop.set_key(CONTROL, true);
    desktop.focus(desktop.window(2000, (100, 100)));
    desktop.set_key(CONTROL, false);
    desktop.focus(editor);
    session.type_a_time();
}
