//! Times and values as they are written and typed.

use stickpoint_sound::{Lane, Settings, TimeUnit};

use crate::model::{LoopDepth, PitchUnit, Readout, Scale, Span, TimeBase, TimeSnap};

const SECONDS: TimeBase = TimeBase { unit: TimeUnit::Seconds, bpm: 90.0, beats_per_bar: 3.0 };
const BEATS: TimeBase = TimeBase { unit: TimeUnit::Beats, ..SECONDS };

fn scale(lane: Lane) -> Scale {
    Scale::new(lane, &Settings::default(), Span::UNIT)
}

#[test]
fn values_are_written_and_read_in_real_units() {
    for (lane, y, text) in [
        (Lane::Amp, 0.0, "−∞ dB"),
        (Lane::Amp, 0.1, "−20 dB"),
        (Lane::Freq, 0.75, "+6 st"),
        (Lane::Filter, 0.0, "100 Hz"),
        (Lane::Filter, 1.0, "20 kHz"),
    ] {
        assert_eq!(scale(lane).format(y), text);
        assert!((scale(lane).parse(text).unwrap() - y).abs() < 1e-12, "{text}");
    }
    assert_eq!(
        Scale::new(Lane::Filter, &Settings::default(), Span { from: 0.0, to: 880.0 }).format(440.0),
        "440"
    );
}

#[test]
fn rulers_mark_round_values() {
    let labels = |lane: Lane| {
        let mut ticks = scale(lane).ticks(Span::UNIT, 0.2);
        ticks.sort_by(f64::total_cmp);
        ticks.into_iter().map(|y| scale(lane).format(y)).collect::<Vec<_>>()
    };
    assert_eq!(labels(Lane::Amp), ["−∞ dB", "−12 dB", "−6 dB", "−3 dB", "0 dB"]);
    assert_eq!(labels(Lane::Freq), ["−12 st", "−6 st", "0 st", "+6 st", "+12 st"]);
    assert_eq!([0.75, 1.5, 2.0].map(|time| BEATS.label(time)), ["3/16", "3/8", "1/2"]);
    assert_eq!([0.25, 1.5].map(|time| SECONDS.label(time)), ["250 ms", "1.5 s"]);
}

#[test]
fn times_convert_by_the_tempo() {
    assert_eq!(SECONDS.parse("1 bar", 0.0), Some(2.0));
    assert_eq!(BEATS.parse("2 s", 0.0), Some(3.0));
    assert_eq!(SECONDS.parse("2 furlongs", 0.0), None);
    assert_eq!(TimeSnap::Triplet(8).step(BEATS, 1.0), Some(1.0 / 3.0));
}

#[test]
fn a_bare_fraction_is_a_note_value_and_beats_stay_beats() {
    for (text, beats) in [
        ("1/4", 1.0),
        ("3/16", 0.75),
        ("1/8t", 1.0 / 3.0),
        ("1/8 T", 1.0 / 3.0),
        ("1/8d", 0.75),
        ("1/8.", 0.75),
        ("1/1", 4.0),
        ("2 bars", 6.0),
        ("1/2 bar", 1.5),
        ("1 bar + 1/8", 3.5),
        ("1/4 beats", 0.25),
        ("2.", 2.0),
        ("3 Hz", 0.5),
    ] {
        assert!((BEATS.parse(text, 1.0).unwrap() - beats).abs() < 1e-12, "{text}");
    }
    assert!((SECONDS.parse("1/8", 0.0).unwrap() - 1.0 / 3.0).abs() < 1e-12);
    assert_eq!(BEATS.parse("2", 3.0), Some(6.0));
    assert_eq!(["", "+", "1/", "8t"].map(|text| BEATS.parse(text, 0.0)), [None; 4]);
}

#[test]
fn every_time_on_a_grid_reads_back_as_it_is_written() {
    let written = [0.0, 2.0 / 3.0, 3.0, 7.25, 0.3].map(|beats| BEATS.format(beats, 4));
    assert_eq!(written, ["0", "1/4t", "1 bar", "2 bars + 5/16", "0.3 beats"]);
    for beats in (1..400).map(|count| f64::from(count) / 24.0) {
        for text in [BEATS.format(beats, 4), BEATS.format_length(beats)] {
            assert!((BEATS.parse(&text, beats).unwrap() - beats).abs() < 1e-9, "{text}");
        }
    }
}

#[test]
fn grid_lines_meet_every_bar_line() {
    for beats_per_bar in [3.0, 3.5, 4.0, 5.0] {
        let time_base = TimeBase { beats_per_bar, ..BEATS };
        for least in [0.1, 0.7, 1.5, 3.9, 9.0] {
            let step = time_base.step(least);
            let part = time_base.part_of(step);
            assert!(step >= least && part < step && step % part == 0.0);
            assert!(beats_per_bar % step == 0.0 || step % beats_per_bar == 0.0);
        }
    }
}

#[test]
fn pitches_are_named_for_the_reference_key() {
    let readout = |unit| Readout { scale: scale(Lane::Freq), unit, key: 57.0 };
    for (unit, semitones, text) in [
        (PitchUnit::Interval, -0.3, "−30 ct"),
        (PitchUnit::Interval, 19.25, "+19.25 st"),
        (PitchUnit::Note, -24.0, "A1"),
        (PitchUnit::Note, 3.8, "C#4 −20"),
        (PitchUnit::Hertz, 12.0, "440 Hz"),
    ] {
        let y = 0.5 + semitones / 24.0;
        assert_eq!(readout(unit).format(y), text);
        assert!(
            (readout(PitchUnit::Interval).parse(text, 1.0).unwrap() - y).abs() < 1e-12,
            "{text}"
        );
    }
    assert_eq!(readout(PitchUnit::Hertz).parse("110", 0.5), Some(0.0));
    assert_eq!(
        ["H2", "-5 Hz", "0 Hz"].map(|text| readout(PitchUnit::Note).parse(text, 0.5)),
        [None; 3]
    );
}

#[test]
fn a_filters_depth_is_in_octaves() {
    // The lane spans 100 Hz to 20 kHz.
    let readout = Readout { scale: scale(Lane::Filter), unit: PitchUnit::Interval, key: 60.0 };
    let swing = LoopDepth { pivot: 0.5, furthest: 1.0 };
    assert_eq!(readout.format_depth(swing), "±3.82 oct");
    assert!((readout.parse_depth("2", swing).unwrap() - 0.5 - 2.0 / 200_f64.log2()).abs() < 1e-12);
}
