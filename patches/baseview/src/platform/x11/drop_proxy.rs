//! Has drops on the host's window sent to ours, by XDND's `XdndProxy`, while ours fills most of it.

use super::prelude::*;
use std::error::Error;
use x11rb::protocol::xproto::{AtomEnum, ClientMessageEvent, PropMode, Window};
use x11rb::wrapper::ConnectionExt as _;

thread_local! {
    /// The window that the source believes it is talking to. Each window has its own thread.
    pub static ADDRESSED: Cell<Window> = const { Cell::new(0) };
}

/// Makes an answer come from the window that was addressed.
pub fn signed(answer: ClientMessageEvent) -> ClientMessageEvent {
    let mut words = answer.data.as_data32();
    words[0] = ADDRESSED.get();
    ClientMessageEvent { data: words.into(), ..answer }
}

pub struct DropProxy {
    shared: Rc<WindowShared>,
    top: Option<Window>,
}

impl DropProxy {
    pub fn new(shared: Rc<WindowShared>) -> Self {
        Self { shared, top: None }
    }

    pub fn stands_in_for(&self, window: Window) -> bool {
        self.top == Some(window)
    }

    /// Hosts move their windows into one another, so this is done whenever ours is exposed.
    pub fn update(&mut self) {
        let _ = self.serve(self.filled_top().unwrap_or(None));
    }

    pub fn withdraw(&mut self) {
        let _ = self.serve(None);
    }

    fn serve(&mut self, top: Option<Window>) -> Result<(), Box<dyn Error>> {
        let (server, own) = (&self.shared.connection.conn, self.shared.raw_id());
        let previous = std::mem::replace(&mut self.top, top);
        if previous == top {
            return Ok(());
        }
        let proxy = server.intern_atom(false, b"XdndProxy")?.reply()?.atom;
        if let Some(previous) = previous {
            // The host may have destroyed it, or shown another editor in it since.
            let named =
                server.get_property(false, previous, proxy, AtomEnum::WINDOW, 0, 1)?.reply();
            if named.is_ok_and(|named| named.value == own.to_ne_bytes()) {
                server.delete_property(previous, proxy)?.ignore_error();
            }
        }
        // A proxy must also name itself.
        for window in top.into_iter().flat_map(|top| [own, top]) {
            let named = [own];
            server.change_property32(PropMode::REPLACE, window, proxy, AtomEnum::WINDOW, &named)?;
        }
        Ok(())
    }

    /// A host's main window, in which the editor is one pane, keeps its drops.
    fn filled_top(&self) -> Result<Option<Window>, Box<dyn Error>> {
        let (server, own) = (&self.shared.connection.conn, self.shared.raw_id());
        let managed = server.intern_atom(false, b"WM_STATE")?.reply()?.atom;
        let mut top = own;
        loop {
            let tree = server.query_tree(top)?.reply()?;
            let state = server.get_property(false, top, managed, AtomEnum::ANY, 0, 0)?.reply()?;
            if state.type_ != x11rb::NONE || tree.parent == tree.root {
                break;
            }
            top = tree.parent;
        }
        let area = |window| -> Result<f64, Box<dyn Error>> {
            let geometry = server.get_geometry(window)?.reply()?;
            Ok(f64::from(geometry.width) * f64::from(geometry.height))
        };
        Ok((top != own && 3.0 * area(own)? >= 2.0 * area(top)?).then_some(top))
    }
}

impl Drop for DropProxy {
    fn drop(&mut self) {
        self.withdraw();
    }
}
