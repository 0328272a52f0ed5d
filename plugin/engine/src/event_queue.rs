//! An event queue, in which each item waits for its sample.

use std::collections::VecDeque;

/// A queue that keeps its order, and allocates only when it is made. Samples count from the
/// present, which [`Self::advance`] moves on.
pub struct EventQueue<T> {
    waiting: VecDeque<(u64, T)>,
    now: u64,
}

impl<T> EventQueue<T> {
    pub fn new(capacity: usize) -> Self {
        Self { waiting: VecDeque::with_capacity(capacity), now: 0 }
    }

    /// `item` is due at `sample`, or with the one before it. A full queue gives it back.
    pub fn push(&mut self, sample: usize, item: T) -> Result<(), T> {
        if self.waiting.len() == self.waiting.capacity() {
            return Err(item);
        }
        let latest = self.waiting.back().map_or(0, |&(due, _)| due);
        self.waiting.push_back((latest.max(self.now + sample as u64), item));
        Ok(())
    }

    /// The first item and its sample, if that is not after `until`.
    pub fn pop(&mut self, until: usize) -> Option<(usize, T)> {
        let sample = self.next_due().filter(|&sample| sample <= until)?;
        self.waiting.pop_front().map(|(_, item)| (sample, item))
    }

    pub fn next_due(&self) -> Option<usize> {
        self.waiting.front().map(|&(due, _)| due.saturating_sub(self.now) as usize)
    }

    pub fn advance(&mut self, samples: usize) {
        self.now += samples as u64;
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    pub fn clear(&mut self) {
        self.waiting.clear();
    }
}
