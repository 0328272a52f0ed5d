//! The messages of all tracks in order of time, each with its tick.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anyhow::{Context, Result};
use midly::{EventIter, MetaMessage, MidiMessage, TrackEventKind, TrackIter};
use stickpoint_engine::{Event, Note};

use crate::sequence::{Message, Meter, share};

#[derive(Clone)]
pub struct Tracks<'a> {
    tracks: Vec<Track<'a>>,
    /// The tick of each track's next message, and the track's index.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl<'a> Tracks<'a> {
    /// Reads every track once, so that playing cannot fail. Also returns the last tick.
    pub fn check(mut unread: TrackIter<'a>) -> Result<(Self, u64)> {
        let (mut all, mut last_tick) = (Self { tracks: Vec::new(), queue: BinaryHeap::new() }, 0);
        // Only as many as the header announces, since some programs pad the file.
        for index in 0..unread.size_hint().0 {
            let damaged = || format!("track {} is damaged or cut off", index + 1);
            let events = unread.next().with_context(damaged)?.with_context(damaged)?;
            let mut track = Track { events, tick: 0, message: None };
            all.tracks.push(track.clone());
            all.advance(index);
            while let Some(event) = track.next_event() {
                event.with_context(|| format!("{} after tick {}", damaged(), track.tick))?;
            }
            last_tick = last_tick.max(track.tick);
        }
        Ok((all, last_tick))
    }

    fn advance(&mut self, index: usize) {
        let track = &mut self.tracks[index];
        track.message = std::iter::from_fn(|| track.next_event()?.ok()).find_map(message);
        if track.message.is_some() {
            self.queue.push(Reverse((track.tick, index)));
        }
    }
}

impl Iterator for Tracks<'_> {
    type Item = (u64, Message);

    fn next(&mut self) -> Option<Self::Item> {
        let Reverse((tick, index)) = self.queue.pop()?;
        let message = self.tracks[index].message?;
        self.advance(index);
        Some((tick, message))
    }
}

#[derive(Clone)]
struct Track<'a> {
    events: EventIter<'a>,
    tick: u64,
    /// The one at `tick`.
    message: Option<Message>,
}

impl<'a> Track<'a> {
    fn next_event(&mut self) -> Option<midly::Result<TrackEventKind<'a>>> {
        // Strictly, a meta or sysex event ends the running status. Many programs go on with it.
        let status = self.events.running_status();
        let event = self.events.next()?;
        *self.events.running_status_mut() = self.events.running_status().or(status);
        Some(event.map(|event| {
            self.tick += u64::from(event.delta.as_int());
            event.kind
        }))
    }
}

fn message(kind: TrackEventKind) -> Option<Message> {
    match kind {
        TrackEventKind::Midi { channel, message } => {
            event(channel.as_int(), message).map(Message::Event)
        }
        TrackEventKind::Meta(MetaMessage::Tempo(microseconds)) => {
            Some(Message::Tempo(60e6 / f64::from(microseconds.as_int())))
        }
        TrackEventKind::Meta(MetaMessage::TimeSignature(count, power_of_two, ..)) => {
            Some(Message::Meter(Meter { count, power_of_two }))
        }
        _ => None,
    }
}

fn event(channel: u8, message: MidiMessage) -> Option<Event> {
    Some(match message {
        MidiMessage::NoteOn { key, vel } if vel > 0 => {
            Event::NoteOn { note: Note::midi(channel, key.as_int()), velocity: share(vel.as_int()) }
        }
        MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
            Event::NoteOff { note: Note::midi(channel, key.as_int()) }
        }
        MidiMessage::Controller { controller, value } => {
            Event::Controller { channel, number: controller.as_int(), value: share(value.as_int()) }
        }
        MidiMessage::Aftertouch { key, vel } => {
            Event::Pressure { note: Note::midi(channel, key.as_int()), amount: share(vel.as_int()) }
        }
        MidiMessage::ChannelAftertouch { vel } => {
            Event::Pressure { note: Note::channel(channel), amount: share(vel.as_int()) }
        }
        MidiMessage::PitchBend { bend } => Event::pitch_wheel(channel, bend.0.as_int()),
        _ => return None,
    })
}
