//! Presets into slots, and one slot by itself.

use serde_json::{Value, json};

use crate::{Desk, frequency};

/// Slot 1 is a sine at the key's pitch. Slot 2 owns a freq lane's top of an octave, and half the level.
fn desk() -> Desk {
    let (desk, top) = (Desk::new(), json!({"points": [{"x": 0, "y": 1}]}));
    let amp = json!({"points": [{"x": 0, "y": 1}, {"x": 1, "y": 1}, {"x": 1.01, "y": 0}]});
    let own = json!({"freq1": 12, "amp1": 0.5});
    let bank = json!({"format": 4, "name": "Bank", "amp": amp,
        "parameters": {"wave": "sine", "freq1": 7, "morph": 0.5, "slot_keys": "select"},
        "slots": {"2": {"amp": amp, "freq": top, "own": own, "label": "High Sine"}}});
    desk.put("bank.json", bank.to_string());
    desk
}

fn convert(desk: &Desk, arguments: &str) -> Value {
    serde_json::from_str(&desk.succeed(&format!("convert {arguments}"))).unwrap()
}

#[test]
fn one_slot_is_rendered_alone_with_its_own_values() {
    // A voice peaks at a quarter. The key 45 would otherwise select a slot, in silence.
    for (arguments, hertz, level) in [
        ("--slot 1", 110.0, 0.25),
        ("--slot 2", 220.0, 0.125),
        ("--slot high-sine", 220.0, 0.125),
        ("--slot 2 --set freq1=24", 440.0, 0.125),
        ("--slot 2 --set 2:amp1=0.25 --set amp1=1", 220.0, 0.0625),
    ] {
        let sound = &desk().render(&format!("bank.json --note 45 {arguments}"))[4800..40_000];
        let peak = sound.iter().copied().fold(0.0, f32::max);
        assert!((frequency(sound) - hertz).abs() < 0.1, "{arguments}: {} Hz", frequency(sound));
        assert!((peak - level).abs() < 1e-3, "{arguments}: {peak}");
    }
}

#[test]
fn presets_and_files_are_put_into_slots_and_taken_out_again() {
    let desk = desk();
    desk.put("fade.csv", "x,y\n0,1\n1,0\n");
    let loads = "--into 1=kick --into 3=hand-clap --into 12=fade.csv";
    let kit = convert(&desk, &format!("init {loads} --set slot_keys=play --to preset"));
    let (clap, fade) = (&kit["slots"]["3"], &kit["slots"]["12"]);
    assert_eq!([&kit["label"], &clap["label"], &fade["label"]], ["Kick", "Hand Clap", "fade"]);
    assert_eq!([&kit["own"]["wave"], &clap["own"]["wave"]], ["sine", "noise"]);
    assert_eq!([&kit["parameters"]["wave"], &kit["parameters"]["slot_keys"]], ["saw", "play"]);

    desk.put("kit.json", kit.to_string());
    assert!(desk.render("kit.json --slot 3") == desk.render("hand-clap"));
    let taken = convert(&desk, "kit.json --slot 3 --to preset");
    let original = convert(&desk, "hand-clap --to preset");
    for key in ["name", "parameters", "amp", "filter", "slots", "own"] {
        assert_eq!(taken[key], original[key], "{key}");
    }
}

#[test]
fn effects_put_into_init_make_an_effect() {
    let bank = convert(&desk(), "init --into 1=sidechain-pump --into 2=beat-repeat --to preset");
    assert_eq!([&bank["plugin"], &bank["slots"]["2"]["own"]["repeat"]], ["effect", "forward"]);
}

#[test]
fn json_carries_own_values_and_labels() {
    let desk = desk();
    desk.put("lanes.json", desk.succeed("convert bank.json --to json"));
    let slot = &convert(&desk, "lanes.json --to preset")["slots"]["2"];
    let (own, label) = (json!({"freq1": 12.0, "amp1": 0.5}), json!("High Sine"));
    assert_eq!([&slot["own"], &slot["label"]], [&own, &label]);

    let lanes = convert(&desk, "bank.json --slot 2 --to json");
    assert_eq!([&lanes[0]["name"], &lanes[1]["name"]], ["amp", "freq"]);
    assert_eq!([&lanes[0]["own"], &lanes[0]["label"]], [&own, &label]);
}

#[test]
fn what_is_left_out_or_hidden_is_told() {
    for (arguments, note) in [
        ("convert bank.json --to scorefile", "own values and labels are left out"),
        ("convert bank.json --set amp1=1 --to preset", "an own value hides amp1 in slot 2"),
        ("convert init --into 2=kick --to preset", "slot 2: Kick comes without what all slots"),
        ("render init --into 2=snare -o out.wav", "Init plays slot 1; choose with --slot"),
    ] {
        let (is_success, _, told) = desk().run(arguments);
        assert!(is_success && told.contains(note), "{arguments}: {told}");
    }
}

#[test]
fn a_wrong_slot_is_explained() {
    let desk = desk();
    desk.put("bad.json", r#"{"format": 4, "slots": {"5": {"own": {"voices": 2}}}}"#);
    for (arguments, cause) in [
        ("bank.json --slot 3", "Bank has nothing in slot 3, only in 1, 2 High Sine"),
        ("bank.json --slot low", "nothing in slot low"),
        ("init --into 13=kick", "expected a slot from 1 to 12"),
        ("init --into kick", "expected SLOT=PRESET"),
        ("init --into 2=nothing", "nothing is neither a file nor a preset"),
        ("init --set 2:voices=1", "voices is shared by all slots"),
        ("init --set 2:mix=0", "the instrument has no parameter mix"),
        ("init --into 2=bad.json", "slot 5: the parameter \"voices\" is shared by all slots"),
    ] {
        desk.fail(&format!("render {arguments} -o out.wav"), cause);
    }
    desk.fail("render init --into 2=bank.json -o bank.json", "would replace bank.json");
    desk.fail("convert init --into 2=kick --to json", "need --to preset");
}
