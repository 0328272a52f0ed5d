//! What any thread may ask of a CLAP host. In the other formats, it does nothing.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicPtr};

use clap_sys::host::clap_host;

#[derive(Default)]
pub struct Link {
    host: AtomicPtr<clap_host>,
    /// The plugin is active, but the host need not bring another block.
    may_sleep: AtomicBool,
}

impl Link {
    /// # Safety
    ///
    /// `host` must be null, or live until this is called again.
    pub(super) unsafe fn connect(&self, host: *const clap_host) {
        self.host.store(host.cast_mut(), SeqCst);
    }

    pub fn set_may_sleep(&self, may_sleep: bool) {
        self.may_sleep.store(may_sleep, SeqCst);
    }

    /// Asks for a block, once for each sleep.
    pub fn wake(&self) {
        if self.may_sleep.swap(false, SeqCst) {
            self.call(|host| host.request_process);
        }
    }

    pub fn request_main_thread(&self) {
        self.call(|host| host.request_callback);
    }

    fn call(&self, pick: fn(&clap_host) -> Option<unsafe extern "C" fn(*const clap_host)>) {
        // SAFETY: the host lives while it is connected, and takes both requests on any thread.
        unsafe {
            if let Some(host) = self.host.load(SeqCst).as_ref()
                && let Some(request) = pick(host)
            {
                request(host);
            }
        }
    }
}
