//! Tells the host's audio threads from its others, for a call that may come on either.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Some hosts bring blocks on a thread for each core.
const MOST_AUDIO_THREADS: usize = 128;
const NONE: usize = 0;

pub struct Threads {
    /// It has allocated in an activation, so it may do so again, even if it also brings blocks.
    activating: AtomicUsize,
    processing: [AtomicUsize; MOST_AUDIO_THREADS],
}

impl Threads {
    pub fn new() -> Self {
        let processing = [const { AtomicUsize::new(NONE) }; MOST_AUDIO_THREADS];
        Self { activating: AtomicUsize::new(NONE), processing }
    }

    pub fn note_activation(&self) {
        self.activating.store(this_thread(), Relaxed);
        self.processing.iter().for_each(|place| place.store(NONE, Relaxed));
    }

    /// Blocks come one at a time, so no two threads take the same place.
    pub fn note_block(&self) {
        let id = this_thread();
        let place = self.processing.iter().find(|place| [id, NONE].contains(&place.load(Relaxed)));
        place.unwrap_or(&self.processing[0]).store(id, Relaxed);
    }

    pub fn is_audio_thread(&self) -> bool {
        let id = this_thread();
        id != self.activating.load(Relaxed)
            && self.processing.iter().any(|it| it.load(Relaxed) == id)
    }
}

/// The system's number for it. Rust's own id, like any thread-local, allocates on its first use.
fn this_thread() -> usize {
    // SAFETY: those are their signatures, and they have no preconditions.
    unsafe extern "system" {
        #[cfg(unix)]
        safe fn pthread_self() -> usize;
        #[cfg(windows)]
        safe fn GetCurrentThreadId() -> u32;
    }
    #[cfg(unix)]
    return pthread_self();
    #[cfg(windows)]
    return GetCurrentThreadId() as usize;
}
