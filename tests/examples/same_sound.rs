//! `same_sound record|compare FILE`: plays every factory preset in both formats, to show that the
//! bundles for two systems sound alike. `cargo xtask windows` runs it.

use std::{env, fs};

use anyhow::{Result, bail, ensure};
use clap_host::{Built, Event, Instance, Note, Offer, Setup, State, Transport};
use serde_json::Value;

const FRAMES: usize = 48_000;
const TOLERANCE: f32 = 1e-6;

/// Each with its name.
type Takes = Vec<(String, Vec<f32>)>;

fn main() -> Result<()> {
    match &Vec::from_iter(env::args().skip(1))[..] {
        [verb, file] if verb == "record" => {
            let samples = play_all()?.into_iter().flat_map(|(_, samples)| samples);
            Ok(fs::write(file, Vec::from_iter(samples.flat_map(f32::to_le_bytes)))?)
        }
        [verb, file] if verb == "compare" => compare(&play_all()?, &fs::read(file)?),
        _ => bail!("usage: same_sound record|compare FILE"),
    }
}

fn compare(takes: &Takes, recorded: &[u8]) -> Result<()> {
    let length: usize = takes.iter().map(|(_, samples)| samples.len()).sum();
    ensure!(recorded.len() == 4 * length, "the recording is of other presets");
    let mut recorded = recorded.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes));
    let mut differences = Vec::new();
    for (name, samples) in takes {
        let errors = samples.iter().zip(&mut recorded).map(|(here, there)| (here - there).abs());
        differences.push((errors.max_by(f32::total_cmp).unwrap_or(0.0), name));
    }
    let largest = differences.iter().map(|(error, _)| *error).fold(0.0, f32::max);
    println!("{} takes differ by at most {largest:e}.", takes.len());
    differences.retain(|(error, _)| error.is_nan() || *error > TOLERANCE);
    ensure!(differences.is_empty(), "these differ by more than {TOLERANCE:e}: {differences:?}");
    Ok(())
}

fn play_all() -> Result<Takes> {
    let files = fs::read_dir("presets")?.map(|entry| Ok(entry?.path()));
    let mut files = files.collect::<Result<Vec<_>>>()?;
    files.sort();
    let mut takes = Takes::new();
    for file in files {
        let preset: Value = serde_json::from_slice(&fs::read(file)?)?;
        takes.extend([play::<clap_host::Plugin>(&preset)?, play::<vst3_host::Plugin>(&preset)?]);
    }
    Ok(takes)
}

/// A second with a note, the transport running, and a saw that comes and goes at the inputs.
fn play<I: Instance>(preset: &Value) -> Result<(String, Vec<f32>)> {
    let built = if preset["plugin"] == "effect" { Built::Effect } else { Built::Instrument };
    let setup = Setup { block: 2000, ..Setup::default() };
    let mut player = built.start_in::<I>(Offer::Everything, &state(built, preset)?, setup);
    player.transport = Some(Transport::playing(120.0, 0.0));
    let key = Note::key(57);
    let events = [(0, Event::NoteOn(key, 0.75)), (FRAMES * 3 / 4, Event::NoteOff(key))];
    let saw = |_, _, frame: usize| (frame % 256) as f32 / 512.0 * f32::from(frame % 12_000 < 9000);
    let samples = player.play(FRAMES, &events, saw)?.channels.concat();
    let name = format!("{} as {}", preset["name"], I::EXTENSION);
    ensure!(samples.iter().any(|&sample| sample != 0.0), "{name} is silent");
    Ok((name, samples))
}

fn state(built: Built, preset: &Value) -> Result<State> {
    let mut state = built.load().save()?;
    for (id, value) in preset["parameters"].as_object().into_iter().flatten() {
        // Stored as `{kind: value}`.
        let stored = state.0["params"][id].as_object_mut();
        stored.into_iter().flatten().for_each(|(_, stored)| *stored = value.clone());
    }
    // A state's envelopes have a preset's keys, and those that are not theirs are passed over.
    Ok(state.with_envelopes(preset.clone()))
}
