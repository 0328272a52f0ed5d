//! The notes that hold the effect's envelopes.

use stickpoint_sound::{Param, Settings, TriggerSource};

use crate::events::controller;
use crate::{Event, Note};

const MOST_HELD: usize = 256;

/// What an event means for the envelopes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    Trigger { velocity: f32 },
    Release,
}

/// Every note triggers, and the last to end releases.
pub struct HeldNotes(Vec<Note>);

impl HeldNotes {
    pub fn new() -> Self {
        Self(Vec::with_capacity(MOST_HELD))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn handle(&mut self, event: Event, settings: &Settings) -> Option<Gesture> {
        let ended = match event {
            Event::NoteOn { note, velocity } if passes(note, settings) => {
                // A key struck twice needs only one note-off, so that a lost one cannot hang it.
                self.0.retain(|&held| !note.strikes(held, true));
                if self.0.len() == MOST_HELD {
                    self.0.remove(0);
                }
                self.0.push(note);
                return Some(Gesture::Trigger { velocity });
            }
            Event::NoteOff { note } | Event::Choke { note } => note,
            Event::Controller {
                channel,
                number: controller::ALL_SOUND_OFF | controller::ALL_NOTES_OFF..,
                ..
            } => Note { channel: Some(channel), ..Note::default() },
            _ => return None,
        };
        let was_held = !self.is_empty();
        self.0.retain(|&held| !ended.addresses(held));
        (was_held && self.is_empty()).then_some(Gesture::Release)
    }
}

fn passes(note: Note, settings: &Settings) -> bool {
    let [low, high] =
        [Param::TriggerLowKey, Param::TriggerHighKey].map(|param| settings[param] as u8);
    note.is_audition()
        || note.slot(settings).is_some()
        || (settings.choice::<TriggerSource>(Param::Trigger) == TriggerSource::Midi
            && note.is_on_trigger_channel(settings)
            && note.key.is_some_and(|key| (low.min(high)..=low.max(high)).contains(&key)))
}
