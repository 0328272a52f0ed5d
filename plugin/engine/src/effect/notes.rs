//! The notes that hold the effect's envelopes.

use stickpoint_sound::Settings;

use crate::events::controller;
use crate::{Event, Note};

const MOST_HELD: usize = 256;

/// What an event means for the envelopes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    Trigger {
        key: Option<u8>,
        velocity: f32,
    },
    /// The latest note has ended, or the pedal that held it.
    Release,
}

/// Every note triggers. The last to end releases, unless the sustain pedal is down.
pub struct HeldNotes {
    /// Each with its velocity, oldest first.
    notes: Vec<(Note, f32)>,
    /// A bit for each channel whose pedal is down.
    pedals: u16,
    /// A note has ended under the pedal.
    is_sustained: bool,
}

impl HeldNotes {
    pub fn new() -> Self {
        Self { notes: Vec::with_capacity(MOST_HELD), pedals: 0, is_sustained: false }
    }

    pub fn clear(&mut self) {
        self.notes.clear();
        (self.pedals, self.is_sustained) = (0, false);
    }

    pub fn is_held(&self) -> bool {
        self.is_sustained || !self.notes.is_empty()
    }

    /// The key and the velocity of the latest note that is still down.
    pub fn latest(&self) -> Option<(Option<u8>, f32)> {
        self.notes
            .last()
            .map(|&(note, velocity)| (note.key.filter(|_| !note.is_audition()), velocity))
    }

    pub fn handle(&mut self, event: Event, settings: &Settings) -> Option<Gesture> {
        let before = (self.is_held(), self.latest());
        match event {
            Event::NoteOn { note, velocity } if note.is_trigger(settings) => {
                // A key struck twice needs only one note-off, so that a lost one cannot hang it.
                self.notes.retain(|&(held, _)| !note.strikes(held, true));
                if self.notes.len() == MOST_HELD {
                    self.notes.remove(0);
                }
                self.notes.push((note, velocity));
                return self.latest().map(|(key, velocity)| Gesture::Trigger { key, velocity });
            }
            Event::NoteOff { note } => self.is_sustained |= self.end(note) && !note.is_audition(),
            Event::Choke { note } => self.is_sustained &= !self.end(note) && note.key.is_some(),
            Event::Controller { channel, number, value } => {
                let notes = Note::channel(channel);
                let is_heard = notes.is_on_trigger_channel(settings);
                match number {
                    controller::SUSTAIN if value >= 0.5 => {
                        self.pedals |= u16::from(is_heard) << channel
                    }
                    controller::SUSTAIN | controller::RESET => self.pedals &= !(1 << channel),
                    controller::ALL_SOUND_OFF => {
                        self.is_sustained &= !(self.end(notes) || is_heard)
                    }
                    controller::ALL_NOTES_OFF.. => self.is_sustained |= self.end(notes),
                    _ => {}
                }
            }
            _ => {}
        }
        self.is_sustained &= self.pedals != 0;
        (before != (self.is_held(), self.latest())).then_some(Gesture::Release)
    }

    /// Says whether `ended` names any held note.
    fn end(&mut self, ended: Note) -> bool {
        self.notes.extract_if(.., |(held, _)| ended.addresses(*held)).count() > 0
    }
}
