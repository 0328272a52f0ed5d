//! Pitch tracks and lists of notes, laid out as trackers and data sets do.

use stickpoint_sound::Lane;

use super::{INSTRUMENT, assert_refused, assert_shape, entries, only};
use crate::import::{Entry, Target, ValueUnit, arrange};

#[track_caller]
fn pitch(file: &str, unit: ValueUnit) -> Entry {
    let [entry] = &entries(file)[..] else { panic!("not one envelope: {file}") };
    assert_eq!((entry.lane, entry.unit), (Some(Lane::Freq), unit), "{file}");
    entry.clone()
}

fn points(entry: &Entry) -> Vec<(f64, f64)> {
    entry.envelope.as_ref().unwrap().points().iter().map(|point| (point.x, point.y)).collect()
}

/// `T` stands for a frame's time and `F` for its pitch. Frames 0, 1 and 4 have none.
fn track(header: &str, voiced: &str, unvoiced: &str, pitches: [f64; 3]) -> String {
    let [a, b, c] = pitches.map(Some);
    let row = |(at, pitch): (usize, Option<f64>)| match pitch {
        Some(pitch) => voiced.replace('T', &format!("0.0{at}")).replace('F', &pitch.to_string()),
        None => unvoiced.replace('T', &format!("0.0{at}")),
    };
    let rows = [None, None, a, b, None, c].into_iter().enumerate().map(row);
    format!("{header}\n{}\n", Vec::from_iter(rows).join("\n"))
}

#[test]
fn frames_without_a_pitch_are_left_out_however_they_are_marked() {
    let est = "EST_File Track\nDataType ascii\nNumFrames 6\nFrameShift 0.00000\nEST_Header_End";
    for (header, voiced, unvoiced) in [
        ("", "T,F", "T,0"),
        ("", "T\tF", "T\t-440.0"),
        ("", "T F", "T -1"),
        ("", "T F", "T nan"),
        ("", "T,F", "T,"),
        ("", "T\tF", "T"),
        ("", "T,F,0.93", "T,-130.8,0.01"),
        ("", "T,F,0,310.5", "T,0,0,0"),
        ("", "T 0.0003 F", "T 0.0001 0"),
        (est, "T 1 F", "T 0 -1.000000"),
        ("time,frequency,confidence", "T,F,0.93", "T,0,0.01"),
        ("time,pitch", "T,F", "T,-220.5"),
        ("times,f0,voiced_flag,voiced_prob", "T,F,yes,0.9", "T,,no,0.01"),
        ("Time (s);Pitch (Hz)", "T;F", "T;NaN"),
        ("Time_s F0_Hz", "T   F", "T   --undefined--"),
    ] {
        // Also a low voice, and whole hertz.
        for pitches @ [a, b, c] in
            [[311.2, 320.7, 349.5], [92.5, 95.25, 98.5], [311.0, 320.0, 349.0]]
        {
            let file = track(header, voiced, unvoiced, pitches);
            let entry = pitch(&file, ValueUnit::Hertz);
            assert_eq!(points(&entry), [(0.02, a), (0.03, b), (0.05, c)], "{file}");
            assert!(entry.notes.iter().any(|note| note.contains("left out")), "{file}");
        }
    }
    let pairs = pitch("[[0, -1], [0.01, 200.5], [0.02, 203.5], [0.03, 0]]", ValueUnit::Hertz);
    assert_eq!(points(&pairs), [(0.01, 200.5), (0.02, 203.5)]);
}

#[test]
fn a_rest_holds_the_pitch_and_keeps_the_time() {
    let row = |at: u32| match at {
        2000 => "20,200.5\n".to_owned(),
        2001 => "20.01,210.5\n".to_owned(),
        3000 => "30,300.5\n".to_owned(),
        _ => format!("{},nan\n", f64::from(at) / 100.0),
    };
    let entry = pitch(&String::from_iter((0..=5000).map(row)), ValueUnit::Hertz);
    let held = [(0.0, 200.5), (19.99, 200.5), (20.0, 200.5), (20.01, 210.5), (29.99, 210.5)];
    assert_eq!(points(&entry), [&held[..], &[(30.0, 300.5), (50.0, 300.5)]].concat());
}

#[test]
fn a_trackers_wild_guesses_make_no_cutoff() {
    let file = "0 0\n.01 220.5\n.02 221.5\n.03 222.5\n.04 223.5\n.05 18250.7\n.06 224.5";
    assert_eq!(pitch(file, ValueUnit::Hertz).span(), [220.5, 224.5]);
    let unbroken = file.replace("0 0\n", "0 219.5\n");
    assert_eq!(pitch(&unbroken, ValueUnit::Hertz).span(), [219.5, 224.5]);
    let sweep = (0..100).map(|at| format!("{},{}\n", 10 * at, 200.5 * 1.035_f64.powi(at)));
    assert_eq!(
        entries(&format!("ms,freq\n{}", String::from_iter(sweep)))[0].lane,
        Some(Lane::Filter)
    );
}

#[test]
fn a_confidence_tells_a_pitch_that_is_very_low_or_never_found() {
    let file = "0,41.2,0.3141\n0.01,41.3,0.2718\n0.02,41.25,0.1414";
    assert_eq!(pitch(file, ValueUnit::Hertz).span(), [41.2, 41.3]);
    assert_refused(file.replace(",41", ",-141"), "no frame has a pitch");
    assert_eq!(
        pitch("0 0\n.01 9.5\n.02 196.5\n.03 392.5", ValueUnit::Hertz).span(),
        [196.5, 392.5]
    );
}

#[test]
fn levels_stay_levels() {
    type Curve = fn(f64) -> f64;
    let curves: [Curve; 8] = [
        |p| 900.5 * (6.0 * p * std::f64::consts::PI).sin(),
        |p| 300.5 * (1.0 - (2.0 * p - 1.0).abs()),
        |p| if p > 0.1 && p < 0.8 { 255.0 } else { 0.0 },
        |p| if p > 0.1 && p < 0.8 { (110.0 - 50.0 * p).round() } else { 0.0 },
        |p| if p < 0.8 { 100.0 - 33.3 * p } else { 0.0 },
        |p| 1000.5 * (-5.0 * p).exp(),
        |p| 80.0 + 35.0 * (9.0 * p).sin(),
        |p| 62.5 + 20.0 * p,
    ];
    for curve in curves {
        let rows = (0..=100).map(|at| f64::from(at) / 100.0).map(|p| format!("{p},{}\n", curve(p)));
        let entry = entries(&String::from_iter(rows)).remove(0);
        assert_eq!((entry.lane, entry.unit, points(&entry).len()), (None, ValueUnit::Plain, 101));
    }
    assert_refused("time,level\n0,nan\n0.01,220.5\n0.02,221.5", "line 2: \"nan\" is not a number");
}

#[test]
fn the_note_tells_how_to_have_levels_or_hertz_and_that_works() {
    let drawn = |entries: &[Entry], lane: Lane| {
        let lanes = arrange(entries, &Target { lane: Some(lane), ..INSTRUMENT }).lanes;
        Vec::from_iter(lanes[0].2.points().iter().map(|point| (point.y * 1e6).round() / 1e6))
    };
    let hertz = entries("0,0\n0.01,200.5\n0.02,401\n0.03,0");
    assert!(hertz[0].notes[1].ends_with("choose the amp lane"));
    assert_eq!(drawn(&hertz, Lane::Amp), [0.0, 0.5, 1.0, 0.0]);
    let levels = entries("0,200\n1,800\n2,400");
    assert!(levels[0].lane.is_none() && levels[0].notes[0].contains("choose the freq lane"));
    assert_eq!(drawn(&levels, Lane::Freq), [0.0, 1.0, 0.5]);
    pitch("time,MIDI note\n0,72.5\n1,74.5", ValueUnit::Keys);
    assert_shape(&only("x,y,smoothing\n0.1,0.4,22\n0.6,0.2,33").unwrap(), "(.1,.4,22) (.6,.2,33)");
}

#[test]
fn notes_become_steps_in_any_order_of_columns() {
    let steps = |[a, b, c]: [f64; 3]| {
        format!(
            "(0,{a},bend:0) (.75,{a}) (.750000001,{b},0) (1.25,{b},bend:0) (1.250000001,{c},0) \
             (2,{c},bend:0)"
        )
    };
    for file in [
        "0.25,0.4,196.5\n0.75,0.2,293.5\n1.25,0.75,247",
        "0.25\t0.65\t196.5\n0.75\t0.95\t293.5\n1.25\t2\t247",
        "0.25,196.5,0.4\n0.75,293.5,0.2\n1.25,247,0.75",
        "0.25,196.5,0.4,0.8,a\n0.75,293.5,0.2,0.7,b\n1.25,247,0.75,0.9,c",
        "onset,offset,frequency\n1.25,2,247\n0.25,0.65,196.5\n0.75,0.95,293.5\n0.75,1,110",
        "Start (ms);Length;Hz\n250;400;196,5\n750;200;293,5\n1250;750;247",
        "TIME,VALUE,DURATION\n0.25,196.5,0.4\n0.75,293.5,0.2\n1.25,247,0.75",
    ] {
        let entry = pitch(file, ValueUnit::Hertz);
        assert_shape(entry.envelope.as_ref().unwrap(), &steps([196.5, 293.5, 247.0]));
        assert!(entry.notes[0].starts_with("each row is read as a note"), "{file}");
    }
    for file in [
        "0.25, 0.4, 55\n0.75, 0.2, 62\n1.25, 0.75, 59",
        "0.25\n55.0\t0.25\t0.65\n62.0\t0.75\t0.95\n0.95\n59.0\t1.25\t2.0",
        "start_time_s,end_time_s,pitch_midi,pitch_bend\n.25,.65,55,1,1\n.75,.95,62,0\n1.25,2,59,1,0,1",
    ] {
        assert_shape(&pitch(file, ValueUnit::Keys).envelope.unwrap(), &steps([55.0, 62.0, 59.0]));
    }
    pitch("0.25\n55.0\t0.25\t0.65\n57.0\t0.75\t0.95", ValueUnit::Keys);
    let rest = pitch("0,0.5,196.5\n0.5,0.25,0\n0.75,0.5,247", ValueUnit::Hertz);
    assert!(rest.ys().all(|hertz| hertz == 196.5 || hertz == 247.0));
    assert_shape(&only("0,440.5,1\n1,880,0.5\n2,220,1").unwrap(), "(0,440.5) (1,880,.5) (2,220,1)");
}

#[test]
fn pitches_without_times_get_a_hop_that_is_told() {
    let hertz = pitch("200.5\n0\n210.5\n215.5", ValueUnit::Hertz);
    assert_eq!(points(&hertz), [(0.0, 200.5), (0.02, 210.5), (0.03, 215.5)]);
    assert!(hertz.notes.last().unwrap().contains("10 ms apart"));
    assert_eq!(points(&pitch("0\n57.5\n58.25", ValueUnit::Keys)), [(0.02, 57.5), (0.04, 58.25)]);
    let told = pitch("# hop 32 ms\n200.5\n210.5", ValueUnit::Hertz);
    assert_eq!(points(&told), [(0.0, 200.5), (0.032, 210.5)]);
    assert_refused("0\n0.5\n1", "no envelope was found");
}
