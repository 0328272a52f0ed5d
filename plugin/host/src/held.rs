//! What MIDI messages leave held in the gear that gets them: keys, pedals and pitch wheels.

use std::ops::Range;

use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};
use stickpoint_engine::controller::SUSTAIN;

/// Each channel has a control for each key, and these three.
const PEDAL: usize = 128;
const SOSTENUTO_PEDAL: usize = 129;
const WHEEL: usize = 130;
const CONTROLS: usize = 131;
const CHANNELS: usize = 16;
const SOSTENUTO: u8 = 66;

/// For each control of each channel, the messages that it takes to let go of it.
#[derive(Clone)]
pub struct Held([[u8; CONTROLS]; CHANNELS]);

impl Held {
    pub const NOTHING: Self = Self([[0; CONTROLS]; CHANNELS]);

    /// Takes `event` into account. Says false of a note-off that has no note to end.
    pub fn follow(&mut self, event: NoteEvent<()>) -> bool {
        let (channel, control, is_down) = match event {
            NoteEvent::NoteOn {
                channel: Channel::Number(channel), key: Key::Number(key), ..
            } => (channel, usize::from(key & 127), true),
            NoteEvent::NoteOff {
                channel: Channel::Number(channel), key: Key::Number(key), ..
            } => (channel, usize::from(key & 127), false),
            NoteEvent::MidiCC { channel, cc: SUSTAIN, value, .. } => (channel, PEDAL, value > 0.0),
            NoteEvent::MidiCC { channel, cc: SOSTENUTO, value, .. } => {
                (channel, SOSTENUTO_PEDAL, value > 0.0)
            }
            NoteEvent::MidiPitchBend { channel, value, .. } => {
                (channel, WHEEL, (value * 16383.0).round() != 8192.0)
            }
            _ => return true,
        };
        let count = &mut self.0[usize::from(channel) % CHANNELS][control];
        match (control < PEDAL, is_down) {
            (false, _) => *count = u8::from(is_down),
            (true, true) => *count = count.saturating_add(1),
            (true, false) if *count == 0 => return false,
            (true, false) => *count -= 1,
        }
        true
    }

    /// The messages that let go of what `self` holds beyond `kept`.
    pub fn endings_beyond<'a>(&'a self, kept: &'a Self) -> impl Iterator<Item = NoteEvent<()>> {
        places(0..CHANNELS, 0..CONTROLS).flat_map(|(channel, control)| {
            let surplus = self.0[channel][control].saturating_sub(kept.0[channel][control]);
            std::iter::repeat_n(ending(channel as u8, control), surplus.into())
        })
    }

    /// A note-off for each held note that a channel and a key name, either of which may be a wildcard.
    pub fn note_offs(&self, channel: Channel, key: Key) -> impl Iterator<Item = NoteEvent<()>> {
        let span = |number: Option<u8>, all: usize| {
            number.map_or(0..all, |number| usize::from(number)..all.min(usize::from(number) + 1))
        };
        places(span(channel.number(), CHANNELS), span(key.number(), PEDAL)).flat_map(
            |(channel, key)| {
                std::iter::repeat_n(ending(channel as u8, key), self.0[channel][key].into())
            },
        )
    }
}

fn places(channels: Range<usize>, controls: Range<usize>) -> impl Iterator<Item = (usize, usize)> {
    channels.flat_map(move |channel| controls.clone().map(move |control| (channel, control)))
}

fn ending(channel: u8, control: usize) -> NoteEvent<()> {
    let timing = 0;
    match control {
        PEDAL => NoteEvent::MidiCC { timing, channel, cc: SUSTAIN, value: 0.0 },
        SOSTENUTO_PEDAL => NoteEvent::MidiCC { timing, channel, cc: SOSTENUTO, value: 0.0 },
        WHEEL => NoteEvent::MidiPitchBend { timing, channel, value: 8192.0 / 16383.0 },
        key => NoteEvent::NoteOff {
            timing,
            voice_id: VoiceID::Wildcard,
            channel: Channel::Number(channel),
            key: Key::Number(key as u8),
            velocity: 0.0,
        },
    }
}
