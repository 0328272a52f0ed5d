//! The work as a score for the SuperCollider server, with `EnvGen.ar`.
//!
//! Its two binary formats are written here, because the language that would write them needs Qt.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::work::{self, BLOCK, Job, LADDER, NOTE_SEGMENTS, SAMPLE_RATE, START, Score};

const AUDIO_RATE: u8 = 2;
const MULTIPLY: i16 = 2;

pub fn prepare(score: Score, folder: &Path) -> Result<Command> {
    let length = work::note_seconds();
    let mut commands = Vec::new();
    for voice in 0..score.voices {
        let definition = definition(&format!("v{voice:02}"), score.job, work::hertz(voice));
        commands.extend(bundle(
            0.0,
            "/d_recv",
            ",b",
            &[int(definition.len()), definition].concat(),
        ));
    }
    for note in 0..score.notes {
        for voice in 0..score.voices {
            let arguments = [text(&format!("v{voice:02}")), int(1 + note * score.voices + voice)];
            commands.extend(bundle(note as f64 * length, "/s_new", ",si", &arguments.concat()));
        }
    }
    commands.extend(bundle(score.notes as f64 * length, "/sync", ",i", &int(0)));
    std::fs::write(folder.join("work.osc"), commands)?;
    let mut server = Command::new("scsynth");
    server.args(["-o", "1", "-i", "0", "-D", "0", "-V", "-1", "-z", &BLOCK.to_string()]);
    server.args(["-N", "work.osc", "_", "work.wav", &SAMPLE_RATE.to_string(), "WAV", "float"]);
    Ok(server)
}

#[derive(Clone, Copy)]
enum Input {
    Constant(f64),
    Unit(usize),
}

/// `EnvGen`'s inputs, with the curvature of our smoothing of 1. It frees the voice at its end.
fn envelope(scale: f64, offset: f64) -> Vec<Input> {
    let head = [1.0, scale, offset, 1.0, 2.0, START, NOTE_SEGMENTS as f64, -99.0, -99.0];
    let segments =
        work::segments(&LADDER, NOTE_SEGMENTS).flat_map(|(duration, y)| [y, duration, 5.0, -5.526]);
    head.into_iter().chain(segments).map(Input::Constant).collect()
}

/// A synth definition file, version 2. `Saw` and `RLPF` read their frequencies once a block.
fn definition(name: &str, job: Job, hertz: f64) -> Vec<u8> {
    use Input::{Constant, Unit};
    let mut units = vec![("EnvGen", 0, envelope(0.01, 0.0))];
    match job {
        Job::Envelope => {}
        // The graph of `PMOsc`.
        Job::Fm => units.extend([
            ("EnvGen", 0, envelope(hertz / 2.0, hertz)),
            ("EnvGen", 0, envelope(4.0, 0.0)),
            ("BinaryOpUGen", MULTIPLY, vec![Unit(1), Constant(2.0)]),
            ("SinOsc", 0, vec![Unit(3), Constant(0.0)]),
            ("BinaryOpUGen", MULTIPLY, vec![Unit(4), Unit(2)]),
            ("SinOsc", 0, vec![Unit(1), Unit(5)]),
            ("BinaryOpUGen", MULTIPLY, vec![Unit(6), Unit(0)]),
            ("Out", 0, vec![Constant(0.0), Unit(7)]),
        ]),
        Job::Voice => units.extend([
            ("EnvGen", 0, envelope(hertz / 2.0, hertz)),
            ("EnvGen", 0, envelope(8000.0, 0.0)),
            ("Saw", 0, vec![Unit(1)]),
            ("RLPF", 0, vec![Unit(3), Unit(2), Constant(1.0)]),
            ("BinaryOpUGen", MULTIPLY, vec![Unit(4), Unit(0)]),
            ("Out", 0, vec![Constant(0.0), Unit(5)]),
        ]),
    }
    let counted = |name: &str| [&[name.len() as u8], name.as_bytes()].concat();
    let (mut constants, mut graph) = (Vec::new(), int(units.len()));
    for (class, operator, inputs) in units {
        let outputs = usize::from(class != "Out");
        graph.extend([counted(class), vec![AUDIO_RATE], int(inputs.len()), int(outputs)].concat());
        graph.extend(operator.to_be_bytes());
        for input in inputs {
            graph.extend(match input {
                Unit(unit) => [int(unit), int(0)].concat(),
                Constant(value) => {
                    constants.push((value as f32).to_be_bytes());
                    [(-1_i32).to_be_bytes().to_vec(), int(constants.len() - 1)].concat()
                }
            });
        }
        graph.extend(vec![AUDIO_RATE; outputs]);
    }
    let head = [b"SCgf".to_vec(), int(2), vec![0, 1], counted(name), int(constants.len())].concat();
    // No parameters, no names for them, and at the end no variants.
    [head, constants.concat(), int(0), int(0), graph, vec![0, 0]].concat()
}

/// One OSC message at a time, with the length that a score file puts before it.
fn bundle(seconds: f64, address: &str, types: &str, arguments: &[u8]) -> Vec<u8> {
    let message = padded([&text(address), &text(types), arguments].concat());
    let time = ((seconds * 2_f64.powi(32)) as u64).to_be_bytes().to_vec();
    let bundle = [text("#bundle"), time, int(message.len()), message].concat();
    [int(bundle.len()), bundle].concat()
}

fn text(text: &str) -> Vec<u8> {
    padded([text.as_bytes(), &[0]].concat())
}

fn padded(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}

fn int(number: usize) -> Vec<u8> {
    (number as u32).to_be_bytes().to_vec()
}
