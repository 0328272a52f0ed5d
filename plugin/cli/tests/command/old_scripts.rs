//! What earlier releases took is still taken, and what can do nothing says so.

use crate::{Desk, frequency};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.put_constant("mono.wav", 1, 16);
    desk.put_constant("stereo.wav", 2, 16);
    desk
}

#[track_caller]
fn notes(desk: &Desk, arguments: &str) -> String {
    let output = if arguments.contains("-o ") { "" } else { " -o out.wav" };
    let (is_success, _, told) = desk.run(&format!("render {arguments}{output}"));
    assert!(is_success, "{arguments}: {told}");
    told
}

#[test]
fn a_triggers_rate_or_feel_switches_once_off_unless_that_is_set_too() {
    let desk = desk();
    for (settings, ducks) in [
        ("-s mix=1", 2),
        ("-s trigger_rate=1/8", 4),
        ("-s trigger_feel=triplet", 3),
        ("-s trigger_rate=1/8 --slot 1", 4),
        ("-s trigger_once=on -s trigger_rate=1/8", 2),
        ("-s trigger_rate=1/2 -s speed=0.5", 1),
    ] {
        let sound = desk.render(&format!("sidechain-pump -i mono.wav {settings}"));
        let rises = sound.windows(2).filter(|pair| pair[0] < 0.1 && pair[1] >= 0.1);
        assert_eq!(rises.count(), ducks, "{settings}");
    }
    assert!(
        notes(&desk, "sidechain-pump -i mono.wav -s trigger_rate=1/2").ends_with("speed=0.5\n")
    );
}

#[test]
fn a_parameter_is_set_by_its_id_its_name_or_its_former_name() {
    let desk = desk();
    desk.put("flat", "(0,1)");
    for name in ["amp1", "Amp top", "Amp at 1", "amp_at_1"] {
        let mut command = desk.command("render flat -i mono.wav -o named.wav --set");
        assert!(command.arg(format!("{name}=0.5 ×")).status().unwrap().success());
        assert_eq!(desk.render("flat -i named.wav")[100], 0.25, "{name}");
    }
    let preset = desk.succeed("convert init --to preset -s accel_length=8s/beats");
    let preset: serde_json::Value = serde_json::from_str(&preset).unwrap();
    assert_eq!(preset["parameters"]["accel_length"].as_f64(), Some(8.0));
}

#[test]
fn what_has_no_effect_gets_a_note_whose_advice_gives_it_one() {
    let desk = desk();
    desk.put("duck", "(0,0)(.4,1,bend:0)");
    // An event cuts a block, which changes the rounding.
    let are_alike = |one: &str, other: &str| {
        desk.render(one).iter().zip(desk.render(other)).all(|(a, b)| (a - b).abs() < 1e-5)
    };
    for (sound, option, name) in [
        ("kick -s noise1=0", "--note C2", "--note"),
        ("duck", "--velocity 30", "--velocity"),
        ("duck", "--tempo 90", "--tempo"),
        ("sidechain-pump -i stereo.wav", "--hold 0.1", "--hold"),
        ("duck -i stereo.wav", "--sidechain mono.wav", "--sidechain"),
        ("duck -i stereo.wav", "-s trigger_rate=1/8", "trigger_rate"),
        ("sidechain-pump -i stereo.wav -s trigger_once=on", "-s trigger_rate=1/8", "trigger_rate"),
        ("duck -i stereo.wav", "-s trigger_threshold=-1", "trigger_threshold"),
        ("duck", "-s accel_length=0.1", "accel_length"),
        ("duck -i stereo.wav -s swing=0.5", "-s swing=0.7", "swing"),
        ("duck", "-s morph_slot=1", "morph_slot"),
    ] {
        let with = format!("{sound} {option}");
        let told = notes(&desk, &with);
        assert!(told.starts_with(&format!("note: {name} has no effect, since ")), "{with}: {told}");
        assert!(are_alike(&with, sound), "{with}");
        let advice = told.trim_end().rsplit_once("; add ").unwrap().1;
        let [advised, plain] = [with.as_str(), sound].map(|it| format!("{it} {advice}"));
        assert_eq!(notes(&desk, &advised), "");
        assert!(!are_alike(&advised, &plain), "{advised}");
    }
    let [low, high] =
        ["C3", "C4"].map(|key| desk.render(&format!("kick -n {key} -s pitch_tracking=1")));
    assert!((frequency(&high[9600..16_000]) / frequency(&low[9600..16_000]) - 2.0).abs() < 0.01);
}

#[test]
fn so_do_lanes_and_their_parameters() {
    let desk = desk();
    desk.put("duck", "(0,0)(.4,1,bend:0)");
    desk.put("bell.json", r#"{"name": "Bell", "format": 3, "fm": {"points": [{"x": 0, "y": 1}]}}"#);
    for (arguments, expected) in [
        ("autopan -i mono.wav", "the pan lane has no effect, since the input is mono"),
        ("bell.json -i mono.wav", "the fm lane has no effect, since only the instrument"),
        ("midi-snare-roll -i mono.wav", "the amp lane has no effect, since mix is 0"),
        ("duck -s filter1=500", "filter1 has no effect, since the filter lane is off"),
        ("kick -s ratio1=2", "another scale; set freq0 and freq1"),
        ("duck -s macro1=0.5", "macro1 has no effect, since no point is tied"),
        ("kick -s amp_release=2", "no stick point; amp_attack stretches"),
        ("duck -s accel_gap=1", "add --set accel_in_bars=on"),
        ("duck -s note_out=on", "name a .mid file"),
        ("duck -i mono.wav -s repeat=forward", "the amp lane has no loop"),
    ] {
        let told = notes(&desk, arguments);
        assert!(told.contains(expected), "{arguments}: {told}");
    }
}

#[test]
fn what_has_an_effect_gets_none() {
    let desk = desk();
    for arguments in [
        "kick --velocity 60 -s macro1=0.5",
        "kick --note C2 -o out.mid",
        "machine-kit --note D2",
        "kick-roll --tempo 90 --hold 0.2",
        "autopan -i stereo.wav --tempo 90",
        "sidechain-pump -i mono.wav -s trigger_rate=1/8 -s swing=0.6",
        "kick-duck -i mono.wav --sidechain stereo.wav -s detect_high=200",
    ] {
        assert_eq!(notes(&desk, arguments), "", "{arguments}");
    }
}
