//! The open editor, which only the thread that opened it may touch.

use std::sync::Arc;

use fragile::Fragile;
use parking_lot::Mutex;

/// No lock is held while the editor runs, so the host may call back into it.
pub(crate) struct EditorSlot<T: 'static>(Mutex<Option<Arc<Fragile<T>>>>);

impl<T: 'static> EditorSlot<T> {
    pub fn new() -> Self {
        Self(Mutex::new(None))
    }

    pub fn is_empty(&self) -> bool {
        self.0.lock().is_none()
    }

    /// `None` on any other thread.
    pub fn borrow(&self) -> Option<Arc<Fragile<T>>> {
        self.0.lock().as_ref().filter(|editor| editor.is_valid()).cloned()
    }

    pub fn open(&self, editor: T) {
        self.close();
        *self.0.lock() = Some(Arc::new(Fragile::new(editor)));
    }

    /// On any other thread the editor can only be abandoned.
    pub fn close(&self) {
        let editor = self.0.lock().take();
        std::mem::forget(editor.filter(|editor| !editor.is_valid()));
    }
}

impl<T: 'static> Drop for EditorSlot<T> {
    fn drop(&mut self) {
        self.close();
    }
}
