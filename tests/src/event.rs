//! Events as plain values, to and from CLAP's.

use clack_host::events::event_types::*;
use clack_host::events::spaces::CoreEventSpace;
use clack_host::prelude::{EventBuffer, Pckn, UnknownEvent};

use crate::{Expression, ParamId, Transport};

/// Which notes an event is for. As in CLAP, -1 matches any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Note {
    pub channel: i16,
    pub key: i16,
    pub id: i32,
}

impl Note {
    pub const ANY: Self = Self { channel: -1, key: -1, id: -1 };

    /// A key on the first channel, without a note id.
    pub const fn key(key: i16) -> Self {
        Self { channel: 0, key, id: -1 }
    }

    pub const fn with_id(self, id: i32) -> Self {
        Self { id, ..self }
    }

    fn to_clap(self) -> Pckn {
        Pckn::from_raw(0, self.channel, self.key, self.id)
    }

    fn from_clap(note: Pckn) -> Self {
        Self { channel: note.raw_channel(), key: note.raw_key(), id: note.raw_note_id() }
    }
}

/// Something that a host and a plugin tell each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// With its velocity, 0 to 1.
    NoteOn(Note, f64),
    NoteOff(Note),
    Choke(Note),
    NoteEnd(Note),
    Expression(Note, Expression, f64),
    Midi([u8; 3]),
    /// On the host's scale: see [`Plugin::set`](crate::Plugin::set).
    Value(ParamId, f64),
    /// An offset on the host's scale, for one note id or for [`Note::ANY`].
    Modulation(ParamId, Note, f64),
    GestureBegin(ParamId),
    GestureEnd(ParamId),
    /// A change in the middle of a block.
    Transport(Transport),
}

/// One block's events, each at its frame in the block. Push them in order of time.
#[derive(Default)]
pub struct Events(pub(crate) EventBuffer);

impl Events {
    pub fn push(&mut self, frame: usize, event: Event) {
        let (buffer, time) = (&mut self.0, frame as u32);
        match event {
            Event::NoteOn(note, velocity) => {
                buffer.push(&NoteOnEvent::new(time, note.to_clap(), velocity));
            }
            Event::NoteOff(note) => buffer.push(&NoteOffEvent::new(time, note.to_clap(), 0.0)),
            Event::Choke(note) => buffer.push(&NoteChokeEvent::new(time, note.to_clap())),
            Event::NoteEnd(note) => buffer.push(&NoteEndEvent::new(time, note.to_clap())),
            Event::Expression(note, kind, value) => {
                buffer.push(&NoteExpressionEvent::new(time, note.to_clap(), kind, value));
            }
            Event::Midi(bytes) => buffer.push(&MidiEvent::new(time, 0, bytes)),
            Event::Value(id, value) => {
                buffer.push(&ParamValueEvent::new(time, id.0, Pckn::match_all(), value));
            }
            Event::Modulation(id, note, amount) => {
                buffer.push(&ParamModEvent::new(time, id.0, note.to_clap(), amount));
            }
            Event::GestureBegin(id) => buffer.push(&ParamGestureBeginEvent::new(time, id.0)),
            Event::GestureEnd(id) => buffer.push(&ParamGestureEndEvent::new(time, id.0)),
            Event::Transport(transport) => buffer.push(&transport.to_clap(time)),
        }
    }

    /// The events of the kinds that plugins send.
    pub(crate) fn read(&self) -> impl Iterator<Item = (usize, Event)> {
        self.0.iter().filter_map(|event| Some((event.header().time() as usize, from_clap(event)?)))
    }
}

impl FromIterator<(usize, Event)> for Events {
    fn from_iter<I: IntoIterator<Item = (usize, Event)>>(timed: I) -> Self {
        let mut events = Self::default();
        timed.into_iter().for_each(|(frame, event)| events.push(frame, event));
        events
    }
}

fn from_clap(event: &UnknownEvent) -> Option<Event> {
    use CoreEventSpace as Clap;
    Some(match event.as_core_event()? {
        Clap::NoteOn(on) => Event::NoteOn(Note::from_clap(on.pckn()), on.velocity()),
        Clap::NoteOff(off) => Event::NoteOff(Note::from_clap(off.pckn())),
        Clap::NoteChoke(choke) => Event::Choke(Note::from_clap(choke.pckn())),
        Clap::NoteEnd(end) => Event::NoteEnd(Note::from_clap(end.pckn())),
        Clap::NoteExpression(it) => {
            // It is the one kind that clack cannot read.
            let kind = it.expression_type().unwrap_or(Expression::Expression);
            Event::Expression(Note::from_clap(it.pckn()), kind, it.value())
        }
        Clap::Midi(midi) => Event::Midi(midi.data()),
        Clap::ParamValue(value) => Event::Value(ParamId(value.param_id()?), value.value()),
        Clap::ParamGestureBegin(begin) => Event::GestureBegin(ParamId(begin.param_id()?)),
        Clap::ParamGestureEnd(end) => Event::GestureEnd(ParamId(end.param_id()?)),
        _ => return None,
    })
}
