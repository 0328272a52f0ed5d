//! Plays a preset on the engine, at 120 beats a minute.

use std::ops::Range;

use stickpoint_engine::{Block, Engine, Event, Note, Status, Transport};
use stickpoint_sound::Product;

use crate::preset::Preset;

pub const RATE: usize = 48_000;
const BLOCK: usize = 480;

pub struct Studio {
    engine: Engine,
    pub sound: Vec<f32>,
    pub status: Status,
}

impl Studio {
    pub fn new(preset: &Preset, product: Product) -> Self {
        let mut engine = Engine::new(product, RATE as f64, Default::default());
        engine.set_settings(&preset.settings);
        engine.set_document(&preset.document);
        Self { engine, sound: Vec::new(), status: Status::Idle }
    }

    /// Holds `key` while the song plays, or lets go and stops the song for `None`. `input` gives the
    /// main and the sidechain signal at a time in seconds.
    pub fn play(
        &mut self,
        key: Option<u8>,
        seconds: f64,
        input: impl Fn(f64) -> (f64, f64),
    ) -> Range<usize> {
        let start = self.sound.len();
        let mut event = Some(match key {
            Some(key) => Event::NoteOn { note: Note::midi(0, key), velocity: 1.0 },
            None => Event::NoteOff { note: Note::default() },
        });
        for _ in 0..(seconds * (RATE / BLOCK) as f64).round() as usize {
            let now = self.sound.len();
            let signals = (now..now + BLOCK).map(|at| input(at as f64 / RATE as f64));
            let (mut main, side): (Vec<f32>, Vec<f32>) =
                signals.map(|(main, side)| (main as f32, side as f32)).unzip();
            let transport = Transport {
                is_playing: key.is_some(),
                tempo: Some(120.0),
                position: Some(2.0 * now as f64 / RATE as f64),
                ..Transport::default()
            };
            let block = Block { channels: &mut [&mut main], sidechain: &[&side], transport };
            let events = event.take().map(|event| (0, event)).into_iter();
            self.status = self.engine.process(block, events, &mut |_, _| {});
            self.sound.extend(main);
        }
        start..self.sound.len()
    }
}

pub fn silence(_: f64) -> (f64, f64) {
    (0.0, 0.0)
}

pub fn peak(sound: &[f32]) -> f32 {
    assert!(sound.iter().all(|sample| sample.is_finite()));
    sound.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}
