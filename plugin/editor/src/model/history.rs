//! Undo and redo.

use std::collections::VecDeque;

const DEPTH: usize = 256;

/// Steps, each with what was before it and what came after.
pub struct History<T> {
    steps: VecDeque<[T; 2]>,
    /// How many of them are in force.
    done: usize,
}

impl<T> Default for History<T> {
    fn default() -> Self {
        Self { steps: VecDeque::new(), done: 0 }
    }
}

impl<T> History<T> {
    pub fn record(&mut self, before: T, after: T) {
        self.steps.truncate(self.done);
        if self.steps.len() == DEPTH {
            self.steps.pop_front();
        }
        self.steps.push_back([before, after]);
        self.done = self.steps.len();
    }

    pub fn can_undo(&self) -> bool {
        self.done > 0
    }

    pub fn can_redo(&self) -> bool {
        self.done < self.steps.len()
    }

    pub fn undo(&mut self) -> Option<&T> {
        self.done = self.done.checked_sub(1)?;
        self.steps.get(self.done).map(|[before, _]| before)
    }

    pub fn redo(&mut self) -> Option<&T> {
        let [_, after] = self.steps.get(self.done)?;
        self.done += 1;
        Some(after)
    }
}
