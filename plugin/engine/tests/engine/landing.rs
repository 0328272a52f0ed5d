//! A build lands on its bar, and a pump stays in step, whatever the song or the user changes.

use crate::rig::*;

const BUILD: &str = "time_unit=beats accel_in_bars=on accel_land=on accel_stops=on";
const PUMP: &str = "trigger=transport trigger_once=on time_unit=beats";

/// A host at 120 bpm whose bars have these lengths, and then the last one's.
fn with_bars(bars: &'static [f64], from: f64) -> impl Fn(usize) -> Transport {
    move |at| {
        let (beat, mut end) = (from + at as f64 / BEAT as f64, 0.0);
        let holds = |length: &&f64| {
            end += **length;
            beat < end
        };
        let beats_per_bar = bars.iter().find(holds).or(bars.last()).copied();
        Transport { beats_per_bar, ..playing(120.0, beat) }
    }
}

fn notes(rig: &Rig) -> Vec<usize> {
    let ons = rig.outputs.iter().filter(|(_, output)| matches!(output, Output::NoteOn { .. }));
    ons.map(|&(at, _)| at).collect()
}

#[test]
fn a_change_of_meter_refits_the_rest_of_a_ramp() {
    let songs: [&[f64]; 5] = [
        &[4.0, 6.0],
        &[4.0, 2.0],
        &[3.5, 4.0, 2.5, 5.0],
        &[4.0, 4.0, 3.0, 3.0],
        const { [[0.5, 0.75]; 20].as_flattened() },
    ];
    for bars in songs {
        for (product, settings) in [
            (Product::Instrument, ""),
            (Product::Effect, "accel_steps=on"),
            (Product::Effect, "accel_scope=song"),
            (Product::Effect, "accel_scope=song trigger=transport trigger_once=on"),
        ] {
            let mut rig = if product == Product::Effect { effect("") } else { instrument() };
            rig = rig.lane(Lane::Amp, GATE).with_all(BUILD).with_all(settings);
            rig = rig.with_all("accel_stops=off accel_start=2 accel_end=8 note_out=on");
            rig.set_value(Param::AccelLength, bars.len() as f64);
            rig = Rig { block: 1111, ..rig.hosted(with_bars(bars, 0.0)) };
            let end: f64 = bars.iter().sum();
            rig.play(((end + 0.2) * BEAT as f64) as usize, &[(0, on(60))]);
            let hits = notes(&rig);
            assert_beats(&hits[hits.len() - 2..], [end, end + 0.125]);
            let last = (hits[hits.len() - 2] - hits[hits.len() - 3]) as f64 / BEAT as f64;
            assert!((0.1..0.16).contains(&last), "{bars:?} {settings}: {last}");
        }
    }
}

#[test]
fn a_ramp_over_a_change_of_meter_is_the_same_once_that_is_known() {
    const BARS: &[f64] = &[4.0, 6.0, 4.0];
    let rig = effect(GATE).with_all(BUILD).with_all("trigger=transport accel_scope=song");
    let rig =
        rig.with_all("accel_length=2 accel_end=4 accel_swell=12").hosted(with_bars(BARS, 0.0));
    let mut rig = Rig { block: 250, ..rig };
    let first = rig.play(11 * BEAT, &[]);
    let second = rig.hosted(with_bars(BARS, -11.0)).play(11 * BEAT, &[]);
    assert_within(difference(&first, &second), 0.0, 1e-6);
    // The swell is half done with the first of its two bars.
    assert_within(decibels(peak(&first[..4 * BEAT])), -6.0, 0.5);
}

#[test]
fn the_last_step_runs_at_the_end_speed_and_alone_is_fitted() {
    for (end, last_bar) in [("6", 24), ("5.9", 24), ("9", 36)] {
        let rig = effect(GATE).with_all(BUILD).with_all("accel_steps=on note_out=on");
        let mut rig = rig.with("accel_end", end);
        rig.play(17 * BEAT, &[(0, on(60))]);
        let bars = [4, 8, 16, last_bar].into_iter().zip(0..).flat_map(|(hits, bar)| {
            (0..hits).map(move |hit| 4.0 * (f64::from(bar) + f64::from(hit) / f64::from(hits)))
        });
        assert_beats(&notes(&rig), bars);
    }
}

#[test]
fn the_first_lane_that_loops_in_the_ramp_lands() {
    for amp in ["", "(0,1)", "(0,1)|:(.3,1)|(1,1) steady"] {
        let rig = effect(amp).lane(Lane::Filter, GATE).lane(Lane::Pan, "(0,0)|:(.77,1)|");
        let mut rig = rig.with_all(BUILD).with_all("accel_end=8 accel_stops=off output=filter");
        let found = rises(&rig.play(16 * BEAT + 9, &[(0, on(60))]));
        assert_beats(&found, (0..=54).map(|k| pass_start(k, 54, 16.0, 8.0)));
    }
}

#[test]
fn a_pump_is_back_in_step_after_the_gate() {
    for trigger in ["trigger_once=on", "trigger_once=off trigger_rate=4/1"] {
        let mut rig = effect(GATE).with_all(PUMP).with_all(trigger).playing_from(0.0);
        rig.play(BEAT * 13 / 10, &[]);
        rig.set("gate", "on");
        rig.play(BEAT * 13 / 10, &[]);
        rig.set("gate", "off");
        assert_beats(&rises(&rig.play(3 * BEAT, &[])), [0.4, 1.4, 2.4]);
    }
}

#[test]
fn a_pump_is_in_step_a_moment_after_a_change_of_its_unit_or_of_the_ramps_bar() {
    let ramp = "accel_scope=song accel_end=2 accel_land=on accel_bar=2";
    for (before, after) in [("time_unit=seconds", "time_unit=beats"), (ramp, "accel_bar=30")] {
        let mut rig = effect(GATE).with_all(PUMP).with_all(before).playing_from(0.0);
        rig.play(BEAT * 93 / 10, &[]);
        rig = rig.with_all(after);
        rig.play(BEAT * 3 / 10, &[]);
        assert_beats(&rises(&rig.play(3 * BEAT, &[])), [0.4, 1.4, 2.4]);
    }
}

#[test]
fn a_key_of_one_beat_has_four_sixteenths_while_the_tempo_ramps() {
    for (from, to) in [(128.0, 100.0), (100.0, 128.0)] {
        // Over 16 seconds. The host tells only the tempo at the start of each block.
        let slope: f64 = (to - from) / (16.0 * RATE);
        let beat_at = move |at: f64| (from + slope * at / 2.0) * at / 60.0 / RATE;
        let sample_of = |beat: u8| {
            let tempo = (from * from + 2.0 * slope * f64::from(beat) * 60.0 * RATE).sqrt();
            ((tempo - from) / slope).round() as usize
        };
        let keys: Vec<_> = (1..29)
            .map(|beat| (sample_of(beat), if beat % 2 == 1 { on(60) } else { off(60) }))
            .collect();
        for block in [64, 512, 4096] {
            for rig in [effect(GATE), instrument().lane(Lane::Amp, GATE)] {
                let rig = rig.with_all("time_unit=beats amp_attack=1/4 note_out=on");
                let host = move |at| playing(from + slope * at as f64, beat_at(at as f64));
                let mut rig = Rig { block, ..rig.hosted(host) };
                rig.play(16 * 48_000, &keys);
                assert_eq!(notes(&rig).len(), 4 * 14, "{from} {block}");
            }
        }
    }
}

#[test]
fn a_note_makes_up_for_a_step_of_the_tempo_inside_a_block() {
    let host = |at: usize| match at as f64 / BEAT as f64 {
        beat @ ..1.0 => playing(120.0, beat),
        beat => playing(60.0, 0.5 + beat / 2.0),
    };
    let mut rig = Rig { block: 1024, ..effect(GATE).with("time_unit", "beats").hosted(host) };
    assert_beats(&rises(&rig.play(6 * BEAT, &[(0, on(60))])), [0.0, 1.0, 3.0, 5.0]);
}
