//! The one copy of an instance's envelopes, and its way to the audio thread.

use std::sync::Mutex;

use crossbeam_channel::{Receiver, Sender, bounded};
use stickpoint_sound::{Document, Product};

use crate::sync::lock;

/// Every publication empties the way back, and at most two documents can return before the next.
const RETURN_CAPACITY: usize = 2;

/// What the store holds at one moment.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub document: Document,
    /// Grows with every edit and load, so that the editor notices a load by the host.
    pub revision: u64,
    /// Why the project's envelopes could not be read, while the default plays in their place.
    pub problem: Option<String>,
}

struct Contents {
    snapshot: Snapshot,
    /// The text that the host loaded. Until the next edit it is saved as it came, so that what
    /// this release cannot read is not destroyed.
    loaded_text: Option<String>,
}

/// Shared by the host's main thread and the editor. The audio thread uses only its [`Subscriber`].
pub struct Store {
    product: Product,
    contents: Mutex<Contents>,
    newest: (Sender<Document>, Receiver<Document>),
    returned: (Sender<Document>, Receiver<Document>),
}

impl Store {
    pub fn new(product: Product) -> Self {
        let snapshot =
            Snapshot { document: Document::initial(product), revision: 0, problem: None };
        Self {
            product,
            contents: Mutex::new(Contents { snapshot, loaded_text: None }),
            newest: bounded(1),
            returned: bounded(RETURN_CAPACITY),
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        lock(&self.contents).snapshot.clone()
    }

    /// Takes an edit, and returns its revision.
    pub fn edit(&self, document: Document) -> u64 {
        self.publish(document, None, None)
    }

    /// Takes the text that a project stored, or `None` from a project that stored none.
    pub fn load(&self, text: Option<&str>) {
        let (document, problem) = match text.map(Document::from_text) {
            Some(Ok(document)) => (document, None),
            unread => (Document::initial(self.product), unread.and_then(Result::err)),
        };
        self.publish(document, problem, text.map(str::to_owned));
    }

    /// The text for a project to store.
    pub fn save(&self) -> String {
        let contents = lock(&self.contents);
        contents.loaded_text.clone().unwrap_or_else(|| contents.snapshot.document.to_text())
    }

    /// The audio thread's end. There must be only one at a time.
    pub fn subscribe(&self) -> Subscriber {
        Subscriber {
            current: self.snapshot().document,
            newest: self.newest.1.clone(),
            returned: self.returned.0.clone(),
        }
    }

    fn publish(&self, document: Document, problem: Option<String>, text: Option<String>) -> u64 {
        let mut contents = lock(&self.contents);
        // The newest must win, so one that the audio thread has not yet taken is withdrawn.
        self.newest.1.try_iter().for_each(drop);
        self.returned.1.try_iter().for_each(drop);
        // There is room: the lock keeps other publishers out.
        let _ = self.newest.0.try_send(document.clone());
        let revision = contents.snapshot.revision + 1;
        *contents =
            Contents { snapshot: Snapshot { document, revision, problem }, loaded_text: text };
        revision
    }
}

/// Receives documents on the audio thread, which must never drop the last clone of one.
pub struct Subscriber {
    current: Document,
    newest: Receiver<Document>,
    returned: Sender<Document>,
}

impl Subscriber {
    pub fn current(&self) -> &Document {
        &self.current
    }

    /// Calls `adopt` if there is a newer document. It must let go of every clone of the older one,
    /// which then goes back to be freed.
    pub fn poll(&mut self, adopt: impl FnOnce(&Document)) {
        if self.newest.is_empty() || self.returned.is_full() {
            return;
        }
        if let Ok(document) = self.newest.try_recv() {
            adopt(&document);
            // There is room: this is the only sender.
            let _ = self.returned.try_send(std::mem::replace(&mut self.current, document));
        }
    }
}
