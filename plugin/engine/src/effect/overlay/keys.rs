//! The keys that play their slots until they are lifted.

use stickpoint_sound::SlotId;

use crate::time_map::Origin;
use crate::{Event, Note};

const MOST_HELD: usize = 32;

#[derive(Clone, Copy, Debug)]
pub struct HeldKey {
    /// No other press has it.
    pub id: u64,
    pub note: Note,
    pub velocity: f32,
    pub slot: SlotId,
    /// The host's beats since its line, or since it went down.
    pub age: f64,
    /// `None` until it has been heard.
    pub origin: Option<Origin>,
    /// No sample has passed since it went down.
    pub is_new: bool,
    /// It has been lifted, or its ramp has stopped.
    pub is_over: bool,
}

/// Oldest first.
pub struct HeldKeys {
    pub keys: Vec<HeldKey>,
    presses: u64,
}

impl HeldKeys {
    pub fn new() -> Self {
        Self { keys: Vec::with_capacity(MOST_HELD), presses: 0 }
    }

    /// `late` is the beats since its line.
    pub fn press(&mut self, note: Note, velocity: f32, slot: SlotId, late: f64) {
        self.keys.iter_mut().for_each(|key| key.is_over |= note.strikes(key.note, true));
        if self.keys.len() == MOST_HELD {
            self.keys.remove(self.keys.iter().rposition(|key| key.is_over).unwrap_or(0));
        }
        self.presses += 1;
        let id = self.presses;
        self.keys.push(HeldKey {
            id,
            note,
            velocity,
            slot,
            age: late,
            origin: None,
            is_new: true,
            is_over: false,
        });
    }

    /// Lifts the keys that `event` ends.
    pub fn handle(&mut self, event: Event) {
        let Some(ended) = event.ended_notes() else { return };
        self.keys.iter_mut().for_each(|key| key.is_over |= ended.addresses(key.note));
    }

    pub fn advance(&mut self, beats: f64) {
        for key in &mut self.keys {
            (key.age, key.is_new) = (key.age + beats, false);
        }
    }

    pub fn get_mut(&mut self, id: u64) -> Option<&mut HeldKey> {
        self.keys.iter_mut().find(|key| key.id == id)
    }
}
