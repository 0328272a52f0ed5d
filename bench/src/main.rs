//! The benchmarks. `cargo xtask bench` builds what they need and starts them.

mod csound;
mod generator;
mod peers;
mod plugins;
mod supercollider;
mod work;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use clap_host::State;

use crate::peers::{Job, Score};
use crate::work::{BLOCK, LADDER, NOTE_SEGMENTS, VOICES};

const LANES: [&str; 3] = ["amp", "freq", "filter"];

fn main() -> Result<()> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [instrument, effect, gain, scratch] =
        <[PathBuf; 4]>::try_from(paths).map_err(|_| anyhow!("run `cargo xtask bench`"))?;
    println!(
        "48 kHz, blocks of {BLOCK}, vectors of {} samples. Times are in ns for a sample of one voice.",
        generator::vector_width()
    );
    instances(&instrument, &effect)?;
    envelopes(&scratch)?;
    voices(&instrument, &scratch)?;
    effects(&instrument, &effect, &gain)?;
    scaling(&instrument)?;
    println!("\nThe worst case, in % of a 64-sample block");
    for (name, steal) in
        [("64 notes, automation and edits", false), ("the notes steal as the edit arrives", true)]
    {
        let [median, worst] = plugins::worst_case(&instrument, steal)?.map(|share| share * 100.0);
        row(name, worst, &format!("at the 99.9th percentile; the median is {median:.1}"));
    }
    Ok(())
}

fn row(name: &str, figure: f64, remark: &str) {
    println!("  {name:<44}{figure:>9.3}  {remark}");
}

fn beside(name: &str, ours: f64, other: f64, other_name: &str) {
    row(name, ours, &format!("{:.2} × {other_name}", ours / other));
}

fn against_peer(name: &str, ours: f64, peer: f64) {
    row(name, ours, &format!("{:.1} × as fast as the faster peer", peer / ours));
}

/// Prints both peers' times, and returns the shorter.
fn faster_peer(what: &str, score: Score, scratch: &Path) -> Result<f64> {
    let csound = peers::time(csound::prepare, score, scratch)?;
    let supercollider = peers::time(supercollider::prepare, score, scratch)?;
    row(&format!("Csound, {what}"), csound, "");
    row(&format!("SuperCollider, {what}"), supercollider, "");
    Ok(csound.min(supercollider))
}

fn instances(instrument: &Path, effect: &Path) -> Result<()> {
    println!("\nOne more instance");
    for (name, bundle) in [("instrument", instrument), ("effect", effect)] {
        let [milliseconds, mebibytes] = plugins::instance(bundle)?;
        row(&format!("{name}, ms to create and activate"), milliseconds, "");
        row(&format!("{name}, MiB"), mebibytes, "");
    }
    Ok(())
}

fn envelopes(scratch: &Path) -> Result<()> {
    println!("\nOne envelope, segments of 10 ms to 1 s");
    let peer = faster_peer(
        "one envelope",
        Score { job: Job::Envelope, voices: VOICES, notes: 2 },
        scratch,
    )?;
    let envelope = generator::looped(&LADDER, NOTE_SEGMENTS)?;
    let (fill, steady) = (generator::fill()?, generator::steady(&envelope, BLOCK)?);
    row("filling with a constant", fill, "");
    against_peer("generator", steady, peer);
    beside("generator", steady, fill, "the fill");
    against_peer("generator under accelerando", generator::accelerating(&envelope)?, peer);
    against_peer(
        "generator, 10 ms segments only",
        generator::steady(&generator::looped(&[0.01], 8)?, BLOCK)?,
        peer,
    );
    beside("generator, blocks of 32", generator::steady(&envelope, 32)?, steady, "blocks of 256");
    let decay = generator::steady(&"(0, 1) (.5, 0) | (1, 0)".parse()?, BLOCK)?;
    beside("generator, an endless decay", decay, steady, "moving segments");
    let [few, many] =
        [7, 4095].map(|count| generator::steady(&generator::looped(&[0.05], count)?, BLOCK));
    beside("generator, 4,096 points", many?, few?, "8 points");
    Ok(())
}

fn voices(instrument: &Path, scratch: &Path) -> Result<()> {
    println!("\nA whole voice (saw, low-pass, three envelopes), ours through the built CLAP");
    let state = plugins::looping(&LANES, &LADDER, NOTE_SEGMENTS);
    for (what, voices, notes) in [("64 voices", VOICES, 1), ("1 voice", 1, 32)] {
        let peer = faster_peer(what, Score { job: Job::Voice, voices, notes }, scratch)?;
        let ours = plugins::time(instrument, &state, voices, BLOCK)? / voices as f64;
        against_peer(&format!("Stickpoint, {what}"), ours, peer);
    }
    Ok(())
}

fn effects(instrument: &Path, effect: &Path, gain: &Path) -> Result<()> {
    println!("\nThe effect, stereo");
    let plain = plugins::time(gain, &State::default(), 0, BLOCK)?;
    row("a plain gain plugin", plain, "");
    for (name, bundle, lanes, keys) in [
        ("amp lane", effect, &["amp"][..], 1),
        ("amp and filter lanes", effect, &["amp", "filter"], 1),
        ("all three lanes", effect, &LANES, 1),
        ("idle effect", effect, &["amp"], 0),
        ("idle instrument", instrument, &LANES, 0),
    ] {
        let state = plugins::looping(lanes, &LADDER, NOTE_SEGMENTS);
        beside(name, plugins::time(bundle, &state, keys, BLOCK)?, plain, "the plain gain");
    }
    Ok(())
}

fn scaling(instrument: &Path) -> Result<()> {
    println!("\n64 voices, as the work changes");
    let time = |state: &State, block: usize| {
        Ok::<f64, anyhow::Error>(plugins::time(instrument, state, VOICES, block)? / VOICES as f64)
    };
    let state = plugins::looping(&LANES, &LADDER, NOTE_SEGMENTS);
    let usual = time(&state, BLOCK)?;
    beside("blocks of 32", time(&state, 32)?, usual, "blocks of 256");
    let accelerating = state.with("accel_end", 2.0).with("accel_length", 32.0);
    beside("under accelerando", time(&accelerating, BLOCK)?, usual, "without");
    let [few, many] = [7, 4095].map(|count| time(&plugins::looping(&LANES, &[0.05], count), BLOCK));
    beside("4,096 points", many?, few?, "8 points");
    Ok(())
}
