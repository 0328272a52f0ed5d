//! The real editor, in a host's window on an X server without a screen.

#![cfg(target_os = "linux")]

mod desktop;
mod drawing;
mod reopening;
mod session;
