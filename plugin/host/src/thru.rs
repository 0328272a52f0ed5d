//! MIDI thru, as late as the audio.

use nice_plug::midi::NoteEvent;
use stickpoint_engine::EventQueue;

/// The most events that the framework passes for a block without allocating.
pub const EVENT_CAPACITY: usize = 8192;

/// The events that are yet to be passed on.
pub struct Thru(EventQueue<NoteEvent<()>>);

impl Thru {
    pub fn new() -> Self {
        Self(EventQueue::new(2 * EVENT_CAPACITY))
    }

    /// Keeps the event if it is MIDI, and if there is room.
    pub fn take(&mut self, event: NoteEvent<()>, latency: u32) {
        if event.as_midi().is_some() {
            let _ = self.0.push((event.timing() + latency) as usize, event);
        }
    }

    /// Sends what is due at or before `sample`.
    pub fn send_until(&mut self, sample: usize, mut send: impl FnMut(NoteEvent<()>)) {
        while let Some((due, event)) = self.0.pop(sample) {
            send(retimed(event, due as u32));
        }
    }

    pub fn end_block(&mut self, len: usize, send: impl FnMut(NoteEvent<()>)) {
        self.send_until(len.saturating_sub(1), send);
        self.0.advance(len);
    }

    pub fn is_waiting(&self) -> bool {
        !self.0.is_empty()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

fn retimed(mut event: NoteEvent<()>, sample: u32) -> NoteEvent<()> {
    use NoteEvent::*;
    if let NoteOn { timing, .. }
    | NoteOff { timing, .. }
    | PolyPressure { timing, .. }
    | MidiChannelPressure { timing, .. }
    | MidiPitchBend { timing, .. }
    | MidiCC { timing, .. }
    | MidiProgramChange { timing, .. } = &mut event
    {
        *timing = sample;
    }
    event
}
