//! What MIDI messages leave held in the gear that gets them: keys, pedals and pitch wheels.

use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};
use stickpoint_engine::controller::SUSTAIN;

const SOSTENUTO: u8 = 66;
/// Every key, both pedals and the wheel, on every channel.
const CAPACITY: usize = 16 * (128 + 3);

/// One thing that is held, on its channel.
#[derive(Clone, Copy, PartialEq)]
pub enum Hold {
    Note { channel: u8, key: u8, id: VoiceID },
    Pedal { channel: u8, cc: u8 },
    Wheel { channel: u8 },
}

/// The oldest comes first. It never grows beyond its capacity, so it never allocates.
pub struct Held(Vec<Hold>);

impl Held {
    pub fn new() -> Self {
        Self(Vec::with_capacity(CAPACITY))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn holds(&self) -> &[Hold] {
        &self.0
    }

    pub fn count(&self, hold: Hold) -> usize {
        self.0.iter().filter(|&&held| held == hold).count()
    }

    /// Takes `event` into account, and returns it as it is to be sent: a note-off has the id of its
    /// note. There is none for a note-off that ends nothing.
    pub fn follow(&mut self, mut event: NoteEvent<()>) -> Option<NoteEvent<()>> {
        let (hold, is_down) = match &mut event {
            &mut NoteEvent::NoteOn { voice_id: id, channel, key, .. } => {
                (Hold::Note { channel: channel.number()?, key: key.number()?, id }, true)
            }
            NoteEvent::NoteOff { voice_id, channel, key, .. } => {
                let named = || self.0.iter().filter(|it| it.is_named(*voice_id, *channel, *key));
                let has_id = |hold: &&Hold| matches!(hold, Hold::Note { id, .. } if id == voice_id);
                let hold = *named().find(has_id).or_else(|| named().next())?;
                if let Hold::Note { id, .. } = hold {
                    *voice_id = id;
                }
                (hold, false)
            }
            &mut NoteEvent::MidiCC { channel, cc: cc @ (SUSTAIN | SOSTENUTO), value, .. } => {
                (Hold::Pedal { channel, cc }, value > 0.0)
            }
            &mut NoteEvent::MidiPitchBend { channel, value, .. } => {
                (Hold::Wheel { channel }, (value * 16383.0).round() != 8192.0)
            }
            _ => return Some(event),
        };
        // A key can be down twice, but a pedal or a wheel only once.
        if !(is_down && matches!(hold, Hold::Note { .. }))
            && let Some(place) = self.0.iter().position(|&held| held == hold)
        {
            self.0.remove(place);
        }
        if is_down {
            // Some drum pads never send a note-off, so the oldest note is forgotten to make room.
            if self.0.len() == CAPACITY {
                let oldest = self.0.iter().position(|held| matches!(held, Hold::Note { .. }));
                self.0.remove(oldest.unwrap_or(0));
            }
            self.0.push(hold);
        }
        Some(event)
    }
}

impl Hold {
    /// Whether it is a note that these name. Any of them may be a wildcard.
    pub fn is_named(self, by_id: VoiceID, by_channel: Channel, by_key: Key) -> bool {
        let Self::Note { channel, key, id } = self else { return false };
        // Only its key can name a note that has no id.
        let fits_id =
            by_id.is_wildcard() || by_id == id || (id.is_wildcard() && !by_key.is_wildcard());
        fits_id
            && by_channel.number().is_none_or(|number| number == channel)
            && by_key.number().is_none_or(|number| number == key)
    }

    /// The message that lets go of it.
    pub fn ending(self) -> NoteEvent<()> {
        let timing = 0;
        match self {
            Self::Pedal { channel, cc } => NoteEvent::MidiCC { timing, channel, cc, value: 0.0 },
            Self::Wheel { channel } => {
                NoteEvent::MidiPitchBend { timing, channel, value: 8192.0 / 16383.0 }
            }
            Self::Note { channel, key, id } => NoteEvent::NoteOff {
                timing,
                voice_id: id,
                channel: Channel::Number(channel),
                key: Key::Number(key),
                velocity: 0.0,
            },
        }
    }
}
