//! `render-clap BUNDLE`: lets the Python tests compare the CLAP with the VST3.
//!
//! Reads JSON with `state`, `tempo`, `midi` (frame and three bytes each) and `input` (a list of
//! samples for each channel), and prints the output's channels as JSON.

use std::io::stdin;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap_host::{Event, Player, Setup, State, Transport};
use serde_json::{Value, from_value, json};

fn main() -> Result<()> {
    let bundle = PathBuf::from(std::env::args_os().nth(1).context("name a bundle")?);
    let mut take: Value = serde_json::from_reader(stdin().lock())?;
    let input: [Vec<f32>; 2] = from_value(take["input"].take())?;
    let midi: Vec<(usize, u8, u8, u8)> = from_value(take["midi"].take())?;
    let events = midi.into_iter().map(|(frame, a, b, c)| (frame, Event::Midi([a, b, c])));

    let mut player = Player::new(&bundle, &State(take["state"].take()), Setup::default())?;
    player.transport = take["tempo"].as_f64().map(|tempo| Transport::playing(tempo, 0.0));
    let recording = player
        .play(input[0].len(), &Vec::from_iter(events), |_, channel, frame| input[channel][frame])?;
    println!("{}", json!(recording.channels));
    Ok(())
}
