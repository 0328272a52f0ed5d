//! The click hunter. A click is the peak above 3 kHz, on a sine of 110 Hz at -6 dBFS.

use stickpoint_sound::{Kind, Role};

use crate::rig::*;

const LOUDEST_CLICK: f64 = -45.0;
/// A2, which is 110 Hz.
const KEY: u8 = 45;
/// No whole number of the sine's cycles, so that changes meet it at many phases.
const PAUSE: usize = 2831;

const SAW: &str = "(0,1)|:(.07,0,bend:0)|(.1,1,1) restarts loop_jumps";
const PLUCK: &str = "(0,1)(.05,.1) restarts";
const SQUARE: &str = "(0,0)|:(.043,1,0)(.086,0)|(.1,1,1) restarts loop_jumps";
const DUCK: &str = "(0,1)(.01,0)(.06,0)(.3,1,bend:-2) restarts";
const PAD: &str = "(0,0)(.02,1)(.2,.6)|(.5,0)";

/// Each macro moves the times or the levels of a lane.
const TIED: &str = r#"{"format": 4, "plugin": "effect", "parameters": {"trigger": "transport"},
    "amp": {"points": [{"x": 0, "y": 1}, {"x": 0.1, "y": 0.3}, {"x": 0.2, "y": 1}], "stick": 2, "loop": 0,
        "macros": [{"macro": 1, "moves": "time", "first": 1, "last": 2, "amount": 2},
                   {"macro": 2, "moves": "level", "first": 0, "last": 2, "amount": 0.5}]},
    "filter": {"points": [{"x": 0, "y": 0}, {"x": 0.3, "y": 0.6, "bend": 0}],
        "macros": [{"macro": 3, "moves": "time", "first": 1, "last": 1, "amount": 3},
                   {"macro": 4, "moves": "level", "first": 0, "last": 1, "amount": 0.4}]}}"#;

fn quiet_sine(hertz: f64) -> Box<dyn Fn(usize) -> f32> {
    let sine = sine(hertz);
    Box::new(move |at| 0.5 * sine(at))
}

fn shaper(amp: &str) -> Rig {
    effect(amp).with("declick", "10").fed(quiet_sine(110.0)).playing_from(0.0)
}

fn voice(amp: &str) -> Rig {
    instrument().lane(Lane::Amp, amp).with("declick", "10").with("gain", "6").playing_from(0.0)
}

/// In dB, of a sound that is no louder than -6 dBFS. A louder one may click as much more.
fn click(sound: &[f32]) -> f64 {
    peak_above(sound, 3000.0) - decibels(peak(sound) / 0.5).max(0.0)
}

type Scene = Box<dyn Fn() -> Rig>;

fn scenes() -> Vec<(&'static str, Scene)> {
    let others = |rig: Rig| {
        rig.slot(2, Lane::Amp, SQUARE).slot(2, Lane::Pan, SAW).slot(12, Lane::Filter, "(0,.2)")
    };
    let scene = |name, make: fn() -> Rig| -> (_, Box<dyn Fn() -> Rig>) {
        (name, Box::new(move || others(make())))
    };
    vec![
        scene("duck", || shaper(DUCK)),
        scene("gate", || shaper(SQUARE).with("trigger", "transport").with("band_high", "300")),
        scene("wobble", || shaper("").lane(Lane::Filter, SAW).with("trigger", "transport")),
        scene("open", || shaper("").lane(Lane::Filter, "(0,1)")),
        scene("wah", || shaper("").lane(Lane::Filter, PLUCK).with("trigger", "audio")),
        scene("autopan", || shaper("").lane(Lane::Pan, SAW).with("time_unit", "beats")),
        scene("tape", || shaper("").lane(Lane::Freq, "(0,.5)(.3,.45,bend:0)|(.4,.5)")),
        scene("build", || {
            shaper(SQUARE)
                .with("accel_end", "2")
                .with("accel_length", ".2")
                .with("accel_stops", "on")
        }),
        scene("pad", || voice(PAD).lane(Lane::Filter, PLUCK).lane(Lane::Pan, SAW)),
        scene("organ", || voice("").with("voice_mode", "mono").lane(Lane::Filter, SAW)),
        scene("bell", || voice(PAD).lane(Lane::Fm, SAW).with("fm1", "1")),
        scene("stutter", || shaper(SQUARE).with("repeat", "forward")),
        scene("drum", || voice(PLUCK).with("fixed_phase", "on")),
        scene("listen", || {
            let rig = shaper(DUCK).with_all("trigger=audio detect_listen=on detect_high=300");
            Rig { sidechain: quiet_sine(73.0), ..rig }
        }),
        scene("riser", || {
            shaper(SQUARE).with("repeat", "reverse").lane(Lane::Freq, "(0,.5)(.3,.7,bend:0)")
        }),
        scene("macros", || {
            from_json(TIED).with("declick", "10").fed(quiet_sine(110.0)).playing_from(0.0)
        }),
    ]
}

/// With their own Declick. The instrument's play a sine, which has no highs to hide a click.
fn presets() -> Vec<(&'static str, Scene)> {
    let names = "sidechain-pump morphing-duck bass-duck trance-gate wobble high-pass-lift \
        beat-repeat reverse-stutter master-keys warm-pad electric-piano sub-boom \
        autopan lift-off tape-stop acid-bass";
    let make = |name: &str| {
        let rig = preset(name).lane(Lane::Noise, "").with("wave", "sine");
        rig.fed(quiet_sine(110.0)).playing_from(0.0)
    };
    names.split(' ').map(|name| (name, Box::new(move || make(name)) as Scene)).collect()
}

/// Plays `change(0)`, `change(1)` and so on under a key that is struck now and then.
fn hunt(mut rig: Rig, count: usize, change: impl Fn(&mut Rig, usize)) -> f64 {
    let mut sound = rig.play(PAUSE, &[(0, on(KEY))]);
    for step in 0..count {
        change(&mut rig, step);
        let restrike = [(PAUSE / 2, off(KEY)), (PAUSE / 2 + 300, on(KEY))];
        sound.extend(rig.play(PAUSE, if step % 2 == 1 { &restrike } else { &[] }));
    }
    click(&sound)
}

#[track_caller]
fn assert_none_click(found: impl Iterator<Item = (String, f64)>) {
    let loud = found.filter(|(_, click)| *click > LOUDEST_CLICK);
    let loud: Vec<String> = loud.map(|(name, click)| format!("{name}: {click:.0} dB")).collect();
    assert!(loud.is_empty(), "{}", loud.join("\n"));
}

/// Each of a choice's options, or a number's ends, and then back.
fn throws(param: Param, home: f64) -> Vec<f64> {
    let (min, max) = param.spec().bounds();
    match param.spec().kind {
        Kind::Choice { .. } => (0..=max as u8).rev().map(f64::from).chain([max, home]).collect(),
        _ => vec![max, min, max, home],
    }
}

/// No parameter is exempt. But some values have highs of their own, such as a saw or a Declick of 0,
/// and so a `click` counts only if it stands out from what the `values` give when they stay.
fn beyond_own_highs(click: f64, make: &Scene, param: Param, values: &[f64]) -> f64 {
    let own_highs = |&value: &f64| {
        let mut rig = make();
        rig.set_value(param, value);
        hunt(rig, values.len(), |_, _| {})
    };
    let is_hidden = |highs: f64| highs > LOUDEST_CLICK && click < highs + 6.0;
    if click > LOUDEST_CLICK && values.iter().map(own_highs).any(is_hidden) {
        f64::MIN
    } else {
        click
    }
}

fn throw_all(scenes: &[(&str, Scene)]) {
    assert_none_click(scenes.iter().flat_map(|(name, make)| {
        Param::of(make().product).map(move |param| {
            let rig = make();
            let values = throws(param, rig.settings[param]);
            let click = hunt(rig, values.len(), |rig, step| rig.set_value(param, values[step]));
            (format!("{name}, {}", param.spec().id), beyond_own_highs(click, make, param, &values))
        })
    }));
}

#[test]
fn no_parameter_clicks_when_it_is_thrown() {
    throw_all(&scenes());
}

#[test]
fn no_parameter_clicks_in_factory_presets() {
    throw_all(&presets());
}

#[test]
fn no_own_value_clicks_as_its_slot_comes_and_goes() {
    let scenes = scenes();
    assert_none_click(scenes.iter().flat_map(|(name, make)| {
        Param::of(make().product).filter(|&it| it.is(Role::Ownable)).map(move |param| {
            let (mut rig, (min, max)) = (make(), param.spec().bounds());
            let (mut document, values) = (rig.document.clone(), [min, max, rig.settings[param]]);
            for (slot, value) in SlotId::ALL[2..].iter().zip([min, max]) {
                document[*slot] = document[SlotId::FIRST].clone();
                document[*slot].own.set(param, Some(value));
            }
            rig.load(document);
            let click = hunt(rig, 3, |rig, step| rig.set_value(Param::Slot, [4.0, 3.0, 1.0][step]));
            (format!("{name}, {}", param.spec().id), beyond_own_highs(click, make, param, &values))
        })
    }));
}

#[test]
fn the_filters_type_changes_without_a_click_at_either_open_end() {
    let types = ["highpass", "lowpass", "bandpass", "highpass", "bandpass", "lowpass"];
    assert_none_click(["(0,1)", "(0,0)"].into_iter().map(|rest| {
        let rig = preset("wobble").lane(Lane::Filter, rest).with("filter0", "20");
        let change = |rig: &mut Rig, step: usize| rig.set("filter_type", types[step % 6]);
        (rest.to_owned(), hunt(rig.fed(quiet_sine(110.0)), 24, change))
    }));
}

#[test]
fn the_band_that_is_listened_to_is_swept_without_a_click() {
    assert_none_click([Param::DetectLow, Param::DetectHigh].into_iter().map(|param| {
        let mut rig = shaper("").with_all("trigger=audio detect_listen=on");
        let sweep = (0..400).flat_map(|step| {
            rig.set_value(param, param.spec().denormalize(f64::from(step * step % 101) / 100.0));
            rig.play(190, &[])
        });
        (param.spec().id.to_owned(), click(&Vec::from_iter(sweep)))
    }));
}

/// The tail goes sooner than a gate closes, so that hits stay alike. So it needs a longer Declick.
#[test]
fn a_drum_with_a_fixed_phase_rolls_on_its_own_tail_without_a_click() {
    let drum = voice("(0,0)(.005,1,bend:0)(.5,0,bend:0)").with_all("fixed_phase=on declick=2");
    let out = drum.with_all("roll=1/16 accel_end=2").play(8 * BEAT, &[(0, on(KEY))]);
    assert!(click(&out) < LOUDEST_CLICK, "{}", click(&out));
}

#[test]
fn no_slot_edit_preset_or_seek_clicks() {
    let scenes = scenes();
    type Change<'a> = &'a dyn Fn(&mut Rig, usize);
    let changes: [(&str, Change); 4] = [
        ("slots", &|rig, step| rig.set_value(Param::Slot, [2.0, 12.0, 3.0, 1.0][step % 4])),
        ("edits", &|rig, step| {
            let lane = [Lane::Filter, Lane::Pan, Lane::Amp][step / 4 % 3];
            rig.draw(lane, ["(0,0)", "(0,1)", "", SAW][step % 4]);
        }),
        ("presets", &|rig, step| {
            let others = scenes.iter().map(|(_, make)| make());
            let others: Vec<Rig> = others.filter(|other| other.product == rig.product).collect();
            let other = &others[step * 3 % others.len()];
            rig.settings = other.settings.clone();
            rig.set("declick", "10");
            rig.load(other.document.clone());
        }),
        ("seeks", &|rig, step| {
            let beat = 1.37 * step as f64;
            rig.transport = match step % 3 {
                2 => Box::new(|_| stopped(120.0)),
                _ => Box::new(move |at| playing(120.0, beat + at as f64 / BEAT as f64)),
            };
        }),
    ];
    assert_none_click(scenes.iter().flat_map(|(name, make)| {
        changes.map(|(what, change)| (format!("{name}, {what}"), hunt(make(), 12, change)))
    }));
}

#[test]
fn the_hunter_finds_a_filter_and_a_pan_that_jump() {
    for lane in [Lane::Filter, Lane::Pan] {
        assert!(hunt(shaper("").lane(lane, SAW).with("declick", "0"), 4, |_, _| {}) > -25.0);
    }
}

#[test]
fn a_square_gate_on_a_bass_has_round_corners() {
    for (declick, loudest) in [("1", -45.0), ("3", -65.0)] {
        let mut rig = effect(SQUARE).with("declick", declick).fed(quiet_sine(51.0));
        let tick = peak_above(&rig.play(96_000, &[(0, on(60))]), 2000.0);
        assert!(tick < loudest, "{tick} dB with {declick} ms");
    }
}

#[test]
fn a_gentle_curve_is_exact_in_every_lane() {
    let gentle = "(0,1)(.05,.3,bend:1)(.1,1,2)";
    let play = |declick| {
        let rig =
            shaper(gentle).lane(Lane::Filter, gentle).lane(Lane::Pan, "(0,.5)(.1,1,bend:0)(.2,.5)");
        rig.with("declick", declick).play(12_000, &[(0, on(60))])
    };
    assert_eq!(play("10"), play("0"));
}

#[test]
fn a_freq_lane_that_comes_in_mid_sound_leaves_no_hole() {
    for pitch in ["(0,1)", "(0,.6)", "(0,.2)"] {
        let by_slot = (shaper("").slot(2, Lane::Freq, pitch), false);
        for (mut rig, is_edit) in [by_slot, (shaper(""), true)] {
            rig.play(BEAT, &[(0, on(60))]);
            if is_edit {
                rig.draw(Lane::Freq, pitch)
            } else {
                rig.set("slot", "2")
            }
            for cycle in rig.play(12_000, &[]).chunks(600) {
                assert!(decibels(peak(cycle) / 0.5) > -1.0, "{pitch}, edited: {is_edit}");
            }
        }
    }
}
