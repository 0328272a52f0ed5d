//! The 99.9th percentile of the times of 64-sample blocks, in % of their deadline.

use std::hint::black_box;
use std::path::Path;

use anyhow::Result;
use clap_host::{Event, Events, Note, ParamId, Plugin};
use stickpoint_engine::vectors::Vectors;

use crate::plugins::{self, LANES};
use crate::stopwatch::{self, Of};
use crate::work::{SAMPLE_RATE, VOICES};

const BLOCK: usize = 64;
const BLOCKS: usize = 2000;
const BLOCKS_A_TURN: usize = 50;

/// Steps that take about as long as the instrument's usual block.
const CONSTANT_STEPS: usize = 8000;

/// Every block automates a parameter in its middle. Before every 50th, three new lanes of 4,096 points
/// are loaded while 64 voices sound. As often, 64 notes start: either they steal those voices in that
/// very block, or they come after those have been released.
pub fn instrument(library: &Path, set: Vectors, steals: bool) -> Result<f64> {
    let edits = [0.01, 0.0125].map(|duration| plugins::looping(&LANES, &[duration], 4095));
    let mut plugin = Plugin::load(library)?;
    let mut processor = plugins::start(&mut plugin, set, &edits[0], BLOCK)?;
    let worst = percentile(|block| {
        let turn = block / BLOCKS_A_TURN;
        if block % BLOCKS_A_TURN == 0 {
            plugin.idle();
            plugin.restore(&edits[turn % 2])?;
        }
        let mut events: Events = match (block % BLOCKS_A_TURN, steals) {
            (0, true) | (30, false) => plugins::chord(VOICES, turn as i16 % 2).collect(),
            (10, false) => [(0, Event::NoteOff(Note::ANY))].into_iter().collect(),
            _ => Events::default(),
        };
        let id = ParamId::of(["filter1", "amp_attack", "freq1"][block % 3]);
        events.push(BLOCK / 2, Event::Value(id, 0.5 + (block % 7) as f64 / 50.0));
        stopwatch::time(Of::ThisThread, || {
            processor.process(BLOCK, &events, plugins::transport(block * BLOCK)).map(drop)
        })
    });
    plugin.deactivate(processor);
    worst
}

/// What the machine alone makes of blocks that are all the same.
pub fn constant_load() -> Result<f64> {
    percentile(|_| {
        stopwatch::time(Of::ThisThread, || {
            black_box((0..CONSTANT_STEPS).fold(1.0_f64, |value, _| black_box(value) * 0.5 + 1.0));
            Ok(())
        })
    })
}

fn percentile(time_block: impl FnMut(usize) -> Result<f64>) -> Result<f64> {
    let mut times = (0..BLOCKS).map(time_block).collect::<Result<Vec<f64>>>()?;
    times.sort_by(f64::total_cmp);
    Ok(100.0 * times[BLOCKS * 999 / 1000 - 1] / 1e9 * SAMPLE_RATE / BLOCK as f64)
}
