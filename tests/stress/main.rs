//! Both formats under a host with several threads and open editors, on an X server without a screen.

#![cfg(target_os = "linux")]

#[macro_use]
#[path = "../hosts/formats.rs"]
mod formats;

#[path = "../clap/arbitrary.rs"]
mod arbitrary;
#[allow(dead_code, reason = "the editor's tests use the rest")]
#[path = "../editor/desktop.rs"]
mod desktop;
mod editing;
mod editors;
mod monkey;
mod watch;
