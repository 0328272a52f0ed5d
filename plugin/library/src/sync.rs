//! Locking, for every thread but the audio thread.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// What a panic left behind is still the best that there is.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
