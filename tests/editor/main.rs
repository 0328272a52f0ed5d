//! The real editor, in a host's window: on an X server without a screen, or under Wine.

// Windows builds for Wine are the GNU ones. These tests would take over a real desktop's mouse.
#![cfg(any(target_os = "linux", all(windows, target_env = "gnu")))]

#[cfg_attr(windows, path = "windows/desktop.rs")]
mod desktop;
mod drawing;
mod keys;
#[cfg_attr(windows, path = "windows/mod.rs")]
#[cfg_attr(not(windows), path = "x11/mod.rs")]
mod platform;
mod reopening;
mod session;
