//! Decides when a host hears of a new latency. It restarts the plugin for each, so of a knob's many
//! steps it hears only the first and the last.

use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use parking_lot::Mutex;

/// A knob counts as let go when the latency has not changed for so long.
const REST: Duration = Duration::from_millis(200);

/// What the main thread is to do about a new latency.
#[derive(Clone, Copy)]
pub enum Notice {
    /// Tell the host.
    Final,
    /// Tell it only if the latency had been at rest. More steps may follow.
    Step,
}

#[derive(Default)]
pub struct LatencyWatch {
    seen: AtomicU32,
    /// A thread that waits for the knob to rest. A message restarts it, and closing the channel ends it.
    timer: Mutex<Option<(Sender<()>, JoinHandle<()>)>>,
}

impl LatencyWatch {
    /// Whether it differs from the one before. The audio thread may call it.
    pub fn is_new(&self, latency: u32) -> bool {
        self.seen.swap(latency, SeqCst) != latency
    }

    /// Whether to tell the host now. After steps, `on_rest` is called on another thread.
    pub fn is_due(&self, notice: Notice, on_rest: impl FnOnce() + Send + 'static) -> bool {
        match notice {
            Notice::Final => true,
            Notice::Step => self.wait_for_rest(on_rest),
        }
    }

    /// Starts the wait, or makes it begin again. Returns whether there was none.
    pub fn wait_for_rest(&self, on_rest: impl FnOnce() + Send + 'static) -> bool {
        if self.timer.lock().as_ref().is_some_and(|(steps, _)| steps.send(()).is_ok()) {
            return false;
        }
        self.stop();
        let (steps, waiting) = channel();
        let wait = move || {
            let end = std::iter::repeat_with(|| waiting.recv_timeout(REST)).find_map(Result::err);
            // First, so that a step is either followed by `on_rest` or starts a new wait.
            drop(waiting);
            if end == Some(RecvTimeoutError::Timeout) {
                on_rest();
            }
        };
        *self.timer.lock() = thread::Builder::new().spawn(wait).ok().map(|thread| (steps, thread));
        true
    }

    /// No thread may run our code once the host has unloaded the library.
    pub fn stop(&self) {
        let Some((steps, timer)) = self.timer.lock().take() else { return };
        drop(steps);
        if timer.thread().id() != thread::current().id() {
            let _ = timer.join();
        }
    }
}

impl Drop for LatencyWatch {
    fn drop(&mut self) {
        self.stop();
    }
}
