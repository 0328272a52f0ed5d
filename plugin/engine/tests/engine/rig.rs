//! Plays the engine as a host would, with allocation forbidden.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::Level;
use nice_assert_no_alloc::assert_no_alloc;
pub use stickpoint_engine::{Block, Engine, Event, Monitor, Note, Output, Status, Transport};
use stickpoint_sound::{Cue, Cues, read_values};
pub use stickpoint_sound::{Document, Lane, Param, Product, Settings, SlotId};

pub use crate::measure::*;

pub const RATE: f64 = 48_000.0;
/// Samples in a beat at 120 bpm.
pub const BEAT: usize = 24_000;
/// The peak of a sine voice at full level.
pub const VOICE: f64 = 0.25;
/// How much steeper than a straight line a smoothstep is, in its middle.
pub const ROUNDED: f64 = 1.5;
/// Full level from the first sample until the key is up, then a straight fall over 10 ms.
pub const ORGAN: &str = "(0,1)|(.01,0,bend:0)";
/// A pulse of a millisecond on each trigger.
pub const TICK: &str = "(0,1)(.001,1,0)(.002,0)";
/// A loop of one beat that is open for its first half, and rests at 1.
pub const GATE: &str = "(0,1)|:(.5,1,0)(1,0)|(1.01,1) restarts loop_jumps";
/// 1 while it is held, and 0 otherwise.
pub const HELD: &str = "(0,0)(1e-6,1,0)|(.001,0)";

pub struct Rig {
    pub product: Product,
    pub engine: Engine,
    pub monitor: Arc<Monitor>,
    pub settings: Settings,
    pub document: Document,
    pub block: usize,
    /// The host's report for the block that starts at this sample.
    pub transport: Box<dyn Fn(usize) -> Transport>,
    pub input: Box<dyn Fn(usize) -> f32>,
    pub sidechain: Box<dyn Fn(usize) -> f32>,
    /// Samples played so far.
    pub now: usize,
    pub right: Vec<f32>,
    pub outputs: Vec<(usize, Output)>,
    pub status: Status,
}

/// A sine instrument without declick.
pub fn instrument() -> Rig {
    Rig::new(Product::Instrument, RATE, Level::new())
        .with("wave", "sine")
        .with("declick", "0")
        .lane(Lane::Amp, ORGAN)
}

/// The effect without declick, fed a constant 1.
pub fn effect(amp: &str) -> Rig {
    Rig::new(Product::Effect, RATE, Level::new()).with("declick", "0").lane(Lane::Amp, amp)
}

/// The factory preset in the file of this name.
pub fn preset(name: &str) -> Rig {
    let path = format!("{}/../../presets/{name}.json", env!("CARGO_MANIFEST_DIR"));
    from_json(&std::fs::read_to_string(path).unwrap())
}

pub fn from_json(preset: &str) -> Rig {
    let json: serde_json::Value = serde_json::from_str(preset).unwrap();
    let product = if json["plugin"] == "effect" { Product::Effect } else { Product::Instrument };
    let mut rig = Rig::new(product, RATE, Level::new());
    for (param, value) in read_values(&json, "parameters").unwrap() {
        rig.set_value(param, value);
    }
    rig.load(Document::from_json(&json).unwrap());
    rig
}

pub fn playing(tempo: f64, position: f64) -> Transport {
    Transport {
        is_playing: true,
        tempo: Some(tempo),
        position: Some(position),
        beats_per_bar: Some(4.0),
        ..Transport::default()
    }
}

pub fn stopped(tempo: f64) -> Transport {
    Transport { is_playing: false, ..playing(tempo, 0.0) }
}

pub fn on(key: u8) -> Event {
    Event::NoteOn { note: Note::midi(0, key), velocity: 1.0 }
}

pub fn off(key: u8) -> Event {
    Event::NoteOff { note: Note::midi(0, key) }
}

pub fn controller(number: u8, value: f32) -> Event {
    Event::Controller { channel: 0, number, value }
}

pub fn hertz(key: f64) -> f64 {
    440.0 * ((key - 69.0) / 12.0).exp2()
}

pub fn sine(hertz: f64) -> Box<dyn Fn(usize) -> f32> {
    Box::new(move |sample| (std::f64::consts::TAU * hertz * sample as f64 / RATE).sin() as f32)
}

/// The beat at which pass `k` of `count` begins, in a ramp of `beats` whose speed grows `ratio` times.
pub fn pass_start(k: usize, count: usize, beats: f64, ratio: f64) -> f64 {
    beats * (1.0 + (ratio - 1.0) * k as f64 / count as f64).ln() / ratio.ln()
}

/// Each of `found` is within a sample of its beat at 120 bpm, and there are as many.
#[track_caller]
pub fn assert_beats(found: &[usize], beats: impl IntoIterator<Item = f64>) {
    let due: Vec<f64> = beats.into_iter().map(|beat| beat * BEAT as f64).collect();
    assert_eq!(found.len(), due.len(), "{found:?}\nis not\n{due:?}");
    found.iter().zip(due).for_each(|(&found, due)| assert_within(found as f64, due, 1.001));
}

impl Rig {
    /// Several `id=value`, between spaces.
    pub fn with_all(mut self, settings: &str) -> Self {
        let pairs = settings.split_whitespace().map(|pair| pair.split_once('=').unwrap());
        pairs.for_each(|(id, text)| self.set(id, text));
        self
    }

    pub fn new(product: Product, sample_rate: f64, level: Level) -> Self {
        let monitor = Arc::default();
        Self {
            product,
            engine: Engine::with_vectors(level, product, sample_rate, Arc::clone(&monitor)),
            monitor,
            settings: Settings::default(),
            document: Document::initial(product),
            block: 256,
            transport: Box::new(|_| stopped(120.0)),
            input: Box::new(|_| 1.0),
            sidechain: Box::new(|_| 0.0),
            now: 0,
            right: Vec::new(),
            outputs: Vec::new(),
            status: Status::Idle,
        }
    }

    pub fn set(&mut self, id: &str, text: &str) {
        let param = Param::from_id(id).unwrap();
        self.set_value(param, param.spec().parse(text).unwrap());
    }

    pub fn set_value(&mut self, param: Param, value: f64) {
        self.settings.set(param, value);
        assert_no_alloc(|| self.engine.set_settings(&self.settings));
    }

    /// An empty text switches the lane off.
    pub fn draw(&mut self, lane: Lane, text: &str) {
        let mut document = self.document.clone();
        document[lane] = (!text.is_empty()).then(|| text.parse().unwrap());
        self.load(document);
    }

    pub fn load(&mut self, document: Document) {
        // The engine's first document is its own, and would be freed here.
        if self.now == 0 {
            self.engine.set_document(&document);
        }
        assert_no_alloc(|| self.engine.set_document(&document));
        self.document = document;
    }

    pub fn with(mut self, id: &str, text: &str) -> Self {
        self.set(id, text);
        self
    }

    pub fn lane(mut self, lane: Lane, text: &str) -> Self {
        self.draw(lane, text);
        self
    }

    /// Draws a lane of the slot with this number.
    pub fn slot(mut self, number: usize, lane: Lane, text: &str) -> Self {
        let mut document = self.document.clone();
        document[SlotId::new(number).unwrap()][lane] =
            (!text.is_empty()).then(|| text.parse().unwrap());
        self.load(document);
        self
    }

    /// Gives the slot with this number several `id=value` of its own.
    pub fn owning(mut self, number: usize, values: &str) -> Self {
        let mut document = self.document.clone();
        for (id, text) in values.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
            let param = Param::from_id(id).unwrap();
            document[SlotId::new(number).unwrap()].own.set(param, param.spec().parse(text));
        }
        self.load(document);
        self
    }

    /// Adds a cue for the slot with this number.
    pub fn cued(mut self, number: usize, beats: Range<f64>, every: Option<f64>) -> Self {
        let mut document = self.document.clone();
        let cue = Cue::new(SlotId::new(number).unwrap(), beats, every).unwrap();
        document.cues = Cues::new(document.cues.as_slice().iter().copied().chain([cue])).unwrap();
        self.load(document);
        self
    }

    pub fn fed(self, input: Box<dyn Fn(usize) -> f32>) -> Self {
        Self { input, ..self }
    }

    pub fn hosted(self, transport: impl Fn(usize) -> Transport + 'static) -> Self {
        Self { transport: Box::new(transport), ..self }
    }

    /// The host plays at 120 bpm from `beat`.
    pub fn playing_from(self, beat: f64) -> Self {
        self.hosted(move |sample| playing(120.0, beat + sample as f64 / BEAT as f64))
    }

    /// Plays `len` more samples, and returns the left channel. Events count from its start.
    pub fn play(&mut self, len: usize, events: &[(usize, Event)]) -> Vec<f32> {
        let mut left: Vec<f32> = (self.now..self.now + len).map(&self.input).collect();
        let sidechain: Vec<f32> = (self.now..self.now + len).map(&self.sidechain).collect();
        self.right = left.clone();
        for start in (0..len.max(1)).step_by(self.block) {
            let span = start..len.min(start + self.block);
            let due = events.iter().filter(|(at, _)| span.contains(at) || len == 0);
            let block = Block {
                channels: &mut [&mut left[span.clone()], &mut self.right[span.clone()]],
                sidechain: &[&sidechain[span.clone()]],
                transport: (self.transport)(self.now),
            };
            self.outputs.reserve(4096);
            self.status = assert_no_alloc(|| {
                let mut emit = |at, output| self.outputs.push((self.now + at, output));
                self.engine.process(block, due.map(|&(at, event)| (at - start, event)), &mut emit)
            });
            self.now += span.len();
        }
        left
    }

    /// The samples of the notes that have been sent.
    pub fn note_ons(&self) -> Vec<usize> {
        let ons = self.outputs.iter().filter(|(_, output)| matches!(output, Output::NoteOn { .. }));
        ons.map(|&(at, _)| at).collect()
    }

    /// The keys whose voices have ended, in order.
    pub fn ended_keys(&self) -> Vec<u8> {
        let key = |(_, output): &(usize, Output)| {
            if let Output::VoiceEnded(note) = output { note.key } else { None }
        };
        self.outputs.iter().filter_map(key).collect()
    }
}
