//! Keeps the keyboard with the window that was clicked.

use super::prelude::*;
use std::error::Error;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{NotifyDetail, NotifyMode, Window};

/// After so many times for one click, a host that insists has its way.
const MOST_CLAIMS: u8 = 4;

#[derive(Default)]
pub struct FocusKeeper {
    claims_left: u8,
}

impl FocusKeeper {
    pub fn see(&mut self, event: &Event, shared: &WindowShared) {
        self.claims_left = match event {
            Event::ButtonPress(press) if press.detail <= 3 => MOST_CLAIMS,
            Event::FocusOut(lost)
                if self.claims_left > 0
                    && lost.mode == NotifyMode::NORMAL
                    && lost.detail != NotifyDetail::POINTER =>
            {
                if was_not_the_user(shared).unwrap_or(false) {
                    self.claims_left.saturating_sub(1)
                } else {
                    0
                }
            }
            _ => return,
        };
        if self.claims_left > 0 {
            let _ = shared.focus();
        }
    }
}

/// The pointer is still here, and the focus still within the same top-level window.
fn was_not_the_user(shared: &WindowShared) -> Result<bool, Box<dyn Error>> {
    let (server, own) = (&shared.connection.conn, shared.raw_id());
    let top_of = |mut window: Window| -> Result<Window, Box<dyn Error>> {
        loop {
            let tree = server.query_tree(window)?.reply()?;
            if tree.parent == tree.root {
                return Ok(window);
            }
            window = tree.parent;
        }
    };
    let (pointer, size) = (server.query_pointer(own)?.reply()?, shared.sizing_state.size());
    let is_here = (pointer.win_x as u16) < size.width && (pointer.win_y as u16) < size.height;
    Ok(is_here && top_of(server.get_input_focus()?.reply()?.focus)? == top_of(own)?)
}
