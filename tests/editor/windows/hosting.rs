//! The editor opens in the host's window. `cargo xtask windows` runs this at 100 and 150 %.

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

#[test]
fn the_editor_opens_where_it_cannot_take_drops() {
    const MULTITHREADED: u32 = 0;
    // SAFETY: that is its signature, and the first argument is reserved as 0.
    #[link(name = "ole32")]
    unsafe extern "system" {
        safe fn CoInitializeEx(reserved: usize, model: u32) -> i32;
    }
    let desktop = Desktop::take_turn();
    assert_eq!(CoInitializeEx(0, MULTITHREADED), 0);
    Session::open_flat(&desktop).add_point();
}
