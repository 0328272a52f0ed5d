//! The built plugins, through a CLAP host.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap_host::{Event, Events, Note, ParamId, Plugin, Port, Processor, Setup, State, Transport};
use serde_json::{Value, json};
use stickpoint_engine::vectors::{self, Vectors};

use crate::stopwatch::{self, Of};
use crate::work::{self, BLOCK, SAMPLE_RATE};

pub const LANES: [&str; 3] = ["amp", "freq", "filter"];

/// The libraries' paths.
pub struct Plugins {
    pub instrument: PathBuf,
    pub effect: PathBuf,
    pub gain: PathBuf,
}

/// What a plugin is played.
#[derive(Clone, Copy)]
pub struct Take {
    pub keys: usize,
    pub block: usize,
    pub seconds: f64,
    /// The id of a parameter that has another value in each block.
    pub swept: Option<&'static str>,
}

impl Take {
    pub fn keys(keys: usize) -> Self {
        Self { keys, block: BLOCK, seconds: work::take_seconds(), swept: None }
    }
}

/// A state whose `lanes` each loop through `count` segments for as long as the key is down.
pub fn looping(lanes: &[&str], durations: &[f64], count: usize) -> State {
    let mut document = slot(lanes, durations, count, 1.0);
    document["format"] = json!(3);
    state(document)
}

/// The same in all lanes, with a second slot whose every point is later and lower.
pub fn morphing(durations: &[f64], count: usize) -> State {
    let mut document = slot(&LANES, durations, count, 1.0);
    document["format"] = json!(3);
    document["slots"] = json!({"2": slot(&LANES, durations, count, 1.25)});
    state(document)
}

/// The same in all lanes, with every point's time and level tied to the first macro.
pub fn tied(durations: &[f64], count: usize) -> State {
    let mut document = slot(&LANES, durations, count, 1.0);
    let tie = |moves, amount| json!({"macro": 1, "moves": moves, "first": 0, "last": count, "amount": amount});
    for lane in LANES {
        document[lane]["macros"] = json!([tie("time", 0.16), tie("level", -0.05)]);
    }
    document["format"] = json!(4);
    state(document)
}

fn slot(lanes: &[&str], durations: &[f64], count: usize, stretch: f64) -> Value {
    let point = |(x, y): (f64, f64)| json!({"x": x * stretch, "y": y / stretch});
    let points: Vec<Value> = work::points(durations, count).into_iter().map(point).collect();
    lanes.iter().map(|&lane| (lane, json!({"points": points, "stick": count, "loop": 0}))).collect()
}

fn state(document: Value) -> State {
    State::default().with_envelopes(document).with("wave", "saw").with("filter_resonance", 0.2)
}

pub fn chord(voices: usize, channel: i16) -> impl Iterator<Item = (usize, Event)> {
    (0..voices).map(move |voice| {
        (0, Event::NoteOn(Note { channel, ..Note::key(work::key(voice).into()) }, 1.0))
    })
}

pub fn start(plugin: &mut Plugin, set: Vectors, state: &State, block: usize) -> Result<Processor> {
    // SAFETY: no other thread reads the environment: a plugin does so only when it is activated.
    unsafe { std::env::set_var(vectors::VARIABLE, set.name) };
    plugin.restore(state)?;
    let mut processor = plugin.activate(Setup { block, ..Setup::default() })?;
    for channel in processor.input(Port::Main) {
        channel
            .iter_mut()
            .zip(0_u16..)
            .for_each(|(sample, at)| *sample = (f32::from(at) * 0.1).sin());
    }
    Ok(processor)
}

pub fn transport(sample: usize) -> Option<Transport> {
    Some(Transport::playing(120.0, sample as f64 * 2.0 / SAMPLE_RATE))
}

/// Nanoseconds a sample.
pub fn time(library: &Path, set: Vectors, state: &State, take: Take) -> Result<f64> {
    let mut plugin = Plugin::load(library)?;
    let mut processor = start(&mut plugin, set, state, take.block)?;
    processor.process(take.block, &chord(take.keys, 0).collect(), transport(0))?;
    let events = |step: u8| -> Events {
        let value = 0.5 - 0.5 * (std::f64::consts::TAU * f64::from(step) / 200.0).cos();
        take.swept.map(|id| (0, Event::Value(ParamId::of(id), value))).into_iter().collect()
    };
    let events: Vec<Events> = (0..if take.swept.is_some() { 200 } else { 1 }).map(events).collect();
    let blocks = (take.seconds * SAMPLE_RATE) as usize / take.block;
    let total = stopwatch::time(Of::ThisThread, || {
        for (index, events) in (1..=blocks).zip(events.iter().cycle()) {
            processor.process(take.block, events, transport(index * take.block))?;
        }
        Ok(())
    })?;
    ensure!(
        take.keys == 0 || processor.output()[0].iter().any(|&sample| sample != 0.0),
        "it fell silent"
    );
    plugin.deactivate(processor);
    Ok(total / (blocks * take.block) as f64)
}
