//! Tables whose headings, titles and numbers say what they hold.

use stickpoint_sound::{Lane, Param, Settings};

use super::{INSTRUMENT, assert_refused, assert_shape, entries, envelope, only};
use crate::import::{Target, arrange};

/// The values that the instrument's lanes play, in the unit of each lane's range.
#[track_caller]
fn assert_plays(file: &str, lane: Option<Lane>, expected: &[(Lane, [f64; 3])]) {
    let arrangement = arrange(&entries(file), &Target { lane, ..INSTRUMENT });
    let mut settings = Settings::default();
    arrangement.values.iter().for_each(|&(param, value)| settings.set(param, value));
    assert_eq!(arrangement.lanes.len(), expected.len(), "{file}");
    for ((slot, lane, envelope), (expected_lane, values)) in arrangement.lanes.iter().zip(expected)
    {
        let found =
            Vec::from_iter(envelope.points().iter().map(|at| settings.range(*lane).value(at.y)));
        let is_near =
            found.len() == 3 && found.iter().zip(values).all(|(a, b)| (a - b).abs() < 1e-3);
        assert!(
            is_near && lane == expected_lane && slot.number() == 1,
            "{file}: {lane:?} {found:?}"
        );
    }
    assert_eq!(settings[Param::Amp1], 1.0);
}

#[test]
fn headings_in_any_order_and_case_fill_their_lanes() {
    let expected = [
        (Lane::Amp, [0.0, 1.0, 0.5]),
        (Lane::Freq, [0.0, 12.0, -3.0]),
        (Lane::Filter, [200.0, 8000.0, 300.0]),
        (Lane::Pan, [-1.0, 0.5, 0.0]),
    ];
    for table in [
        "time,amp,pitch,cutoff,pan\n0,0,0,200,-1\n1,1,12,8000,.5\n2,.5,-3,300,0",
        "PAN;Filter Freq (kHz);Name;Note;Level (%);Time\n-100;0,2;a;60;0;0\n50;8;b;72;100;1\n0;0,3;c;57;50;2",
        "# filterCutoff panPos pitchCents gain t\n200 0 0 0 0\n8000 75 1200 1 1\n300 50 -300 .5 2",
        "t,Volume,f0,f0 confidence,LPF,pan\n0,0,261.6256,1,200,-1\n1,1,,1,8000,.5\n1.5,,523.2511,1,,\n2,.5,220,1,300,0",
    ] {
        assert_plays(table, None, &expected);
    }
}

#[test]
fn a_pitch_without_a_unit_goes_by_its_numbers_and_says_so() {
    for (heading, [a, b, c], expected, note) in [
        ("freq", [1.0, 0.25, 0.0], [12.0, -6.0, -12.0], "shares of the freq lane's range"),
        ("freq", [0.95, 1.06, 1.0], [0.95, 1.06, 1.0], "multiples of the note's pitch"),
        ("pitch", [69.0, 0.0, 48.0], [9.0, 9.0, -12.0], "MIDI keys"),
        ("pitch", [110.0, 123.4708, 110.0], [-15.0, -13.0, -15.0], "hertz"),
        ("pitch", [-200.0, 200.0, 0.0], [-2.0, 2.0, 0.0], "cents"),
        ("value", [0.0, 246.9417, 440.0], [-1.0, -1.0, 9.0], "hertz"),
    ] {
        let table = format!("time,{heading}\n0,{a}\n1,{b}\n2,{c}");
        assert_plays(&table, None, &[(Lane::Freq, expected)]);
        assert!(entries(&table)[0].notes[0].ends_with(note), "{table}");
    }
    assert_plays("0\t0\n0.5\t220\n1\t440", Some(Lane::Freq), &[(Lane::Freq, [-3.0, -3.0, 9.0])]);
}

#[test]
fn other_lanes_take_their_units_from_titles_and_numbers() {
    for (table, lane, expected) in [
        ("Cutoff in Hz\n0,200\n1,800\n2,400", Lane::Filter, [200.0, 800.0, 400.0]),
        ("time,level\n0,-20\n1,0\n2,-40", Lane::Amp, [0.1, 1.0, 0.01]),
        ("Values on dB scale.\n0\t[-inf]\n1\t0\n2\t-20", Lane::Amp, [0.0, 1.0, 0.1]),
        ("time,pitch (oct)\n0,0\n1,-1\n2,0.5", Lane::Freq, [0.0, -12.0, 6.0]),
        ("time,pan (%)\n0,0\n1,50\n2,100", Lane::Pan, [0.0, 0.5, 1.0]),
        ("time,pan\n0,0\n1,64\n2,112", Lane::Pan, [-1.0, 0.0, 0.75]),
        ("time,FM\n0,0\n1,5\n2,2", Lane::Fm, [0.0, 5.0, 2.0]),
        ("Zeit;Cutoff (Hz)\n0;1.000\n1;8.000\n2;2.500", Lane::Filter, [1000.0, 8000.0, 2500.0]),
    ] {
        assert_plays(table, None, &[(lane, expected)]);
    }
}

#[test]
fn durations_add_up() {
    for table in [
        "duration,level\n0.01,1\n0.2,0.5\n0.8,0",
        "Level\tLength (ms)\n0\t0\n1\t10\n0.5\t200\n0\t800",
        "stage,delta time,value\nattack,0.01,1\ndecay,0.2,0.5\nrelease,0.8,0",
        "time,dur,level\n0,9,0\n0.01,9,1\n0.21,9,0.5\n1.01,9,0",
    ] {
        assert_eq!(only(table), Ok(envelope("(0, 0) (0.01, 1) (0.21, 0.5) (1.01, 0)")), "{table}");
    }
    assert_shape(&only("dur,Hz\n1,220\n2,440").unwrap(), "(0,220) (1,220) (3,440)");
    assert_refused("duration,level\n1,1\n-0.5,0", "line 3");
}

#[test]
fn labels_are_left_out_and_told() {
    for table in [
        "0,0,New Point\n0.25,1,New Point\n1,0.5,7",
        "0 0\n0.25 1 the peak\n1 0.5",
        "on;0;0\n2;0,25;1\noff;1;0,5",
        "note,time,level\nC4,0,0\nD4,0.25,1\nE4,1,0.5",
    ] {
        let entry = entries(table).remove(0);
        assert_eq!(entry.envelope, Ok(envelope("(0, 0) (0.25, 1) (1, 0.5)")), "{table}");
        assert!(entry.notes[0].starts_with("the labels in"), "{:?}", entry.notes);
    }
    assert_eq!(entries("depth,flow\n0,0\n1,1")[0].notes, ["x is \"depth\" and y is \"flow\""]);
}

#[test]
fn what_is_not_over_time_is_refused() {
    for header in [
        "Frequency (Hz)\tLevel (dB)",
        "* Freq(Hz) SPL(dB)",
        "freq\tmagnitude",
        "# frequency level",
        "x (kHz)\ty",
        "bin\tvalue",
        "velocity\tgain",
        "Spectrum of the kick",
    ] {
        assert_refused(format!("{header}\n100\t-20\n200\t-30"), "is no time");
    }
    for labels in [
        "0.500000\t0.900000\tkick\n\\\t100.000000\t200.000000\n0.700000\t0.700000\t2",
        "0,500000\t0,900000\t\n",
        "0.500000\t0.900000\n1.500000\t2.250000",
        "Start,End,Label\n0.5,0.9,kick",
    ] {
        assert_refused(labels, "starts and ends of labels");
    }
    assert_eq!(only("0.000000\t0.000000\n0.500000\t1.000000"), Ok(envelope("(0, 0) (0.5, 1)")));
}

#[test]
fn thousands_are_read_where_the_file_leaves_no_doubt() {
    for table in [
        "0,200\n1,\"8,000\"\n2,\"1,760.5\"",
        "0;200\n1;8.000\n2;1.760,5",
        "0\t200\n1\t8.000 Hz\n2\t1760,5 Hz",
        "0;200\n1;8'000\n2;1’760.5",
        "0;200\n1;8\u{202f}000\n2;1\u{a0}760,5",
    ] {
        assert_eq!(only(table), Ok(envelope("(0, 200) (1, 8000) (2, 1760.5)")), "{table}");
    }
    let german = entries("Zeit;Wert\n0;200\n1;8.000\n2;1.200.000").remove(0);
    assert_eq!(german.envelope, Ok(envelope("(0, 200) (1, 8000) (2, 1200000)")));
    assert_eq!(entries("0;200\n1;8.000")[0].notes[0], "line 2: \"8.000\" is read as 8000");
    for table in ["0,200\n1,8.125", "0.0;200\n1;8.125", "0 200,0\n1 8,125"] {
        assert_eq!(only(table), Ok(envelope("(0, 200) (1, 8.125)")), "{table}");
    }
}
