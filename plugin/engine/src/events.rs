//! What goes into the engine besides audio, and what comes out.

use stickpoint_sound::{Param, Settings, SlotId, TriggerSource};

/// Names a note, or several: `None` is a wildcard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Note {
    /// 0 to 15.
    pub channel: Option<u8>,
    /// 0 to 127.
    pub key: Option<u8>,
    /// The host's id for the note.
    pub id: Option<i32>,
}

impl Note {
    /// A note as MIDI names it.
    pub const fn midi(channel: u8, key: u8) -> Self {
        Self { channel: Some(channel), key: Some(key), id: None }
    }

    /// A key of the editor. Hosts' ids are never negative.
    pub(super) fn audition(key: u8) -> Self {
        Self { id: Some(-2 - i32::from(key)), ..Self::midi(0, key) }
    }

    /// All notes of a channel.
    pub const fn channel(channel: u8) -> Self {
        Self { channel: Some(channel), key: None, id: None }
    }

    pub(super) fn is_audition(self) -> bool {
        self.id.is_some_and(|id| id < -1)
    }

    pub(super) fn is_on_trigger_channel(self, settings: &Settings) -> bool {
        let channel = settings[Param::TriggerChannel] as u8;
        channel == 0 || self.channel == Some(channel - 1) || self.is_audition()
    }

    /// Whether it triggers the effect, or is the key of a slot.
    pub(super) fn is_trigger(self, settings: &Settings) -> bool {
        let [low, high] =
            [Param::TriggerLowKey, Param::TriggerHighKey].map(|param| settings[param] as u8);
        self.is_audition()
            || self.slot(settings).is_some()
            || (settings.choice::<TriggerSource>(Param::Trigger) == TriggerSource::Midi
                && self.is_on_trigger_channel(settings)
                && self.key.is_some_and(|key| (low.min(high)..=low.max(high)).contains(&key)))
    }

    /// The slot that its key selects or plays.
    pub(super) fn slot(self, settings: &Settings) -> Option<SlotId> {
        settings.slot_of_key(self.key?).filter(|_| self.is_on_trigger_channel(settings))
    }

    /// Whether `self`, which is starting, strikes the key of the `sounding` note again. A host that
    /// gives ids may hold one key twice, so then only a key that is up is struck again.
    pub(super) fn strikes(self, sounding: Self, is_down: bool) -> bool {
        (self.channel, self.key) == (sounding.channel, sounding.key)
            && (!is_down || self.id == sounding.id)
    }

    /// Whether an event for `self` applies to the `sounding` note.
    pub(super) fn addresses(self, sounding: Self) -> bool {
        let channel_and_key = self.channel.is_none_or(|_| self.channel == sounding.channel)
            && self.key.is_none_or(|_| self.key == sounding.key);
        match (self.id, sounding.id) {
            (Some(id), Some(sounding_id)) => id == sounding_id,
            // An id that the note never had can only be matched by the key that comes with it.
            (Some(_), None) => self.key.is_some() && channel_and_key && !self.is_audition(),
            (None, _) => channel_and_key,
        }
    }
}

/// The MIDI controllers that the engine follows.
pub mod controller {
    pub const MOD_WHEEL: u8 = 1;
    pub const DATA: u8 = 6;
    pub const DATA_FINE: u8 = 38;
    pub const SUSTAIN: u8 = 64;
    pub const UNREGISTERED_FINE: u8 = 98;
    pub const UNREGISTERED: u8 = 99;
    pub const REGISTERED_FINE: u8 = 100;
    pub const REGISTERED: u8 = 101;
    pub const ALL_SOUND_OFF: u8 = 120;
    pub const RESET: u8 = 121;
    /// This and the mode changes after it.
    pub const ALL_NOTES_OFF: u8 = 123;
}

/// Something that the host or the player does at a sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// `velocity` is 0 to 1.
    NoteOn {
        note: Note,
        velocity: f32,
    },
    NoteOff {
        note: Note,
    },
    /// Ends notes without their release.
    Choke {
        note: Note,
    },
    /// `amount` is -1 to 1.
    PitchBend {
        channel: u8,
        amount: f32,
    },
    /// `value` is 0 to 1.
    Controller {
        channel: u8,
        number: u8,
        value: f32,
    },
    /// `amount` is 0 to 1. Without a key or an id it is the pressure of the whole channel.
    Pressure {
        note: Note,
        amount: f32,
    },
    Tuning {
        note: Note,
        semitones: f32,
    },
    /// `gain` is linear, 0 to 4.
    Volume {
        note: Note,
        gain: f32,
    },
    /// `pan` is -1 (left) to 1 (right).
    Pan {
        note: Note,
        pan: f32,
    },
    /// Moves a parameter for one voice, by `offset` on the host's scale of 0 to 1.
    Modulation {
        id: i32,
        param: Param,
        offset: f32,
    },
    /// A message that means nothing here. It only marks its place among the others.
    Other,
}

impl Event {
    /// The notes whose keys it lifts or chokes.
    pub(super) fn ended_notes(self) -> Option<Note> {
        match self {
            Self::NoteOff { note } | Self::Choke { note } => Some(note),
            Self::Controller {
                channel,
                number: controller::ALL_SOUND_OFF | controller::ALL_NOTES_OFF..,
                ..
            } => Some(Note::channel(channel)),
            _ => None,
        }
    }

    /// The event with its numbers in range, or `None` if it makes no sense.
    pub(super) fn checked(mut self) -> Option<Self> {
        if let Self::NoteOn { note, .. } = &mut self {
            note.key.filter(|&key| key < 128)?;
            note.channel = Some(note.channel.unwrap_or(0));
        }
        let (number, min, max) = match &mut self {
            Self::NoteOn { note: Note { channel: Some(16..), .. }, .. }
            | Self::PitchBend { channel: 16.., .. }
            | Self::Controller { channel: 16.., .. }
            | Self::Other => return None,
            Self::NoteOff { .. } | Self::Choke { .. } => return Some(self),
            Self::NoteOn { velocity: number, .. }
            | Self::Controller { value: number, .. }
            | Self::Pressure { amount: number, .. } => (number, 0.0, 1.0),
            Self::PitchBend { amount: number, .. }
            | Self::Pan { pan: number, .. }
            | Self::Modulation { offset: number, .. } => (number, -1.0, 1.0),
            Self::Tuning { semitones, .. } => (semitones, -120.0, 120.0),
            Self::Volume { gain, .. } => (gain, 0.0, 4.0),
        };
        *number = number.clamp(min, max);
        (!number.is_nan()).then_some(self)
    }

    /// A pitch wheel's 14 bits, whose centre is 8192.
    pub fn pitch_wheel(channel: u8, position: u16) -> Self {
        let offset = f32::from(position) - 8192.0;
        Self::PitchBend { channel, amount: offset / if offset > 0.0 { 8191.0 } else { 8192.0 } }
    }
}

/// Something that the engine tells the host at a sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Output {
    /// The note has no voice any more.
    VoiceEnded(Note),
    /// A lane as a MIDI controller; `value` is 0 to 127.
    Controller {
        channel: u8,
        number: u8,
        value: u8,
    },
    /// A trigger or a pass as a note; `velocity` is 1 to 127.
    NoteOn {
        channel: u8,
        key: u8,
        velocity: u8,
    },
    NoteOff {
        channel: u8,
        key: u8,
    },
}

/// What the engine needs after a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Nothing: silence in gives silence out until the next event.
    Idle,
    /// The input may be heard for up to this many samples after it ends.
    Tail(u32),
    /// More blocks, even if they are silent: a voice sounds, or an envelope runs.
    Active,
}
