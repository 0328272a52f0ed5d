//! What is played, and when.

use stickpoint_engine::{Event, Note, controller};

#[derive(Clone, Copy, Debug)]
pub enum Message {
    Event(Event),
    /// Beats a minute.
    Tempo(f64),
    Meter(Meter),
}

/// A time signature: so many notes of a value to a bar.
#[derive(Clone, Copy, Debug)]
pub struct Meter {
    pub count: u8,
    /// 2 for quarter notes, and 3 for eighths.
    pub power_of_two: u8,
}

impl Meter {
    /// In the longest note value, from quarters to 64ths, that fills the bar.
    pub fn of_beats(beats: f64) -> Self {
        let count = |power_of_two: u8| beats * f64::from(power_of_two).exp2() / 4.0;
        let power_of_two = (2..6).find(|&power| count(power).fract() == 0.0).unwrap_or(6);
        Self { count: count(power_of_two).round() as u8, power_of_two }
    }

    pub fn beats(self) -> f64 {
        4.0 * f64::from(self.count) / f64::from(self.power_of_two).exp2()
    }
}

pub struct Sequence<'a> {
    /// Each with its time in seconds, in order.
    pub messages: Box<dyn Iterator<Item = (f64, Message)> + 'a>,
    pub seconds: f64,
}

impl<'a> Sequence<'a> {
    /// Whatever is still held at `seconds` is let go, so that every sequence ends.
    pub fn new(messages: impl Iterator<Item = (f64, Message)> + 'a, seconds: f64) -> Self {
        let pedals = (0..16).map(|channel| Event::Controller {
            channel,
            number: controller::SUSTAIN,
            value: 0.0,
        });
        let ending = pedals.chain([Event::NoteOff { note: Note::default() }]);
        let messages = messages.chain(ending.map(move |event| (seconds, Message::Event(event))));
        Self { messages: Box::new(messages), seconds }
    }

    pub fn one_note(key: u8, velocity: u8, seconds: f64, tempo: f64) -> Self {
        let note_on = Event::NoteOn { note: Note::midi(0, key), velocity: share(velocity) };
        Self::new(
            [(0.0, Message::Tempo(tempo)), (0.0, Message::Event(note_on))].into_iter(),
            seconds,
        )
    }
}

/// A MIDI value as 0 to 1.
pub fn share(value: u8) -> f32 {
    f32::from(value) / 127.0
}
