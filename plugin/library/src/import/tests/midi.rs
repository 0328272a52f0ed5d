use std::f64::consts::TAU;

use stickpoint_sound::{Lane, TimeUnit};

use super::{assert_curve, assert_refused, assert_shape, only};
use crate::import::{Entry, ValueUnit, read_bytes};

/// One track of messages, each at its tick. A beat has 480.
fn clip(messages: impl IntoIterator<Item = (u16, [u8; 3])>) -> Vec<u8> {
    let (mut track, mut now) = (Vec::new(), 0);
    for (tick, message) in messages {
        let delta = tick - std::mem::replace(&mut now, tick);
        track.extend(
            [[0x80 | (delta >> 7) as u8, delta as u8 & 0x7f].as_slice(), &message].concat(),
        );
    }
    [&b"MThd\0\0\0\x06\0\0\0\x01\x01\xe0MTrk"[..], &(track.len() as u32).to_be_bytes(), &track]
        .concat()
}

fn lanes(file: &[u8]) -> Vec<Entry> {
    read_bytes(file, "file").unwrap().into_entries()
}

#[test]
fn controllers_and_the_wheel_go_to_their_lanes_in_beats() {
    let set_up = [[0xb0, 101, 0], [0xb0, 100, 0], [0xb0, 6, 12], [0xb0, 7, 100], [0x90, 60, 100]];
    let moves = [
        (0, [0xb0, 74, 0]),
        (0, [0xb0, 10, 64]),
        (240, [0xb0, 74, 64]),
        (480, [0xb0, 74, 127]),
        (480, [0xb0, 10, 0]),
        (480, [0xe0, 0, 0]),
        (720, [0xe0, 0, 0x40]),
        (960, [0xb0, 74, 0]),
    ];
    let found = lanes(&clip(set_up.map(|message| (0, message)).into_iter().chain(moves)));
    let expected = [
        ("CC 10", Lane::Pan, "(0,0,bend:0) (1,0) (1.000000001,-1,0) (2,-1,bend:0)"),
        (
            "CC 74",
            Lane::Filter,
            "(0,0,bend:0) (.5,0) (.500000001,64/127,0) (1,64/127,bend:0) (1.000000001,1,0) (1.999999999,1,bend:0) (2,0,0)",
        ),
        (
            "Pitch wheel",
            Lane::Freq,
            "(0,0,bend:0) (1,0) (1.000000001,-12,0) (1.5,-12,bend:0) (1.500000001,0,0) (2,0,bend:0)",
        ),
    ];
    assert_eq!((found.len(), found[2].unit), (3, ValueUnit::Semitones));
    for (entry, (name, lane, shape)) in found.iter().zip(expected) {
        assert_eq!(
            (&*entry.name, entry.lane, entry.time_unit),
            (name, Some(lane), Some(TimeUnit::Beats))
        );
        assert_shape(entry.envelope.as_ref().unwrap(), shape);
    }
    assert!(found[0].notes[0].ends_with("left out: CC 7") && found[0].notes[1].contains("notes"));
}

#[test]
fn a_dense_curve_becomes_few_points() {
    type Curve = fn(f64) -> f64;
    let curves: [(Curve, usize); 4] = [
        (|p| p, 2),
        (|p| 1.0 - (2.0 * p - 1.0).abs(), 3),
        (|p| (3.0 * p).exp_m1() / 3_f64.exp_m1(), 3),
        (|p| 0.5 + 0.5 * (TAU * p).sin(), 14),
    ];
    for (curve, most) in curves {
        let value = |tick: u16| (127.0 * curve(f64::from(tick) / 1920.0)).round() as u8;
        let shape =
            only(clip((0..=1920).step_by(5).map(|tick| (tick, [0xb3, 1, value(tick)])))).unwrap();
        assert!(shape.points().len() <= most, "{shape}");
        for p in (0..=100).map(|step| f64::from(step) / 100.0) {
            // The tolerance, and half a step of rounding.
            assert!((shape.lookup_asymptotic(4.0 * p) - curve(p)).abs() < 0.014, "{shape} at {p}");
        }
    }
}

#[test]
fn steps_stay_steps() {
    let pattern = [127, 0, 80, 0, 96, 96, 32, 110];
    let stairs = [0, 18, 36, 54, 72, 90, 108, 126];
    // Quarters, sixteenths, their triplets, thirty-seconds and sixty-fourths.
    for (values, ticks) in [(pattern, &[480, 120, 80, 60, 30][..]), (stairs, &[480, 120, 80, 60])] {
        for (&ticks, status) in ticks.iter().flat_map(|it| [(it, 0xb0), (it, 0xe0)]) {
            let steps = (0..).zip(values).map(|(at, value)| (at * ticks, [status, 7, value]));
            let shape = only(clip(steps.chain([(8 * ticks, [0x80, 60, 0])]))).unwrap();
            for (at, value) in (0..).zip(values.map(f64::from)) {
                let expected = if status == 0xb0 { value / 127.0 } else { (value - 64.0) / 32.0 };
                for share in [0.01, 0.5, 0.99] {
                    let beat = (f64::from(at) + share) * f64::from(ticks) / 480.0;
                    assert!((shape.lookup_asymptotic(beat) - expected).abs() < 0.003, "{shape}");
                }
            }
        }
    }
}

#[test]
fn a_sweep_is_a_line_whether_it_is_quick_or_slow() {
    for (ticks, rise) in [(10, 42), (30, 14), (60, 6), (120, 1)] {
        let values = (0..=126).step_by(rise);
        let sweep = (0..).zip(values).map(|(at, value)| (at * ticks, [0xb0, 74, value]));
        let beats = f64::from(ticks) * (126 / rise) as f64 / 480.0;
        assert_curve(&only(clip(sweep)).unwrap(), |beat| (beat / beats).min(1.0) * 126.0 / 127.0);
    }
}

#[test]
fn a_value_holds_through_a_gap() {
    let rise = (0..=127).map(|value| (u16::from(value), [0xb0, 11, value]));
    let shape = only(clip(rise.chain([(360, [0xb0, 11, 0]), (480, [0x80, 60, 0])]))).unwrap();
    assert_curve(&shape, |beat| if beat < 0.75 { (beat * 480.0 / 127.0).min(1.0) } else { 0.0 });
    assert_eq!(shape.points().len(), 5);
}

#[test]
fn a_clip_without_curves_or_past_the_limits_is_refused() {
    assert_refused(
        clip([(0, [0x90, 60, 100]), (0, [0xb0, 7, 100])]),
        "no controller or pitch wheel moves",
    );
    assert_refused(&clip([(0, [0xb0, 1, 0])])[..24], "damaged or cut off");
    let flicker = |count: u32| {
        clip((0..count).map(|at| ((at / 4) as u16, [0xb0, 1, (at / 4 % 2 * 127) as u8])))
    };
    assert!(lanes(&flicker(40_000))[0].notes.last().unwrap().contains("thinned to"));
    assert_refused(flicker(200_001), "limit of 200000");
}
