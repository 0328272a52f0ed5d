//! Plays a preset on the engine, at 120 beats a minute.

use std::ops::Range;

use stickpoint_engine::{Block, Engine, Event, Note, Output, Status, Transport};
use stickpoint_sound::Product;

use crate::preset::Preset;

pub const RATE: usize = 48_000;
const BLOCK: usize = 480;

pub struct Studio {
    engine: Engine,
    /// The left channel.
    pub sound: Vec<f32>,
    pub right: Vec<f32>,
    pub status: Status,
    pub beats_per_bar: f64,
    /// The song's position at the first sample.
    pub first_beat: f64,
    /// What the engine is given with the next key.
    pub events: Vec<Event>,
    /// Each with its sample.
    pub sent: Vec<(usize, Output)>,
}

impl Studio {
    pub fn new(preset: &Preset, product: Product) -> Self {
        let mut engine = Engine::new(product, RATE as f64, Default::default());
        engine.set_settings(&preset.settings);
        engine.set_document(&preset.document);
        Self {
            engine,
            sound: Vec::new(),
            right: Vec::new(),
            status: Status::Idle,
            beats_per_bar: 4.0,
            first_beat: 0.0,
            events: Vec::new(),
            sent: Vec::new(),
        }
    }

    /// Holds `key` while the song plays, or lets go and stops the song for `None`. `input` gives the
    /// main and the sidechain signal at a time in seconds.
    pub fn play(
        &mut self,
        key: Option<u8>,
        seconds: f64,
        input: impl Fn(f64) -> (f64, f64),
    ) -> Range<usize> {
        self.events.push(match key {
            Some(key) => Event::NoteOn { note: Note::midi(0, key), velocity: 1.0 },
            None => Event::NoteOff { note: Note::default() },
        });
        self.run(key.is_some(), seconds, input)
    }

    /// The same without a key.
    pub fn run(
        &mut self,
        is_playing: bool,
        seconds: f64,
        input: impl Fn(f64) -> (f64, f64),
    ) -> Range<usize> {
        let start = self.sound.len();
        for _ in 0..(seconds * (RATE / BLOCK) as f64).round() as usize {
            let now = self.sound.len();
            let signals = (now..now + BLOCK).map(|at| input(at as f64 / RATE as f64));
            let (mut left, side): (Vec<f32>, Vec<f32>) =
                signals.map(|(main, side)| (main as f32, side as f32)).unzip();
            let mut right = left.clone();
            let position = self.first_beat + 2.0 * now as f64 / RATE as f64;
            let bar = (position / self.beats_per_bar).floor();
            let transport = Transport {
                is_playing,
                tempo: Some(120.0),
                position: Some(position),
                beats_per_bar: Some(self.beats_per_bar),
                bar_start: Some(bar * self.beats_per_bar),
                bar_number: Some(bar as _),
                ..Transport::default()
            };
            let channels = &mut [&mut left[..], &mut right[..]];
            let block = Block { channels, sidechain: &[&side], transport };
            let events = self.events.drain(..).map(|event| (0, event));
            let mut send = |sample, output| self.sent.push((now + sample, output));
            self.status = self.engine.process(block, events, &mut send);
            self.sound.extend(left);
            self.right.extend(right);
        }
        start..self.sound.len()
    }

    /// The beat, the key and the velocity of each note that was sent.
    pub fn notes(&self) -> Vec<(f64, u8, u8)> {
        let note = |&(sample, output): &(usize, Output)| match output {
            Output::NoteOn { key, velocity, .. } => {
                Some((2.0 * sample as f64 / RATE as f64, key, velocity))
            }
            _ => None,
        };
        self.sent.iter().filter_map(note).collect()
    }
}

pub fn silence(_: f64) -> (f64, f64) {
    (0.0, 0.0)
}

/// The greatest difference from `one`, which must be audible.
pub fn difference(one: &[f32], other: &[f32]) -> f32 {
    assert!(peak(one) > 0.01 && one.len() == other.len());
    peak(&Vec::from_iter(one.iter().zip(other).map(|(one, other)| one - other)))
}

pub fn peak(sound: &[f32]) -> f32 {
    assert!(sound.iter().all(|sample| sample.is_finite()));
    sound.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}
