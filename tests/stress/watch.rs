//! Notices what does not crash: a hang, a leak, a panic that was caught.

use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{MutexGuard, Once};
use std::time::{Duration, Instant};
use std::{fs, process, thread};

use crate::desktop::Desktop;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// A test's turn at the desktop. It fails the test if a plugin has panicked meanwhile.
pub struct Turn {
    pub desktop: MutexGuard<'static, Desktop>,
    progress: Sender<String>,
}

impl Turn {
    pub fn take() -> Self {
        static LOG: Once = Once::new();
        // SAFETY: every test of this process begins here, and so waits for it.
        LOG.call_once(|| unsafe { std::env::set_var("NICE_LOG", log()) });
        let desktop = Desktop::take_turn();
        let (progress, reports) = channel();
        thread::spawn(move || {
            let mut last = String::from("the start");
            loop {
                match reports.recv_timeout(PATIENCE) {
                    Ok(report) => last = report,
                    Err(RecvTimeoutError::Disconnected) => return,
                    Err(RecvTimeoutError::Timeout) => break,
                }
            }
            eprintln!("It hangs after {last}.");
            process::abort();
        });
        Self { desktop, progress }
    }

    pub fn report(&self, progress: String) {
        self.progress.send(progress).unwrap();
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        let logged = fs::read_to_string(log()).unwrap_or_default();
        let panic = logged.lines().find(|line| line.contains("panicked"));
        if let Some(panic) = panic {
            // Said even if the test has failed already: a panic's backtrace looks like a leak.
            eprintln!("{panic}; see {}", log().display());
            assert!(thread::panicking(), "a plugin has panicked");
        }
    }
}

fn log() -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("stress-{}.log", process::id()))
}

pub fn wait_until(what: &str, mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() {
        assert!(start.elapsed() < PATIENCE / 2, "timed out before {what}");
        thread::sleep(Duration::from_millis(5));
    }
}

/// What the process holds. Resident memory would count what is merely not yet given back.
#[derive(Clone, Copy, Debug)]
pub struct Resources {
    pub heap_kib: usize,
    pub threads: usize,
    pub files: usize,
}

impl Resources {
    /// The least of a few looks, since a thread may be about to end.
    pub fn now() -> Self {
        let count = |folder| fs::read_dir(folder).unwrap().count();
        let look = |_| {
            thread::sleep(Duration::from_millis(50));
            // SAFETY: it only reads the allocator's counters.
            let heap = unsafe { libc::mallinfo2() };
            let heap_kib = (heap.uordblks + heap.hblkhd) / 1024;
            Self { heap_kib, threads: count("/proc/self/task"), files: count("/proc/self/fd") }
        };
        (0..10).map(look).min_by_key(|it| (it.threads, it.files, it.heap_kib)).unwrap()
    }

    /// The allowance is for the caches of the system's libraries.
    #[track_caller]
    pub fn assert_no_growth(self) {
        let now = Self::now();
        println!("From {self:?} to {now:?}");
        assert!(now.threads <= self.threads && now.files <= self.files, "{self:?} became {now:?}");
        assert!(now.heap_kib <= self.heap_kib + 1024, "{self:?} became {now:?}");
    }
}
