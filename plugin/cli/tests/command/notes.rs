//! What the command tells of its guesses and its losses.

use crate::{Desk, frequency};

#[test]
fn a_guessed_pitch_plays_and_its_note_names_the_flag_for_levels() {
    let desk = Desk::new();
    desk.put("sung.csv", "0,-110\n0.25,220.5\n0.5,220.5\n0.75,0\n1,441");
    let (_, _, told) = desk.run("convert sung.csv --to preset");
    assert!(told.contains("is read as hertz") && told.contains("(--lane amp)"), "{told}");
    assert!((frequency(&desk.render("sung.csv")[4800..19_200]) - 220.5).abs() < 0.5);
    let (_, printed, told) = desk.run("convert sung.csv --to scorefile --lane amp");
    assert!(printed.contains("(0, -110)") && !told.contains("hertz"), "{printed}{told}");
}

#[test]
fn only_an_env_loses_ties_and_says_so() {
    let desk = Desk::new();
    desk.put("tied.txt", "(0, 0) (1, 1) macro2:time(1, 1, 2)");
    for (format, is_lost) in
        [("env", true), ("json", false), ("scorefile", false), ("preset", false)]
    {
        let (_, printed, told) = desk.run(&format!("convert tied.txt --to {format}"));
        assert_eq!((printed.contains("macro"), told.contains("ties")), (!is_lost, is_lost));
    }
}
