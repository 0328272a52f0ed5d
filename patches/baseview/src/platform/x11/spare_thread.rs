//! Stands in for `std::thread`, but keeps one finished thread for the next call.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::thread::Result;

type Job = (Box<dyn FnOnce() + Send>, Sender<Result<()>>);

static SPARE: Mutex<Option<Sender<Job>>> = Mutex::new(None);

pub struct JoinHandle<T>(Receiver<Result<T>>, std::cell::OnceCell<Result<T>>);

pub fn spawn(work: impl FnOnce() + Send + 'static) -> JoinHandle<()> {
    let (report, outcome) = channel();
    let job: Job = (Box::new(work), report);
    match SPARE.lock().ok().and_then(|mut spare| spare.take()) {
        Some(waiting) => drop(waiting.send(job)),
        None => drop(std::thread::spawn(|| serve(job))),
    }
    JoinHandle(outcome, Default::default())
}

fn serve(first: Job) {
    let mut next = Some(first);
    while let Some((work, report)) = next {
        let outcome = catch_unwind(AssertUnwindSafe(work));
        // Before the report, so that a window that is reopened at once finds this thread.
        let (offer, jobs) = channel();
        if let Ok(mut spare) = SPARE.lock() {
            spare.get_or_insert(offer);
        }
        let _ = report.send(outcome);
        next = jobs.recv().ok();
    }
}

impl JoinHandle<()> {
    pub fn is_finished(&self) -> bool {
        match self.0.try_recv() {
            Ok(outcome) => self.1.set(outcome).is_ok(),
            Err(error) => error == TryRecvError::Disconnected || self.1.get().is_some(),
        }
    }

    pub fn join(self) -> Result<()> {
        self.1.into_inner().unwrap_or_else(|| self.0.recv().unwrap_or(Ok(())))
    }
}
