//! The wheel and the pedal of each MIDI channel.

use stickpoint_sound::{Param, Settings};

use crate::Note;

/// In MPE's lower zone, the channel whose messages are for all notes.
const MANAGER: u8 = 0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Channel {
    /// -1 to 1.
    pub wheel: f32,
    pub is_pedal_down: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Channels([Channel; 16]);

impl Channels {
    pub fn get_mut(&mut self, channel: u8) -> &mut Channel {
        &mut self.0[usize::from(channel & 15)]
    }

    /// The notes that a message on `channel` is for.
    pub fn notes_of(channel: u8, settings: &Settings) -> Note {
        let is_for_all = settings.is_on(Param::Mpe) && channel == MANAGER;
        Note { channel: (!is_for_all).then_some(channel), ..Note::default() }
    }

    /// How far the wheels bend `note`, in semitones.
    pub fn bend(&self, note: Note, settings: &Settings) -> f32 {
        let [range, mpe_range] =
            [Param::BendRange, Param::MpeRange].map(|param| settings[param] as f32);
        match self.acting_on(note, settings) {
            (own, Some(manager)) => own.wheel * mpe_range + manager.wheel * range,
            (own, None) => own.wheel * range,
        }
    }

    pub fn sustains(&self, note: Note, settings: &Settings) -> bool {
        let (own, manager) = self.acting_on(note, settings);
        own.is_pedal_down || manager.is_some_and(|manager| manager.is_pedal_down)
    }

    fn acting_on(&self, note: Note, settings: &Settings) -> (Channel, Option<Channel>) {
        let channel = note.channel.unwrap_or(MANAGER);
        let is_member = settings.is_on(Param::Mpe) && channel != MANAGER;
        (self.0[usize::from(channel & 15)], is_member.then_some(self.0[usize::from(MANAGER)]))
    }
}
