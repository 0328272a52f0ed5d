//! Notes out: a MIDI note for each trigger, and for each further pass of the amp loop.

use stickpoint_sound::{Document, Param, Settings, SlotId};

use crate::context::Context;
use crate::lanes::{Lanes, Onset};
use crate::{Note, Output};

/// Passes that follow a note sooner than this send none: a key rolls at 125 notes a second at most.
const SHORTEST_SECONDS: f64 = 0.008;

/// Whether notes are sent for the key of `note`, while `slot` is selected. MIDI thru leaves those out.
/// The instrument's settings make every key a trigger.
pub fn is_sent_as_roll(note: Note, slot: SlotId, document: &Document, shared: &Settings) -> bool {
    let slot = note.slot(shared).unwrap_or(slot);
    let sends =
        document.value_of(slot, Param::NoteOut, shared) != 0.0 && !shared.is_on(Param::Bypass);
    sends && note.is_trigger(shared)
}

/// What a roll plays, before the freq lane and the swell act on it.
#[derive(Clone, Copy, Debug)]
pub struct SentKey {
    pub key: u8,
    pub velocity: f32,
}

/// One held key's part of the roll.
#[derive(Clone, Copy, Debug, Default)]
pub struct Roller {
    /// The share of its pass that a note lasts. `None` while it sends none.
    length: Option<f64>,
    /// The key of its last note.
    key: Option<u8>,
    /// The key for which that was sent, if no further pass will follow it.
    lasting_for: Option<u8>,
    /// The timeline's count at that note.
    struck_at: Option<usize>,
    /// It begins with this chunk. The note waits for the first sample, which gives its pitch.
    due: Option<Onset>,
}

impl Roller {
    pub fn configure(&mut self, settings: &Settings) {
        self.length = Roll::is_on(settings).then_some(settings[Param::NoteLength]);
        if self.length.is_none() {
            self.restart();
        }
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.length.is_some()
    }

    /// A trigger or a seek ends its note.
    pub fn restart(&mut self) {
        *self = Self { length: self.length, ..Self::default() };
    }

    /// Takes the onset that begins with this chunk, and returns the most samples that that may have.
    /// Where there are no passes, a `held` key that has taken over is sent at once.
    pub fn expect(&mut self, onset: Option<Onset>, held: Option<u8>, context: &Context) -> usize {
        let has_rested = |at: usize| context.time.count.wrapping_sub(at) >= Roll::gap(context);
        self.due = onset.filter(|_| self.is_on() && self.struck_at.is_none_or(has_rested));
        if self.lasting_for.zip(held).is_some_and(|(sent, held)| sent != held) {
            self.due = self.due.or(Some(Onset { is_trigger: false, late: 0.0, samples: None }));
        }
        if self.due.is_none() {
            return usize::MAX;
        }
        self.key = None;
        1
    }

    /// A bit for the key of its last note.
    pub fn keys(&self) -> u128 {
        self.key.map_or(0, |key| 1 << key)
    }
}

/// The notes that have been sent and not yet ended. A note lasts only while a [`Roller`] holds it, so
/// whatever ends a voice or a trigger ends its note too.
pub struct Roll {
    /// A bit for each key.
    sounding: u128,
    channel: u8,
    samples_left: [usize; 128],
}

impl Roll {
    pub fn new() -> Self {
        Self { sounding: 0, channel: 0, samples_left: [0; 128] }
    }

    #[inline]
    pub fn is_on(settings: &Settings) -> bool {
        settings.is_on(Param::NoteOut) && !settings.is_on(Param::Bypass)
    }

    /// The least samples from one note of a roller to its next.
    pub fn gap(context: &Context) -> usize {
        context.samples(SHORTEST_SECONDS) as usize
    }

    #[inline]
    pub fn is_sounding(&self) -> bool {
        self.sounding != 0
    }

    /// Ends the notes that are over or not among the `held` keys. Returns the samples until the next ends.
    pub fn end_notes(
        &mut self,
        held: u128,
        context: &Context,
        send: &mut dyn FnMut(Output),
    ) -> usize {
        let channel = context.settings[Param::CcChannel] as u8 - 1;
        let held = if channel == self.channel { held } else { 0 };
        let mut soonest = usize::MAX;
        for key in keys_in(self.sounding) {
            match self.samples_left[usize::from(key)] {
                left @ 1.. if held >> key & 1 == 1 => soonest = soonest.min(left),
                _ => self.end(key, send),
            }
        }
        self.channel = channel;
        soonest
    }

    /// Sends the note that `roller` has due, now that its first sample has been rendered.
    pub fn strike(
        &mut self,
        roller: &mut Roller,
        SentKey { key, velocity }: SentKey,
        lanes: &Lanes,
        context: &Context,
        send: &mut dyn FnMut(Output),
    ) {
        let Some((onset, share)) = roller.due.take().zip(roller.length) else { return };
        roller.lasting_for = onset.samples.is_none().then_some(key);
        let key = (f64::from(key) + lanes.semitones()).round().clamp(0.0, 127.0) as u8;
        let velocity = f64::from(velocity) * 127.0 * 10_f64.powf(lanes.swell_level() / 40.0);
        // A late key's note takes its share of what is left of the pass.
        let late = onset.late.min(1.0);
        let length = |pass: f64| (pass + late) * share - late;
        self.end(key, send);
        send(Output::NoteOn {
            channel: self.channel,
            key,
            velocity: velocity.round().clamp(1.0, 127.0) as u8,
        });
        self.sounding |= 1 << key;
        self.samples_left[usize::from(key)] =
            onset.samples.map_or(usize::MAX, |pass| (length(pass).round() as usize).max(1));
        (roller.key, roller.struck_at) = (Some(key), Some(context.time.count));
    }

    pub fn advance(&mut self, samples: usize) {
        for key in keys_in(self.sounding) {
            let left = &mut self.samples_left[usize::from(key)];
            *left = left.saturating_sub(samples);
        }
    }

    fn end(&mut self, key: u8, send: &mut dyn FnMut(Output)) {
        if self.sounding >> key & 1 == 1 {
            self.sounding &= !(1 << key);
            send(Output::NoteOff { channel: self.channel, key });
        }
    }
}

fn keys_in(mut bits: u128) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let key = (bits != 0).then(|| bits.trailing_zeros() as u8)?;
        bits &= bits - 1;
        Some(key)
    })
}
