//! Saving and loading projects. No test here opens the editor.

use clap_host::Built::{self, Effect};
use clap_host::{Event, Player, State};
use serde_json::json;

use crate::support::*;

const UNREADABLE: [&str; 5] = [
    r#"{"format": 99, "amp": {"spline": [1, 2]}}"#,
    r#"{"format": 1, "amp": {"points": [{"x": 1, "y": 0}, {"x": 0, "y": 1}]}}"#,
    r#"{"format": 1, "amp": {"points": [{"x": 0, "y""#,
    "\u{0}not JSON \u{1f3b9}",
    "",
];

#[test]
fn envelopes_and_every_parameter_round_trip() {
    for built in Built::BOTH {
        let mut first = built.start(&exact(gate(0.25)));
        let params = first.plugin.parameters().unwrap();
        let change = |it: &clap_host::Parameter| if it.default == it.max { 0.0 } else { it.max };
        first
            .left(1, &Vec::from_iter(params.iter().map(|it| (0, Event::Value(it.id, change(it))))));
        let saved = first.plugin.save().unwrap();

        let Player { plugin: second, .. } = &mut built.start(&saved);
        assert_eq!(second.save().unwrap(), saved);
        assert_eq!(saved.envelopes(), exact(gate(0.25)).envelopes());
        for param in &params {
            assert_near(second.value(param.id).unwrap(), change(param), 1e-6);
        }
    }
}

#[test]
fn a_state_loaded_during_playback_is_heard_without_reactivation() {
    let mut player = Effect.start(&State::default());
    player.left(1000, &[]);
    for length in [0.1, 0.2, 0.3, 0.4, 0.5] {
        player.plugin.restore(&exact(ramp(length)).with("amp1", 0.5)).unwrap();
    }
    player.left(BEAT, &[]);
    assert_follows(&player.left(BEAT, &[on(0, A4)]), 1e-5, |t| 0.5 * t / BEAT as f64);
}

#[test]
fn what_a_state_lacks_returns_to_its_default() {
    for built in Built::BOTH {
        let Player { plugin, .. } =
            &mut built.start(&blip().with("gain", -20.0).with("time_unit", "beats"));
        plugin.restore(&State::default()).unwrap();
        assert_eq!(plugin.save().unwrap(), built.load().save().unwrap());
    }
}

#[test]
fn unreadable_envelopes_play_the_default_and_are_saved_unchanged() {
    for built in Built::BOTH {
        let default = built.start(&State::default()).left(BEAT, &[on(0, A4)]);
        for text in UNREADABLE {
            let mut player = built.start(&blip());
            player.plugin.restore(&State::default().with_envelopes(text)).unwrap();
            player.processor.reset();
            assert!(player.left(BEAT, &[on(0, A4)]) == default, "{built:?}: {text}");
            assert_eq!(player.plugin.save().unwrap().envelopes(), Some(text));
        }
    }
}

#[test]
fn keys_from_a_later_release_survive() {
    let state = State::default().with_envelopes(json!({"format": 1, "width": ramp(1.0)}));
    assert_eq!(Effect.start(&state).plugin.save().unwrap().envelopes(), state.envelopes());
}

#[test]
fn values_out_of_range_or_of_the_wrong_kind_are_mended() {
    let state = State::default().with("gain", 1e30).with("mix", "wet").with("trigger", "telepathy");
    let saved =
        Effect.start(&state.with("accel_bar", -5).with("unknown", 1)).plugin.save().unwrap();
    let mended = ["gain", "mix", "trigger", "accel_bar"].map(|id| saved.param(id).unwrap().clone());
    assert_eq!(mended, [json!(24.0), json!(1.0), json!("midi"), json!(1)]);
}

#[test]
fn a_damaged_state_is_refused_and_changes_nothing() {
    let Player { plugin, .. } = &mut Effect.start(&blip());
    let before = plugin.save().unwrap();
    for bytes in [&b""[..], b"abc", &[0xff; 64], b"\x40\0\0\0\0\0\0\0{\"version\":"] {
        assert!(plugin.restore_bytes(bytes).is_err());
        assert_eq!(plugin.save().unwrap(), before);
    }
}

#[test]
fn two_instances_share_nothing() {
    let [mut fast, mut slow] = [0.5, 1.0].map(|length| Effect.start(&exact(ramp(length))));
    assert_near(fast.left(BEAT, &[on(0, A4)])[BEAT - 1], 1.0, 1e-5);
    assert_near(slow.left(BEAT, &[on(0, A4)])[BEAT - 1], 0.5, 1e-5);
}
