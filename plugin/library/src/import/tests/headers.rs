//! Tables in which a number could silently go wrong.

use super::{assert_refused, assert_shape, entries, envelope, only};

#[test]
fn row_numbers_and_other_columns_are_left_out_with_a_note() {
    for (header, rows, left_out) in [
        (",time,rms", "0,0,0\n1,0.1,1\n2,0.4,0.5", "column 1"),
        ("#,a,b", "1,0,0\n2,0.1,1\n3,0.4,0.5", "column 1"),
        ("frame,a,b", "1,0,0\n2,0.1,1\n3,0.4,0.5", "\"frame\""),
        ("Unnamed: 0,a,b", "4,0,0\n7,0.1,1\n9,0.4,0.5", "\"Unnamed: 0\""),
        ("X,time,value", "1,0,0\n2,0.1,1\n3,0.4,0.5", "\"X\""),
        ("\"t\" \"v\"", "\"1\" 0 0\n\"2\" 0.1 1\n\"3\" 0.4 0.5", "column 1"),
        ("onset,loudness,velocity", "0,0,100\n0.1,1,90\n0.4,0.5,64", "\"velocity\""),
        ("time,value,velocity", "0,0,100\n0.1,1,90\n0.4,0.5,64", "\"velocity\""),
        ("# time amp vel", "0 0 100\n0.1 1 90\n0.4 0.5 64", "\"vel\""),
        ("start,end,value", "0,0.1,0\n0.1,0.4,1\n0.4,1,0.5", "\"end\""),
        ("rms,label,time,n", "0,a,0,7\n1,b,0.1,7\n0.5,c,0.4,7", "\"n\""),
    ] {
        let entry = entries(&format!("{header}\n{rows}")).remove(0);
        assert_eq!(entry.envelope, Ok(envelope("(0, 0) (0.1, 1) (0.4, 0.5)")), "{header}");
        assert!(entry.notes[0].contains(&format!("without {left_out}:")), "{:?}", entry.notes);
    }
}

#[test]
fn units_are_found_wherever_the_header_stands() {
    for header in [
        "# time (ms)\tlevel (dB)",
        "// t_ms, gain_db",
        "# Columns: time [ms]; level [dB]\n# Take 2",
        "Kick\n#timeMs levelDb",
        "# time in ms level in dB",
        "time\tlevel\nms\tdB",
        "# time (ms)\tlevel (dB)\nms\t-",
        "Values\t\n# time (ms)\tlevel (dB)",
        "time\tlevel\n# ms dB",
        "# units: ms and dB",
        "Rate: 100 Hz. Values on a dB scale, over milliseconds.\nLength: 3 rows, 0.5 seconds.",
        "Kick (dB)\ntime (ms)\tlevel",
    ] {
        let table = format!("{header}\n0\t-60\n10\t0\n500\t-20");
        assert_eq!(only(table), Ok(envelope("(0, 0.001) (0.01, 1) (0.5, 0.1)")), "{header}");
    }
}

#[test]
fn words_above_a_table_are_not_taken_for_its_header() {
    for title in [
        "# attack time",
        "Attack time",
        "# soft piano envelope",
        "Take two of three",
        "#### Pad",
        "# from Env.perc",
        "Filter sweep",
        "Pitch envelope",
        "Korg MS-20 at 100 Hz, -6 dB",
        "# Hop size (ms): 10",
    ] {
        let entry = entries(&format!("{title}\n0 0 1\n0.5 1 2")).remove(0);
        assert_eq!(entry.envelope, Ok(envelope("(0, 0) (0.5, 1, 2)")), "{title}");
        assert_eq!(entry.lane, None, "{title}");
    }
}

#[test]
fn a_row_of_failed_cells_is_no_comment() {
    for row in
        ["#REF!,#REF!", "#DIV/0!", "#N/A,#N/A", "#BEZUG!,#WERT!,peak", "####,####", "NaN,NaN"]
    {
        assert_refused(format!("time,value\n0,0\n0.25,1\n{row}\n1,0"), "line 4");
        assert_refused(format!("time,value\n{row}\n0,0\n1,0"), "line 2");
    }
}

#[test]
fn row_numbers_do_not_stand_in_for_an_empty_column() {
    assert_refused(",time,rms\n0,0,\n1,0.1,", "line 2: y is missing");
}

#[test]
fn two_rows_with_one_x_are_a_jump() {
    for file in [
        "0,0\n0.5,1\n0.5,0.25\n1,0",
        "0,0\n0.5,1\n0.5,1\n0.5,0.25\n1,0",
        "(0 0 0.5 1 0.5 0.25 1 0)",
    ] {
        assert_eq!(
            only(file),
            Ok(envelope("(0, 0) (0.5, 1) (0.500000001, 0.25, 0) (1, 0, 1)")),
            "{file}"
        );
    }
    let far_out = only("0,0\n1e11,1\n1e11,0").unwrap();
    assert_eq!((far_out.points().len(), far_out.last().x), (3, 1e11));
    assert!(entries("0,0\n1,1\n1,0.5\n1,0")[0].notes[0].starts_with("line 4"));
}

#[test]
fn lines_change_only_a_plain_table() {
    let with_lines = |file: &str| entries(file).remove(0).with_lines().envelope.unwrap();
    assert_shape(
        &with_lines("0,0\n1,1\n1,0.5\n2,0"),
        "(0,0,bend:0) (1,1) (1.000000001,.5,0) (2,0,bend:0)",
    );
    assert_eq!(with_lines("0,0,1\n1,1"), envelope("(0, 0) (1, 1)"));
}

#[test]
fn praats_tiers_in_each_of_its_forms() {
    let start = "File type = \"ooTextFile\"\nObject class = \"PitchTier\"\n\n";
    let point = |index, x, y| format!("points [{index}]:\n    number = {x} \n    value = {y} \n");
    for file in [
        "\"ooTextFile\"\n\"PitchTier\"\n0 1.5 2\n0.25\t110\n0.75\t220\n".to_owned(),
        format!("{start}0\n1.5\n2\n0.25\n110\n0.75\n220\n"),
        format!(
            "{start}xmin = 0 \nxmax = 1.5 \npoints: size = 2 \n{}{}",
            point(1, 0.25, 110),
            point(2, 0.75, 220)
        ),
        "Time_s   F0_Hz\n0.1   --undefined--\n0.25   110\n0.75   220\n".to_owned(),
    ] {
        let entry = entries(&file).remove(0).with_lines();
        assert_eq!(entry.envelope, Ok(envelope("(0.25, 110, bend:0) (0.75, 220)")), "{file}");
        assert_eq!(entry.lane, Some(stickpoint_sound::Lane::Freq));
    }
    let intensity = only(start.replace("Pitch", "Intensity") + "0 1 2 0 40 1 80").unwrap();
    assert!((intensity.lookup_asymptotic(0.5) - 1000.0).abs() < 1e-9);
    assert_refused(format!("{start}0 1 3 0 110 1 220"), "cut off");
    assert_refused(start.replace("PitchTier", "TextGrid"), "Praat's \"TextGrid\"");
}

#[test]
fn ramps_for_vline_and_line() {
    for (message, expected) in [
        ("0, 1 10, 0.5 100 10, 0 300 500", "(0,0,bend:0) (.01,1) (.11,.5) (.5,.5) (.8,0)"),
        ("1 10, 0 100 10;", "(0,0,bend:0) (.01,1) (.11,0)"),
        // The second takes over halfway, and the fourth cancels the third.
        (r"0.5 \, 1 10 \, 0 100 50 \, 0 20 5 \;", "(0,.5,bend:0) (.005,.75) (.025,0)"),
        ("0, 1 10 0.5 100 0 300", "(0,0,bend:0) (.01,1) (.11,.5) (.41,0)"),
        ("0 0, 1 10, 2 0", "(0,0) (1,10) (2,0)"),
        ("0, 0 1, 10 2, 0", "(0,0) (1,10) (2,0)"),
    ] {
        assert_shape(&only(message).unwrap(), expected);
    }
}
