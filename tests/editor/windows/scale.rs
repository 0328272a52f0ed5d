//! The editor and the host agree on its size. `cargo xtask windows` runs this at 100 and 150 %.

use clap_host::{Built, State};
use windows_sys::Win32::Foundation::RECT;
use windows_sys::Win32::UI::WindowsAndMessaging::GetClientRect;

use crate::desktop::{Desktop, editor_in, handle};
use crate::session::Session;

#[test]
fn the_first_opening_fills_the_window_that_the_host_made_for_it() {
    let desktop = Desktop::take_turn();
    let session = Session::open(&desktop, Built::Effect, &State::default());
    // SAFETY: Windows checks the handles, and the rectangle outlives the call.
    let [outer, inner] = unsafe {
        [handle(session.window), editor_in(session.window)].map(|window| {
            let mut rectangle = RECT::default();
            assert_ne!(GetClientRect(window, &mut rectangle), 0);
            (rectangle.right, rectangle.bottom)
        })
    };
    assert_eq!(inner, outer);
}
