//! Holds keys back until their line of the `launch` grid.

use stickpoint_sound::{Param, Product, SlotId, SlotKeys};

use crate::context::Context;
use crate::time_map::Countdown;
use crate::{Event, Note, controller};

const MOST_WAITING: usize = 512;

/// An event, with the beats by which it is late for its line.
pub type Launched = (Event, f64);

/// A note-on, or an event that has come for that note since.
#[derive(Clone, Copy)]
struct Waiting {
    event: Event,
    note: Note,
    countdown: Countdown,
    /// Its sound needs no held key.
    is_one_shot: bool,
}

pub struct Launcher {
    waiting: Vec<Waiting>,
    /// A bit for each channel whose pedal is down.
    pedals: u16,
}

impl Launcher {
    pub fn new() -> Self {
        Self { waiting: Vec::with_capacity(MOST_WAITING), pedals: 0 }
    }

    pub fn reset(&mut self) {
        self.waiting.clear();
        self.pedals = 0;
    }

    pub fn is_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Takes a checked event. Returns it if it is to be handled now. A key that is up before its line, and
    /// does not play, goes to `dropped`.
    #[inline]
    pub fn push(
        &mut self,
        event: Event,
        context: &Context,
        dropped: impl FnMut(Note),
    ) -> Option<Launched> {
        match event {
            Event::NoteOn { note, .. } => return self.press(event, note, context),
            Event::Controller { channel, number: controller::SUSTAIN, value: 0.5.. } => {
                self.pedals |= 1 << channel
            }
            Event::Controller {
                channel, number: controller::SUSTAIN | controller::RESET, ..
            } => self.pedals &= !(1 << channel),
            _ if self.is_waiting() => self.follow(event, dropped),
            _ => {}
        }
        Some((event, 0.0))
    }

    /// The next event whose line has come, or else the samples until there is one.
    #[inline]
    pub fn next(&mut self, context: &Context) -> Result<Launched, usize> {
        let mut soonest = usize::MAX;
        for index in 0..self.waiting.len() {
            match self.waiting[index].countdown.poll(&context.time) {
                Ok(late) => return Ok((self.waiting.remove(index).event, late)),
                Err(samples) => soonest = soonest.min(samples),
            }
        }
        Err(soonest)
    }

    fn press(&mut self, event: Event, note: Note, context: &Context) -> Option<Launched> {
        let launched = |late: f64| Some((event, late));
        let Some(slot) = launched_slot(note, context) else { return launched(0.0) };
        let settings = context.document.settings_of(slot, &context.settings);
        let Some(mut countdown) = Countdown::new(context.product, &settings, &context.time) else {
            return launched(0.0);
        };
        match countdown.poll(&context.time) {
            Err(_) if self.waiting.len() < MOST_WAITING / 2 => {
                let is_one_shot = context.document[slot].is_one_shot(&settings);
                self.waiting.push(Waiting { event, note, countdown, is_one_shot });
                None
            }
            late => launched(late.unwrap_or(0.0)),
        }
    }

    /// Keeps a copy of `event` for each waiting key that it concerns, or drops that key.
    fn follow(&mut self, event: Event, mut dropped: impl FnMut(Note)) {
        let (named, is_lifted, is_choked) = match event {
            Event::NoteOff { note } => (note, true, false),
            _ if let Some(note) = event.ended_notes() => (note, true, true),
            Event::Tuning { note, .. } | Event::Volume { note, .. } | Event::Pan { note, .. } => {
                (note, false, false)
            }
            Event::Modulation { id, .. } => {
                (Note { id: Some(id), ..Note::default() }, false, false)
            }
            _ => return,
        };
        let is_key =
            |it: &Waiting| matches!(it.event, Event::NoteOn { .. }) && named.addresses(it.note);
        let mut index = self.waiting.len();
        while let Some(found) =
            self.waiting[..index.min(self.waiting.len())].iter().rposition(is_key)
        {
            let key = self.waiting[found];
            let is_sustained = self.pedals >> key.note.channel.unwrap_or(0) & 1 == 1;
            let has_room = self.waiting.len() < MOST_WAITING;
            if is_choked || (is_lifted && !(has_room && (key.is_one_shot || is_sustained))) {
                self.waiting.retain(|it| it.note != key.note);
                dropped(key.note);
            } else if has_room {
                let event = if is_lifted { Event::NoteOff { note: key.note } } else { event };
                self.waiting.push(Waiting { event, ..key });
            }
            index = found;
        }
    }
}

/// The slot that `note` would start, if that has a grid.
#[inline]
fn launched_slot(note: Note, context: &Context) -> Option<SlotId> {
    let Context { settings, document, .. } = context;
    let slot = match note.slot(settings) {
        Some(_) if settings.choice::<SlotKeys>(Param::SlotKeys) == SlotKeys::Select => return None,
        Some(slot) => slot,
        None if settings[Param::Morph] >= 0.5 => settings.slot(Param::MorphSlot),
        None => context.slot,
    };
    let has_grid = document.value_of(slot, Param::Launch, settings) != 0.0;
    (has_grid && (context.product == Product::Instrument || note.is_trigger(settings)))
        .then_some(slot)
}
