use std::f64::consts::PI;

use stickpoint_sound::Lane;

use super::{assert_curve, assert_refused, assert_shape, entries, envelope, only};
use crate::import::{ExportFormat, ValueUnit, export};

#[test]
fn constructors_take_their_defaults_keywords_and_nodes() {
    for (text, expected) in [
        (
            r"Env([0, 1, 0.25, 0.5, 0], [0.01, 0.2, 0.1, 0.5], [2, -4, \lin, -3], 3, 1)",
            "(0,0,bend:0) (.01,1,bend:2) |: (.21,.25,bend:-4) (.31,.5,bend:0) | (.81,0,bend:-3)",
        ),
        ("Env.new", "(0,0,bend:0) (1,1) (2,0)"),
        (
            "Env(#[0, 1, 0, 1], [1, 2], loopNode: 1, curve: 'step')",
            "(0,0,bend:0) (1,1,0) (3,0) (4,1)",
        ),
        ("Env.adsr(0.5, releaseTime: 2).plot", "(0,0,bend:0) (.5,1,bend:-4) (.8,.5) | (2.8,0)"),
        (
            "Env.dadsr(peakLevel: 2, curve: 0, bias: 1)",
            "(0,1,bend:0) (.1,1) (.11,3) (.41,2) | (1.41,1)",
        ),
        ("Env.perc.kr(2)", "(0,0,bend:0) (.01,1,bend:-4) (1.01,0)"),
        ("Env.asr(1, 0.5, 2, nil)", "(0,0,bend:0) (1,.5,bend:-4) | (3,0)"),
        ("Env.linen(0, 1, 1)", "(0,0,bend:0) (1e-9,1,0) (1,1,bend:0) (2,0)"),
        ("Env.cutoff", "(0,1,bend:0) | (.1,0)"),
        ("Env.step([1, 0.5], [1, 2])", "(0,1,bend:0) (1,1,0) (3,.5)"),
        ("Env.pairs([[3, 0], [1, 1]], 2)", "(1,1,bend:0) (3,0,bend:2)"),
        (
            r"Env.xyc([[1, 1, \hold], [0, 0, 3], [2, 0]])",
            "(0,0,bend:0) (1,1,bend:3) (1.999999999,1,bend:0) (2,0,0)",
        ),
        ("Env.triangle(2).range(3, 5).delay(1)", "(0,3,bend:0) (1,3) (2,5) (3,3)"),
        ("Env.circle([0, 1], [1, 3])", "(0,0,bend:0) |: (1,1) (4,0) |"),
    ] {
        assert_shape(&only(text).unwrap(), expected);
    }
}

#[test]
fn named_curves_are_within_half_a_percent() {
    let curve =
        |from: f64, to: f64, name: &str| only(format!("Env([{from}, {to}], 1, {name})")).unwrap();
    assert_curve(&curve(0.0, 1.0, r"\sin"), |p| (1.0 - (PI * p).cos()) / 2.0);
    assert_curve(&curve(0.0, 1.0, r"\wel"), |p| (PI * p / 2.0).sin());
    assert_curve(&curve(1.0, 0.0, r"\welch"), |p| (PI * p / 2.0).cos());
    assert_curve(&curve(0.0, 1.0, r"\sqr"), |p| p * p);
    assert_curve(&curve(1.0, 0.125, r"\cub"), |p| (1.0 - p / 2.0).powi(3));
    assert_curve(&curve(1.0, 0.001, r"\exp"), |p| 0.001_f64.powf(p));
    assert_curve(&curve(0.0, 1.0, "-1000"), |p| 1.0 - (-1000.0 * p).exp());
}

#[test]
fn a_program_gives_each_env_under_its_name() {
    let program = r#"
        /* Env.sine /* nested */ Env.sine */ "Env.sine".postln; ~rel = 1 + 2 * 3; // Env.sine
        SynthDef(\a, { |atk = 0.5, level|
            var amp = EnvGen.kr(Env.perc(atk, ~rel, -20.dbamp, 0), doneAction: 2);
            var freq = Env([69, 57].midicps, \time.kr(0.25) ! 2).kr;
            Env.perc(level: level);
        });
        { arg atk; Env.perc(atk) }"#;
    let found = entries(program);
    let names: Vec<&str> = found.iter().map(|entry| &*entry.name).collect();
    assert_eq!(names, ["amp", "freq", "file", "file (2)"]);
    assert_shape(found[0].envelope.as_ref().unwrap(), "(0,0,bend:0) (.5,.1) (9.5,0)");
    assert_shape(found[1].envelope.as_ref().unwrap(), "(0,440,bend:0) (.25,220)");
    assert!(
        found[2].envelope.as_ref().unwrap_err().starts_with("line 6: \"level\" has no constant")
    );
    assert!(found[3].envelope.as_ref().unwrap_err().starts_with("line 8: \"atk\" has no constant"));
}

#[test]
fn what_cannot_be_worked_out_is_named() {
    for (text, expected) in [
        (r"Env([0, 1], 1, \exp)", "neither may be 0"),
        (r"Env([0, 1], 1, \soft)", "no curve \"soft\""),
        ("Env([0, 1], -1)", "negative"),
        ("Env([0, 1], 1, 0, 2)", "no node 2"),
        ("Env([0, 1], curves: 1)", "no argument \"curves\""),
        ("Env([0, [1, 2]])", "several channels"),
        ("Env({ 1.0.rand } ! 8)", "not run"),
        ("Env.perc(1.rand)", "\"rand\""),
        ("Env.perc.duration_(2)", "\"duration_\""),
        ("Env([0, 1", "ends in the middle"),
        ("Env(0 ! 1e9)", "limit of 50000"),
        (&format!("Env{}", "(".repeat(100_000)), "limit of 64 levels"),
        (&"Env.perc;".repeat(1001), "limit of 1000"),
        (&format!("a = 0 ! 8000; {} Env(a)", "a = a + 1;".repeat(1000)), "has no constant value"),
    ] {
        assert_refused(text, expected);
    }
}

#[test]
fn an_export_has_the_same_curve_and_marks() {
    let pluck = envelope("(0,0) (.1,1,bend:2) (.3,.5,0) | (.7,0,bend:-3)");
    let text = export(ExportFormat::SuperCollider, [("My pluck", &pluck)]);
    assert_eq!(text, "~my_pluck = Env([0, 1, 0.5, 0], [0.1, 0.2, 0.4], [2, \\step, -3], 2);\n");
    for text in [
        "(0,0) (.2,1) (.4,.5,3) (.5,0,inf) (.6,1,.01) (1,0,2)",
        "(0,0) (.1,1,bend:0) |: (.5,0) (.500000001,.5,0) (.7,0,bend:3) | (1,0) loop_jumps",
        "(.25,1) |: (.5,0,bend:0) | (1,.5)",
    ] {
        let shape = envelope(text);
        let again = only(export(ExportFormat::SuperCollider, [("a", &shape)])).unwrap();
        assert_curve(&again, |x| shape.lookup_asymptotic(x));
        let marks = |shape: &envelope_core::Envelope| {
            let places = [shape.stick(), shape.loop_point()]
                .map(|mark| mark.map(|at| (shape.points()[at].x * 1e6).round()));
            (places, shape.loop_jumps(), shape.resting_value())
        };
        assert_eq!(marks(&again), marks(&shape), "{text}");
    }
}

#[test]
fn a_function_is_read_with_its_defaults_and_its_scales() {
    for text in [
        "{ |atk 0.02| Pulse.ar(80) * EnvGen.kr(Env.perc(atk, 1, 0.5, 0), timeScale: 0.25, levelScale: 2) }.play;",
        "{ |a -1 atk(0.02) b #[1, 2] t 0.25| EnvGen.ar(Env.perc(atk, 1, a.neg, 0), Dust.kr([1, 2]), 1, 0, t) }.play",
        "{ \"hi\".postln; Env([-1, 0, -1], [0.01, 0.5]).kr(Done.freeSelf, 1, 0.5, levelBias: 1) }.play",
        "[{ var e = Env.perc(0.02, 1, 1, 0); e = EnvGen.kr(timeScale: 1/4, envelope: e); e }].do(_.play)",
        "~e = Env.perc(0.01, 0.5, 4, 0); { ~e.ar(2, 1, 0.5, 0.25) }.play",
        "{ Env([0, 1, 0], [0.005, 0.25]).kr }",
    ] {
        assert_shape(&only(text).unwrap(), "(0,0,bend:0) (.005,1) (.255,0)");
    }
    let twice =
        entries("e = Env([0, 1], 1, \\exp); EnvGen.kr(e, 1, 1, 1); EnvGen.kr(e, 1, 2, 2, x)");
    let doubling = 2_f64.ln();
    assert_shape(
        twice[0].envelope.as_ref().unwrap(),
        &format!("(0,1,bend:0) (1,2,bend:{doubling})"),
    );
    assert_shape(
        twice[1].envelope.as_ref().unwrap(),
        &format!("(0,2,bend:0) (1,4,bend:{doubling})"),
    );
    assert_eq!(twice[1].notes, ["its timeScale is not constant, and is left out"]);
    assert_refused("{ SinOsc.ar }.play", "no `Env` was found");
}

#[test]
fn a_variables_name_proposes_the_lane() {
    let found = entries(
        "ampEnv = Env.perc; pitchEnv = Env([24, 0]); ~filtEnv = Env([200, 4000]); e = Env.perc",
    );
    let told = Vec::from_iter(found.iter().map(|entry| (entry.lane, entry.unit)));
    let expected = [
        (Some(Lane::Amp), ValueUnit::Plain),
        (Some(Lane::Freq), ValueUnit::Semitones),
        (Some(Lane::Filter), ValueUnit::Hertz),
        (None, ValueUnit::Plain),
    ];
    assert_eq!(told, expected);
}
