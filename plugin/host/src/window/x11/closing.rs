//! Makes closing the window safe on X11, where each window has a thread of its own.
//!
//! The framework usually returns to the host while that thread still uses the host's window and our
//! editor. The thread then unloads OpenGL, whose destructors it has yet to run as it ends.

use std::cell::Cell;
use std::error::Error;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use nice_plug::editor::dpi::Size;
use nice_plug::editor::{HostCallbacks, HostMethods};

/// Bounds the wait, in case the thread is itself waiting for the host.
const PATIENCE: Duration = Duration::from_secs(2);

thread_local! {
    static HELD: Cell<Option<Sender<()>>> = const { Cell::new(None) };
}

/// What closing waits for.
pub struct Token(Sender<()>);

impl Token {
    /// Call it on the window's thread.
    pub fn hold_until_thread_ends(&self) {
        HELD.set(Some(self.0.clone()));
    }
}

/// Call it while a window is open, and so has loaded one of these.
pub fn keep_opengl_loaded() {
    let flags = libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE;
    for library in [c"libEGL.so.1", c"libGL.so.1"] {
        // SAFETY: the name is a C string, and with RTLD_NOLOAD no code is loaded or run.
        unsafe { libc::dlopen(library.as_ptr(), flags) };
    }
}

/// The host's callbacks are what the framework drops on the host's thread, after stopping the window.
pub fn wait_on_close(host: Option<HostMethods>) -> (Option<HostMethods>, Token) {
    let (token, ended) = channel();
    let host = host.map(|host| HostMethods {
        callbacks: Box::new(Waiting { callbacks: host.callbacks, ended }),
        ..host
    });
    (host, Token(token))
}

struct Waiting {
    callbacks: Box<dyn HostCallbacks>,
    ended: Receiver<()>,
}

impl HostCallbacks for Waiting {
    fn request_resize(&mut self, size: Size, scale_factor: f64) -> Result<(), Box<dyn Error>> {
        self.callbacks.request_resize(size, scale_factor)
    }

    fn destroyed(&mut self) {
        self.callbacks.destroyed();
    }
}

impl Drop for Waiting {
    fn drop(&mut self) {
        let _ = self.ended.recv_timeout(PATIENCE);
    }
}
