//! All MIDI on its way to the host: the engine's own, and MIDI thru, which is as late as the audio.
//!
//! Whatever has been sent is ended, also after a reset and where the host had no room for the ending.

use nice_plug::midi::{Channel, Key, NoteEvent};
use stickpoint_engine::EventQueue;

use super::held::{Held, Hold};

/// The most events that the framework passes for a block without allocating.
pub const EVENT_CAPACITY: usize = 8192;

/// Gives the host an event, and says whether it took it.
pub trait Host: Fn(NoteEvent<()>) -> bool + Copy {}

impl<F: Fn(NoteEvent<()>) -> bool + Copy> Host for F {}

pub struct MidiOut {
    /// What MIDI thru has yet to pass on.
    waiting: EventQueue<NoteEvent<()>>,
    /// What MIDI thru will have left held when its queue is empty.
    passed: Held,
    is_thru: bool,
    /// What the gear should hold now.
    meant: Held,
    /// What it does hold. That differs after a reset, or if the host has refused an event.
    sent: Held,
    /// The gear may hold more than it should.
    owes_endings: bool,
}

impl MidiOut {
    pub fn new() -> Self {
        Self {
            waiting: EventQueue::new(2 * EVENT_CAPACITY),
            passed: Held::new(),
            is_thru: false,
            meant: Held::new(),
            sent: Held::new(),
            owes_endings: false,
        }
    }

    /// Forgets what waits. The next block ends all that is held.
    pub fn reset(&mut self) {
        self.waiting.clear();
        self.passed.clear();
        self.meant.clear();
        self.owes_endings = true;
    }

    pub fn begin_block(&mut self, is_thru: bool, latency: u32, host: impl Host) {
        if std::mem::replace(&mut self.is_thru, is_thru) && !is_thru {
            self.end_passed(|_| true, latency);
        }
        if std::mem::take(&mut self.owes_endings) {
            let mut place = 0;
            while let Some(&hold) = self.sent.holds().get(place) {
                let meant = self.meant.count(hold);
                let is_owed = meant == 0 || self.sent.count(hold) > meant;
                if !(is_owed && self.hand_over(hold.ending(), host)) {
                    place += 1;
                }
            }
        }
    }

    /// Takes an incoming event for MIDI thru.
    pub fn pass(&mut self, event: NoteEvent<()>, latency: u32) {
        if !self.is_thru {
            return;
        }
        let due = event.timing().saturating_add(latency);
        match event {
            NoteEvent::NoteOff { channel: Channel::Number(_), key: Key::Number(_), .. } => {
                self.enqueue(event, due)
            }
            // MIDI has no wildcards and no choke.
            NoteEvent::NoteOff { voice_id, channel, key, .. }
            | NoteEvent::Choke { voice_id, channel, key, .. } => {
                self.end_passed(|hold| hold.is_named(voice_id, channel, key), due);
            }
            _ if retimed(event, due).is_some() => self.enqueue(event, due),
            _ => {}
        }
    }

    /// Sends one of the engine's events, after all that MIDI thru has due by then.
    pub fn send(&mut self, event: NoteEvent<()>, host: impl Host) {
        self.pass_until(event.timing() as usize, host);
        self.send_now(event, host);
    }

    pub fn end_block(&mut self, len: usize, host: impl Host) {
        self.pass_until(len.saturating_sub(1), host);
        self.waiting.advance(len);
    }

    pub fn is_waiting(&self) -> bool {
        self.owes_endings || !self.waiting.is_empty()
    }

    fn end_passed(&mut self, is_ended: impl Fn(Hold) -> bool, due: u32) {
        while let Some(&hold) = self.passed.holds().iter().find(|&&hold| is_ended(hold)) {
            self.enqueue(hold.ending(), due);
        }
    }

    fn enqueue(&mut self, event: NoteEvent<()>, due: u32) {
        let Some(event) = self.passed.follow(event) else { return };
        // The event that a flood pushes out might be a note-off, so a flood ends everything.
        if self.waiting.push(due as usize, event).is_err() {
            self.reset();
        }
    }

    fn pass_until(&mut self, sample: usize, host: impl Host) {
        while let Some((due, event)) = self.waiting.pop(sample) {
            self.send_now(retimed(event, due as u32).unwrap_or(event), host);
        }
    }

    fn send_now(&mut self, event: NoteEvent<()>, host: impl Host) {
        if let Some(event) = self.meant.follow(event) {
            self.hand_over(event, host);
        }
    }

    /// Says whether the host took it.
    fn hand_over(&mut self, event: NoteEvent<()>, host: impl Host) -> bool {
        let is_taken = host(event);
        if is_taken {
            self.sent.follow(event);
        }
        self.owes_endings |= !is_taken;
        is_taken
    }
}

/// `event` at another sample, if it is of a kind that MIDI thru passes on.
fn retimed(mut event: NoteEvent<()>, sample: u32) -> Option<NoteEvent<()>> {
    use NoteEvent::*;
    let (NoteOn { timing, .. }
    | NoteOff { timing, .. }
    | PolyPressure { timing, .. }
    | PolyVolume { timing, .. }
    | PolyPan { timing, .. }
    | PolyTuning { timing, .. }
    | PolyVibrato { timing, .. }
    | PolyExpression { timing, .. }
    | PolyBrightness { timing, .. }
    | MidiChannelPressure { timing, .. }
    | MidiPitchBend { timing, .. }
    | MidiCC { timing, .. }
    | MidiProgramChange { timing, .. }) = &mut event
    else {
        return None;
    };
    *timing = sample;
    Some(event)
}

#[cfg(test)]
mod tests {
    use std::cell::{Cell, RefCell};

    use stickpoint_engine::Output;

    use super::*;
    use crate::events::from_engine;

    fn on(key: u8) -> NoteEvent<()> {
        from_engine(0, Output::NoteOn { channel: 2, key, velocity: 100 })
    }

    fn off(key: u8) -> NoteEvent<()> {
        from_engine(0, Output::NoteOff { channel: 2, key })
    }

    #[test]
    fn a_note_off_for_which_the_host_has_no_room_goes_with_the_next_block() {
        let (has_room, taken) = (Cell::new(true), RefCell::new(Vec::new()));
        let host = |event| has_room.get().then(|| taken.borrow_mut().push(event)).is_some();
        let mut out = MidiOut::new();
        [on(60), on(64)].into_iter().for_each(|event| out.send(event, host));
        has_room.set(false);
        [off(60), on(67), off(67)].into_iter().for_each(|event| out.send(event, host));
        out.begin_block(false, 0, host);
        assert!(out.is_waiting());
        has_room.set(true);
        out.begin_block(false, 0, host);
        assert_eq!(taken.take(), [on(60), on(64), off(60)]);
        assert!(!out.is_waiting());
    }

    #[test]
    fn a_flood_of_midi_thru_leaves_no_note_hanging() {
        let taken = RefCell::new(Vec::new());
        let host = |event| {
            taken.borrow_mut().push(event);
            true
        };
        let mut out = MidiOut::new();
        out.begin_block(true, 0, host);
        out.pass(on(60), 0);
        out.end_block(64, host);
        let pressure = NoteEvent::MidiChannelPressure { timing: 0, channel: 0, pressure: 1.0 };
        (0..2 * EVENT_CAPACITY).for_each(|_| out.pass(pressure, 960));
        out.pass(off(60), 960);
        out.begin_block(true, 960, host);
        assert_eq!(taken.take(), [on(60), off(60)]);
    }
}
