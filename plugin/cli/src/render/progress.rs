//! Shows how far a long render has come: a bar on a terminal, and plain lines in a log.

use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::console;

/// Work that is done sooner shows nothing.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Progress {
    total: u64,
    shown_at: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    /// A `total` of 0 is not known, as with a pipe.
    pub fn new(total: u64) -> Self {
        Self { total, shown_at: Instant::now(), bar: None }
    }

    pub fn show(&mut self, done: u64) {
        let done = done.min(self.total);
        match &self.bar {
            Some(bar) => bar.set_position(done),
            None if self.shown_at.elapsed() < PATIENCE || self.total == 0 => {}
            None if stderr().is_terminal() => {
                let style =
                    ProgressStyle::with_template("rendering {wide_bar} {percent} %, {eta} left")
                        .unwrap_or_else(|_| ProgressStyle::default_bar());
                let bar = ProgressBar::new(self.total).with_style(style).with_position(done);
                bar.reset_eta();
                self.bar = Some(bar.with_finish(ProgressFinish::AndClear));
            }
            None => {
                console::tell(format_args!("rendering: {} %", done * 100 / self.total));
                self.shown_at = Instant::now();
            }
        }
    }
}
