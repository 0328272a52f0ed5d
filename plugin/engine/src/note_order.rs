//! Puts the end of a note before the start of the next on its key.
//!
//! Sequencers send back-to-back notes in either order. Taken as it comes, an off after the on would
//! cut the new note.

use crate::{Event, Note};

const MOST_WAITING: usize = 512;

pub struct NoteOrder {
    /// By channel and key, the note that is down.
    down: Box<[[Option<Note>; 128]; 16]>,
    /// A note that strikes a key which is down, and all that has come after it on its sample.
    waiting: Vec<Event>,
}

impl NoteOrder {
    pub fn new() -> Self {
        Self { down: Box::new([[None; 128]; 16]), waiting: Vec::with_capacity(MOST_WAITING) }
    }

    pub fn reset(&mut self) {
        self.down.as_flattened_mut().fill(None);
        self.waiting.clear();
    }

    /// Takes a checked event, and gives what is to be handled now to `handle`.
    pub fn push(&mut self, event: Event, mut handle: impl FnMut(Event)) {
        if self.waiting.len() == MOST_WAITING {
            self.flush(&mut handle);
        }
        let waits = match event {
            Event::NoteOff { note } if self.ends_older(note) => false,
            Event::NoteOn { note, .. } if self.older(note).is_some() => true,
            _ => !self.waiting.is_empty(),
        };
        if waits {
            self.waiting.push(event);
        } else {
            track(&mut self.down, event);
            handle(event);
        }
    }

    /// The sample has no more events.
    pub fn flush(&mut self, mut handle: impl FnMut(Event)) {
        for event in self.waiting.drain(..) {
            track(&mut self.down, event);
            handle(event);
        }
    }

    fn older(&self, note: Note) -> Option<Note> {
        *self.down.get(usize::from(note.channel?))?.get(usize::from(note.key?))?
    }

    fn ends_older(&self, off: Note) -> bool {
        let is_restruck = |event: &Event| {
            matches!(event, Event::NoteOn { note, .. } if note.key == off.key
                && self.older(*note).is_some_and(|older| off.addresses(older)))
        };
        self.waiting.iter().any(is_restruck)
    }
}

fn track(down: &mut [[Option<Note>; 128]; 16], event: Event) {
    let (named, starts) = match event {
        Event::NoteOn { note, .. } => (note, true),
        _ if let Some(note) = event.ended_notes() => (note, false),
        _ => return,
    };
    for keys in named_by(down, named.channel) {
        for held in named_by(keys, named.key) {
            *held = if starts { Some(named) } else { held.filter(|&held| !named.addresses(held)) };
        }
    }
}

/// The item at `index`, or all for a wildcard.
fn named_by<T>(items: &mut [T], index: Option<u8>) -> &mut [T] {
    match index.map(usize::from) {
        Some(index) => items.get_mut(index..=index).unwrap_or_default(),
        None => items,
    }
}
