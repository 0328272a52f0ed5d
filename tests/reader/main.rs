//! The real editor as a screen reader meets it: through AT-SPI, with no pointer and no picture.

#![cfg(target_os = "linux")]

mod bus;
#[allow(dead_code, reason = "the mouse and the picture are for tests/editor")]
#[path = "../editor/desktop.rs"]
mod desktop;
mod jobs;
mod lifetime;
mod reader;
#[allow(dead_code, reason = "as above")]
#[path = "../editor/session.rs"]
mod session;
