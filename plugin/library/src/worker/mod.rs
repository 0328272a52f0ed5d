//! The thread that does the editor's file work, so that the GUI never waits for a disk.

mod requests;
#[cfg(test)]
mod tests;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Receiver, Sender, unbounded};
pub use requests::{Contents, Reply, Request};
use stickpoint_sound::Product;

use super::UserPresets;

/// What the thread shares with its owner.
struct Shared {
    library: UserPresets,
    /// Each request's replies, together.
    replies: Sender<Vec<Reply>>,
    wake: Box<dyn Fn() + Send + Sync>,
    is_closing: AtomicBool,
}

/// Takes requests and hands back replies in the same order, without blocking.
///
/// The thread starts with the first request. Dropping the worker finishes the writes that were
/// asked for and waits for the thread, so that none of our code runs once the host unloads us.
pub struct Worker {
    shared: Arc<Shared>,
    thread: Option<(Sender<Request>, JoinHandle<()>)>,
    replies: Receiver<Vec<Reply>>,
    unread: std::vec::IntoIter<Reply>,
    unanswered: usize,
}

impl Worker {
    /// `wake` is called on the worker's thread whenever there is a reply to poll.
    pub fn new(product: Product, wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self::with_library(UserPresets::of_user(product), wake)
    }

    pub fn with_library(library: UserPresets, wake: impl Fn() + Send + Sync + 'static) -> Self {
        let (sender, replies) = unbounded();
        let shared =
            Shared { library, replies: sender, wake: Box::new(wake), is_closing: false.into() };
        let unread = Vec::new().into_iter();
        Self { shared: Arc::new(shared), thread: None, replies, unread, unanswered: 0 }
    }

    pub fn request(&mut self, request: Request) {
        self.unanswered += 1;
        let sent = self.start().and_then(|requests| requests.send(request).ok());
        if sent.is_none() {
            self.shared.reply(vec![Reply::Failed("could not start the file thread".to_owned())]);
        }
    }

    /// The next reply, if there is one yet.
    pub fn poll(&mut self) -> Option<Reply> {
        if self.unread.len() == 0 {
            self.unread = self.replies.try_recv().ok()?.into_iter();
            self.unanswered -= 1;
        }
        self.unread.next()
    }

    /// Whether a reply is still to be polled.
    pub fn is_busy(&self) -> bool {
        self.unanswered > 0 || self.unread.len() > 0
    }

    fn start(&mut self) -> Option<&Sender<Request>> {
        if self.thread.is_none() {
            let (sender, requests) = unbounded();
            let shared = Arc::clone(&self.shared);
            let builder = thread::Builder::new().name("stickpoint-files".to_owned());
            self.thread = Some((sender, builder.spawn(move || shared.serve(&requests)).ok()?));
        }
        self.thread.as_ref().map(|(sender, _)| sender)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.shared.is_closing.store(true, Ordering::Relaxed);
        if let Some((requests, thread)) = self.thread.take() {
            drop(requests);
            let _ = thread.join();
        }
    }
}

impl Shared {
    fn serve(&self, requests: &Receiver<Request>) {
        for request in requests {
            if request.changes_files() || !self.is_closing.load(Ordering::Relaxed) {
                let replies = catch_unwind(AssertUnwindSafe(|| request.carry_out(&self.library)));
                self.reply(replies.unwrap_or_else(|_| {
                    vec![Reply::Failed("a fault in Stickpoint stopped the file work".to_owned())]
                }));
            }
        }
    }

    fn reply(&self, replies: Vec<Reply>) {
        if !self.is_closing.load(Ordering::Relaxed) && self.replies.send(replies).is_ok() {
            (self.wake)();
        }
    }
}
