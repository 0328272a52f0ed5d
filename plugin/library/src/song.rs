//! What is played, and when.

use stickpoint_engine::{Event, Note, controller};

#[derive(Clone, Copy, Debug)]
pub enum Cue {
    Event(Event),
    /// Beats a minute.
    Tempo(f64),
    BeatsPerBar(f64),
}

pub struct Song<'a> {
    /// Each with its time in seconds, in order.
    pub cues: Box<dyn Iterator<Item = (f64, Cue)> + 'a>,
    pub seconds: f64,
}

impl<'a> Song<'a> {
    /// Whatever is still held at `seconds` is let go, so that every song ends.
    pub fn new(cues: impl Iterator<Item = (f64, Cue)> + 'a, seconds: f64) -> Self {
        let pedals = (0..16).map(|channel| Event::Controller {
            channel,
            number: controller::SUSTAIN,
            value: 0.0,
        });
        let ending = pedals.chain([Event::NoteOff { note: Note::default() }]);
        let cues = cues.chain(ending.map(move |event| (seconds, Cue::Event(event))));
        Self { cues: Box::new(cues), seconds }
    }

    pub fn one_note(key: u8, velocity: u8, seconds: f64, tempo: f64) -> Self {
        let note_on = Event::NoteOn { note: Note::midi(0, key), velocity: share(velocity) };
        Self::new([(0.0, Cue::Tempo(tempo)), (0.0, Cue::Event(note_on))].into_iter(), seconds)
    }
}

/// A MIDI value as 0 to 1.
pub fn share(value: u8) -> f32 {
    f32::from(value) / 127.0
}
