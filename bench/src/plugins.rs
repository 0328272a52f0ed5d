//! The built plugins, through a CLAP host.

use std::path::Path;
use std::sync::mpsc::{Receiver, TryRecvError, sync_channel};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap_host::{Event, Events, Note, ParamId, Plugin, Port, Processor, Setup, State, Transport};
use serde_json::{Value, json};

use crate::work::{self, BLOCK, SAMPLE_RATE, VOICES};

const WORST_CASE_BLOCK: usize = 64;
const WORST_CASE_TURNS: usize = 1000;
const BLOCKS_A_TURN: usize = 50;
const INSTANCES: usize = 32;

/// A state whose `lanes` each loop through `count` segments for as long as the key is down.
pub fn looping(lanes: &[&str], durations: &[f64], count: usize) -> State {
    let points: Vec<Value> =
        work::points(durations, count).iter().map(|(x, y)| json!({"x": x, "y": y})).collect();
    let mut document = json!({"format": 1});
    lanes
        .iter()
        .for_each(|&lane| document[lane] = json!({"points": points, "stick": count, "loop": 0}));
    State::default().with_envelopes(document).with("wave", "saw").with("filter_resonance", 0.2)
}

fn chord(voices: usize, channel: i16) -> impl Iterator<Item = (usize, Event)> {
    (0..voices).map(move |voice| {
        (0, Event::NoteOn(Note { channel, ..Note::key(work::key(voice).into()) }, 1.0))
    })
}

fn start(plugin: &mut Plugin, state: &State, block: usize) -> Result<Processor> {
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

fn transport(sample: usize) -> Option<Transport> {
    Some(Transport::playing(120.0, sample as f64 * 2.0 / SAMPLE_RATE))
}

/// Nanoseconds a sample, with `voices` keys down.
pub fn time(bundle: &Path, state: &State, voices: usize, block: usize) -> Result<f64> {
    let mut plugin = Plugin::load(bundle)?;
    let mut processor = start(&mut plugin, state, block)?;
    let (strike, silence, mut sample) = (chord(voices, 0).collect(), Events::default(), 0);
    let blocks = (work::note_seconds() * SAMPLE_RATE) as usize / block;
    let total = work::quickest(|| {
        for index in 0..blocks {
            processor.process(
                block,
                if index == 0 { &strike } else { &silence },
                transport(sample),
            )?;
            sample += block;
        }
        Ok(())
    })?;
    ensure!(
        voices == 0 || processor.output()[0].iter().any(|&sample| sample != 0.0),
        "it fell silent"
    );
    Ok(total / (blocks * block) as f64)
}

/// The median and the 99.9th percentile of the blocks' times, as shares of their deadline.
///
/// Every block automates a parameter in its middle. In every 50th, three new lanes of 4,096 points
/// arrive from the main thread while 64 voices sound. As often, 64 notes start: either they
/// `steal` those voices in that very block, or they come after those have been released.
pub fn worst_case(bundle: &Path, steal: bool) -> Result<[f64; 2]> {
    let edits =
        [0.01, 0.0125].map(|duration| looping(&["amp", "freq", "filter"], &[duration], 4095));
    let mut plugin = Plugin::load(bundle)?;
    let mut processor = start(&mut plugin, &edits[0], WORST_CASE_BLOCK)?;
    let (edited, edit_is_ready) = sync_channel::<usize>(0);
    let (played, turn_is_over) = sync_channel::<()>(0);
    let play = move || -> Result<Vec<f64>> {
        let mut shares = Vec::with_capacity(WORST_CASE_TURNS * BLOCKS_A_TURN);
        while let Some(turn) = spin_for(&edit_is_ready) {
            for block in turn * BLOCKS_A_TURN..(turn + 1) * BLOCKS_A_TURN {
                let mut events: Events = match (block % BLOCKS_A_TURN, steal) {
                    (0, true) | (30, false) => chord(VOICES, turn as i16 % 2).collect(),
                    (10, false) => [(0, Event::NoteOff(Note::ANY))].into_iter().collect(),
                    _ => Events::default(),
                };
                let id = ParamId::of(["filter1", "amp_attack", "freq1"][block % 3]);
                events
                    .push(WORST_CASE_BLOCK / 2, Event::Value(id, 0.5 + (block % 7) as f64 / 50.0));
                let start = Instant::now();
                processor.process(
                    WORST_CASE_BLOCK,
                    &events,
                    transport(block * WORST_CASE_BLOCK),
                )?;
                shares.push(start.elapsed().as_secs_f64() * SAMPLE_RATE / WORST_CASE_BLOCK as f64);
            }
            played.send(())?;
        }
        Ok(shares)
    };
    let audio_thread = std::thread::spawn(play);
    for turn in 0..WORST_CASE_TURNS {
        plugin.idle();
        plugin.restore(&edits[turn % 2])?;
        edited.send(turn)?;
        turn_is_over.recv()?;
    }
    drop(edited);
    let mut shares = audio_thread.join().ok().context("the audio thread panicked")??;
    shares.sort_by(f64::total_cmp);
    Ok([shares[shares.len() / 2], shares[shares.len() * 999 / 1000]])
}

/// Waits without sleeping, so that the thread keeps its core as a DAW's audio thread does.
fn spin_for(turns: &Receiver<usize>) -> Option<usize> {
    loop {
        match turns.try_recv() {
            Err(TryRecvError::Empty) => std::hint::spin_loop(),
            turn => return turn.ok(),
        }
    }
}

/// The mean milliseconds to create and activate one more instance, and the MiB that it then holds.
pub fn instance(bundle: &Path) -> Result<[f64; 2]> {
    let create = || -> Result<(Processor, Plugin)> {
        let mut plugin = Plugin::load(bundle)?;
        Ok((plugin.activate(Setup::default())?, plugin))
    };
    let _library_is_loaded = create()?;
    let (before, start) = (resident_mebibytes()?, Instant::now());
    let mut instances =
        (0..INSTANCES).map(|_| create()).collect::<Result<Vec<(Processor, Plugin)>>>()?;
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    for (processor, _) in &mut instances {
        processor.process(BLOCK, &chord(VOICES, 0).collect(), None)?;
    }
    let figures =
        [milliseconds, resident_mebibytes()? - before].map(|total| total / INSTANCES as f64);
    // Freed memory would be reused by the next measurement, and hide its growth.
    std::mem::forget(instances);
    Ok(figures)
}

fn resident_mebibytes() -> Result<f64> {
    let status =
        std::fs::read_to_string("/proc/self/status").context("memory is measured only on Linux")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).context("no VmRSS")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? / 1024.0)
}
