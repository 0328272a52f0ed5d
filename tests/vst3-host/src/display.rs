//! The host's display of its automation, which tells the controller late what the processor has had.

use std::collections::VecDeque;
use std::sync::Mutex;

use clap_host::{Event, ParamId};

#[derive(Default)]
pub struct Display(Mutex<Backlog>);

#[derive(Default)]
struct Backlog {
    /// The oldest first, each with the turn of the main thread in which it was played.
    values: VecDeque<(usize, ParamId, f64)>,
    turn: usize,
    loads: usize,
}

impl Display {
    /// By how many of the main thread's turns it is behind.
    pub const LAG: usize = 4;

    /// Runs a block with these events, whose values are shown later.
    pub fn follow<T>(&self, events: &[(usize, Event)], block: impl FnOnce() -> T) -> T {
        let loads = self.0.lock().unwrap().loads;
        let result = block();
        let mut backlog = self.0.lock().unwrap();
        // A state that was loaded meanwhile may have replaced them.
        let (turn, is_current) = (backlog.turn, backlog.loads == loads);
        backlog.values.extend(events.iter().filter_map(|&(_, event)| match event {
            Event::Value(id, value) if is_current => Some((turn, id, value)),
            _ => None,
        }));
        result
    }

    /// After a state is loaded, a host reads all values anew.
    pub fn forget(&self) {
        let mut backlog = self.0.lock().unwrap();
        backlog.values.clear();
        backlog.loads += 1;
    }

    /// Counts a turn, and returns the values to show in it.
    pub fn turn(&self) -> Vec<(ParamId, f64)> {
        let mut backlog = self.0.lock().unwrap();
        backlog.turn += 1;
        let due = backlog.values.partition_point(|&(turn, ..)| turn + Self::LAG <= backlog.turn);
        backlog.values.drain(..due).map(|(_, id, value)| (id, value)).collect()
    }
}
