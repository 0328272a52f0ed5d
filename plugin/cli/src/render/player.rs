//! Plays a song on the engine, as a host would.

use std::iter::{Peekable, empty};

use stickpoint_engine::{Block, Engine, Event, Status, Transport};
use stickpoint_library::{Cue, Preset, Song};
use stickpoint_sound::{FALLBACK_TEMPO, Product};

use super::meter::Meter;

/// The most frames rendered at once.
pub const BLOCK: usize = 512;

/// The most events given to the engine at once. More on one sample come in blocks of no length.
const MAX_EVENTS: usize = 4096;

pub struct Player<'a> {
    engine: Engine,
    sample_rate: f64,
    cues: Peekable<Box<dyn Iterator<Item = (f64, Cue)> + 'a>>,
    /// Those that are due at the start of the next block.
    events: Vec<Event>,
    frame: u64,
    tempo: f64,
    /// The seconds and the beats at which the tempo was set.
    tempo_since: (f64, f64),
    meter: Meter,
    status: Status,
}

impl<'a> Player<'a> {
    pub fn new(product: Product, preset: &Preset, song: Song<'a>, sample_rate: u32) -> Self {
        let sample_rate = f64::from(sample_rate);
        let mut engine = Engine::new(product, sample_rate, Default::default());
        engine.set_settings(&preset.settings);
        engine.set_document(&preset.document);
        engine.reset();
        Self {
            engine,
            sample_rate,
            cues: song.cues.peekable(),
            events: Vec::new(),
            frame: 0,
            tempo: FALLBACK_TEMPO,
            tempo_since: (0.0, 0.0),
            meter: Meter::default(),
            status: Status::Active,
        }
    }

    /// How many frames have been rendered.
    pub fn frame(&self) -> u64 {
        self.frame
    }

    /// The frames by which the output is late.
    pub fn latency(&self) -> u64 {
        self.engine.latency().into()
    }

    pub fn frame_at(&self, seconds: f64) -> u64 {
        (seconds * self.sample_rate).round() as u64
    }

    pub fn is_over(&mut self) -> bool {
        self.cues.peek().is_none() && self.status == Status::Idle
    }

    /// Ends the song here.
    pub fn let_go(&mut self) {
        self.cues = Song::new(empty(), self.frame as f64 / self.sample_rate).cues.peekable();
    }

    /// Takes the cues that are due, and returns the next block's length. It ends before the next
    /// cue, so that a change of tempo also falls on its own sample.
    pub fn prepare(&mut self, end: u64) -> usize {
        let mut end = end.min(self.frame + BLOCK as u64);
        while let Some(&(seconds, cue)) = self.cues.peek() {
            if self.frame_at(seconds) > self.frame || self.events.len() == MAX_EVENTS {
                end = end.min(self.frame_at(seconds));
                break;
            }
            match cue {
                Cue::Event(event) => self.events.push(event),
                Cue::Tempo(tempo) => {
                    (self.tempo_since, self.tempo) = ((seconds, self.beats_at(seconds)), tempo);
                }
                Cue::BeatsPerBar(beats) => self.meter.change(self.beats_at(seconds), beats),
            }
            self.cues.next();
        }
        (end - self.frame) as usize
    }

    /// Renders the block that was prepared.
    pub fn render(&mut self, channels: &mut [&mut [f32]], sidechain: &[&[f32]]) {
        let position = self.beats_at(self.frame as f64 / self.sample_rate);
        let (bar_start, bar_number) = self.meter.bar_at(position);
        let transport = Transport {
            is_playing: true,
            tempo: Some(self.tempo),
            position: Some(position),
            beats_per_bar: Some(self.meter.beats_per_bar),
            bar_start: Some(bar_start),
            bar_number: Some(bar_number),
            ..Transport::default()
        };
        self.frame += channels.first().map_or(0, |channel| channel.len() as u64);
        let events = self.events.drain(..).map(|event| (0, event));
        self.status =
            self.engine.process(Block { channels, sidechain, transport }, events, &mut |_, _| {});
    }

    fn beats_at(&self, seconds: f64) -> f64 {
        let (since, beats) = self.tempo_since;
        beats + (seconds - since) * self.tempo / 60.0
    }
}
