//! What is measured. Times are nanoseconds for a sample of one voice, unless a name says otherwise.

use anyhow::Result;
use clap_host::State;
use stickpoint_engine::vectors::Vectors;

use crate::plugins::{self, LANES, Plugins, Take};
use crate::race::{Beside, Row};
use crate::work::{BLOCK, Job, LADDER, NOTE_SEGMENTS, SAMPLE_RATE, Score, VOICES};
use crate::{generator, worst_case};

const ENVELOPE: &str = "one envelope";
const FILL: &str = "filling with a constant";
const CHORD: &str = "64 voices";
const GAIN: &str = "a plain gain plugin";
const FEW_POINTS: &str = "64 voices, 8 points";
const MANY_POINTS: &str = "64 voices, 4,096 points";

pub fn all(plugins: &Plugins) -> Result<Vec<Row<'_>>> {
    Ok([envelopes()?, voices(plugins), effects(plugins), worst_cases(plugins)]
        .into_iter()
        .flatten()
        .collect())
}

fn row<'a>(
    name: &'static str,
    beside: Beside,
    measure: impl Fn(Vectors) -> Result<f64> + 'a,
) -> Row<'a> {
    Row { name, beside, measure: Box::new(measure) }
}

fn envelopes<'a>() -> Result<Vec<Row<'a>>> {
    let peers = Beside::Peers(Score { job: Job::Envelope, voices: VOICES, notes: 2 });
    let ladder = generator::looped(&LADDER, NOTE_SEGMENTS)?;
    let steady = |name, beside, envelope, block| {
        row(name, beside, move |set| generator::steady(set.level, &envelope, block))
    };
    Ok(vec![
        steady(ENVELOPE, peers, ladder.clone(), BLOCK),
        row(FILL, Beside::Row(ENVELOPE), |set| generator::fill(set.level, BLOCK)),
        row("filling in blocks of 32", Beside::Row(FILL), |set| generator::fill(set.level, 32)),
        steady("one envelope, blocks of 32", Beside::Row(ENVELOPE), ladder.clone(), 32),
        steady(
            "one envelope, 10 ms segments",
            Beside::Row(ENVELOPE),
            generator::looped(&[0.01], 8)?,
            BLOCK,
        ),
        steady(
            "one envelope, an endless decay",
            Beside::Row(ENVELOPE),
            "(0, 1) (.5, 0) | (1, 0)".parse()?,
            BLOCK,
        ),
        row("one envelope under accelerando", peers, move |set| {
            generator::accelerating(set.level, &ladder)
        }),
    ])
}

fn voices(plugins: &Plugins) -> Vec<Row<'_>> {
    let play = |name, beside, state: State, take: Take| {
        row(name, beside, move |set| {
            Ok(plugins::time(&plugins.instrument, set, &state, take)? / take.keys as f64)
        })
    };
    let tiny = |name, seconds: f64| {
        let (state, take) = (
            plugins::looping(&LANES, &[seconds / 2.0], 2),
            Take { seconds: 0.25, ..Take::keys(VOICES) },
        );
        row(name, Beside::Nothing, move |set| {
            Ok(plugins::time(&plugins.instrument, set, &state, take)? * SAMPLE_RATE / 1e9)
        })
    };
    let peers = |voices, notes| Beside::Peers(Score { job: Job::Voice, voices, notes });
    let on = |lanes: &[&str]| plugins::looping(lanes, &LADDER, NOTE_SEGMENTS);
    let ladder = || on(&LANES);
    let [few, many] = [7, 4095].map(|count| plugins::looping(&LANES, &[0.05], count));
    let (chord, plain) = (Take::keys(VOICES), Beside::Row(CHORD));
    let [sweep, macro_sweep] = ["morph", "macro1"].map(|id| Take { swept: Some(id), ..chord });
    vec![
        play(
            "one voice",
            peers(1, 16),
            ladder(),
            Take { seconds: 16.0 * chord.seconds, ..Take::keys(1) },
        ),
        play(CHORD, peers(VOICES, 1), ladder(), chord),
        play(
            "64 voices with FM",
            Beside::Peers(Score { job: Job::Fm, voices: VOICES, notes: 1 }),
            on(&["amp", "freq", "fm"]).with("wave", "sine").with("fm_ratio", 2.0),
            chord,
        ),
        play("64 voices with pan", plain, on(&["amp", "freq", "filter", "pan"]), chord),
        play("64 voices with noise", plain, on(&["amp", "freq", "filter", "noise"]), chord),
        play("64 voices with notes out", plain, ladder().with("note_out", true), chord),
        play("64 voices, blocks of 32", plain, ladder(), Take { block: 32, ..chord }),
        play(
            "64 voices under accelerando",
            plain,
            ladder().with("accel_end", 2.0).with("accel_length", 32.0),
            chord,
        ),
        play(
            "64 voices, a second slot and morph at 0",
            plain,
            plugins::morphing(&LADDER, NOTE_SEGMENTS),
            chord,
        ),
        play(FEW_POINTS, Beside::Nothing, few.clone(), chord),
        play(
            "64 voices, 8 points, sweep of a macro without ties",
            Beside::Row(FEW_POINTS),
            few,
            macro_sweep,
        ),
        play(
            "64 voices, 8 points, macro sweep",
            Beside::Row(FEW_POINTS),
            plugins::tied(&[0.05], 7),
            macro_sweep,
        ),
        play(
            "64 voices, 8 points, morph sweep",
            Beside::Row(FEW_POINTS),
            plugins::morphing(&[0.05], 7),
            sweep,
        ),
        play(MANY_POINTS, Beside::Row(FEW_POINTS), many, chord),
        play(
            "64 voices, 4,096 points, morph sweep",
            Beside::Row(MANY_POINTS),
            plugins::morphing(&[0.05], 4095),
            sweep,
        ),
        play(
            "64 voices, 4,096 points, macro sweep",
            Beside::Row(MANY_POINTS),
            plugins::tied(&[0.05], 4095),
            macro_sweep,
        ),
        tiny("64 voices, loops of 0.1 ms, share of real time", 1e-4),
        tiny("64 voices, loops of 1 µs, share of real time", 1e-6),
    ]
}

fn effects(plugins: &Plugins) -> Vec<Row<'_>> {
    let play = |name, bundle, state: State, keys| {
        let take = Take { seconds: 4.0 * Take::keys(keys).seconds, ..Take::keys(keys) };
        let beside = if name == GAIN { Beside::Nothing } else { Beside::Row(GAIN) };
        row(name, beside, move |set| plugins::time(bundle, set, &state, take))
    };
    let lanes = |lanes: &[&str]| plugins::looping(lanes, &LADDER, NOTE_SEGMENTS);
    let onset = lanes(&["amp"]).with("trigger", "audio").with("trigger_detect", "onset");
    let sixteenths = || plugins::looping(&["amp"], &[0.0625], 2);
    let effect = plugins.effect.as_path();
    vec![
        play(GAIN, &plugins.gain, State::default(), 0),
        play("the effect's amp lane", effect, lanes(&["amp"]), 1),
        play("with a band", effect, lanes(&["amp"]).with("band_high", 160.0), 1),
        play("with onset detection", effect, onset, 1),
        play("with the filter lane", effect, lanes(&["amp", "filter"]), 1),
        play("with the freq and filter lanes", effect, lanes(&LANES), 1),
        play("with the pan lane", effect, lanes(&["amp", "pan"]), 1),
        play("with repeat", effect, sixteenths().with("repeat", "forward"), 1),
        play("with notes out", effect, sixteenths().with("note_out", true), 1),
        play("an idle effect", effect, lanes(&["amp"]), 0),
        play("an idle instrument", &plugins.instrument, lanes(&LANES), 0),
    ]
}

/// The 99.9th percentile of the blocks' times, in % of their deadline.
fn worst_cases(plugins: &Plugins) -> Vec<Row<'_>> {
    let worst = |name, steals| {
        row(name, Beside::Nothing, move |set| {
            worst_case::instrument(&plugins.instrument, set, steals)
        })
    };
    vec![
        row("worst block of a constant load, %", Beside::Nothing, |_| worst_case::constant_load()),
        worst("worst block of 64 notes, automation and edits, %", false),
        worst("the notes steal as the edit arrives, %", true),
    ]
}
