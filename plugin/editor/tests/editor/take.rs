//! What the editor holds, played through the real engine.

use std::sync::Arc;

use stickpoint_engine::{Block, Engine, Event, Monitor, Note, Output, Tempo, Transport};

use crate::rig::Rig;

pub const RATE: f64 = 48_000.0;
/// A frame of the editor.
const BLOCK: usize = 800;

/// A signal, by the time in seconds.
type Signal = Box<dyn Fn(f64) -> f64>;

/// What the plugin has sent, with the sample of each.
type Sent = Vec<(usize, Output)>;

/// What a host plays, from the start of its song.
pub struct Take {
    len: usize,
    input: Signal,
    sidechain: Signal,
    events: Vec<(usize, Event)>,
}

impl Take {
    pub fn new(seconds: f64) -> Self {
        let (input, sidechain) = (Box::new(|_| 0.0), Box::new(|_| 0.0));
        Self { len: sample(seconds), input, sidechain, events: Vec::new() }
    }

    pub fn input(self, signal: impl Fn(f64) -> f64 + 'static) -> Self {
        Self { input: Box::new(signal), ..self }
    }

    pub fn sidechain(self, signal: impl Fn(f64) -> f64 + 'static) -> Self {
        Self { sidechain: Box::new(signal), ..self }
    }

    pub fn note(self, key: u8, from: f64, to: f64) -> Self {
        let note = Note::midi(0, key);
        self.event(from, Event::NoteOn { note, velocity: 1.0 }).event(to, Event::NoteOff { note })
    }

    pub fn event(mut self, at: f64, event: Event) -> Self {
        self.events.push((sample(at), event));
        self.events.sort_by_key(|&(at, _)| at);
        self
    }

    fn block(&self, engine: &mut Engine, start: usize, tempo: Tempo, sent: &mut Sent) -> Vec<f32> {
        let span = start..self.len.min(start + BLOCK);
        let [mut audio, sidechain] = [&self.input, &self.sidechain].map(|signal| {
            span.clone().map(|at| signal(at as f64 / RATE) as f32).collect::<Vec<_>>()
        });
        let transport = Transport {
            is_playing: true,
            tempo: Some(tempo.bpm.into()),
            position: Some(start as f64 / RATE * f64::from(tempo.bpm) / 60.0),
            beats_per_bar: Some(tempo.beats_per_bar.into()),
            ..Transport::default()
        };
        let events = self.events.iter().filter(|(at, _)| span.contains(at));
        let block = Block { channels: &mut [&mut audio], sidechain: &[&sidechain], transport };
        engine.process(block, events.map(|&(at, event)| (at - start, event)), &mut |at, output| {
            sent.push((start + at, output))
        });
        audio
    }
}

pub fn sample(seconds: f64) -> usize {
    (seconds * RATE).round() as usize
}

impl Rig {
    pub fn set_tempo(&mut self, bpm: f32) {
        self.monitor.report_tempo(Tempo { bpm, is_fallback: false, ..self.monitor.tempo() });
        self.run();
    }

    /// The output in mono. The editor sees nothing of it.
    pub fn render(&self, take: &Take) -> Vec<f32> {
        self.record(take).0
    }

    /// The same, with all that is sent.
    pub fn record(&self, take: &Take) -> (Vec<f32>, Sent) {
        let (mut engine, mut sent) = (self.engine(Arc::default()), Vec::new());
        let block = |start| take.block(&mut engine, start, self.monitor.tempo(), &mut sent);
        ((0..take.len).step_by(BLOCK).flat_map(block).collect(), sent)
    }

    /// As [`Self::render`], while the editor watches.
    pub fn play(&mut self, take: &Take) -> Vec<f32> {
        let (mut engine, mut audio) = (self.engine(self.monitor.clone()), Vec::new());
        while audio.len() < take.len {
            audio.extend(take.block(
                &mut engine,
                audio.len(),
                self.monitor.tempo(),
                &mut Vec::new(),
            ));
            self.harness.step();
        }
        audio
    }

    fn engine(&self, monitor: Arc<Monitor>) -> Engine {
        let mut engine = Engine::new(self.product, RATE, monitor);
        engine.set_settings(&self.shell.settings.borrow());
        engine.set_document(&self.document());
        engine
    }
}
