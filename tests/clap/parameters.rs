//! Parameters as a host shows them.

use clap_host::Built::{self, Effect, Instrument};
use clap_host::{Audio, Event, ParamId, ParamInfoFlags as Flags, Player, State};

use crate::support::*;

#[test]
fn values_show_their_units() {
    let state = State::default().with("gain", -6.0).with("filter0", 2500.0).with("mix", 0.25);
    let Player { plugin, .. } = &mut Effect.start(&state);
    for (id, text) in [
        ("gain", "-6 dB"),
        ("filter0", "2.5 kHz"),
        ("mix", "25 %"),
        ("declick", "1 ms"),
        ("freq1", "12 st"),
        ("amp_attack", "1 ×"),
        ("trigger_high_key", "G9"),
        ("time_unit", "Seconds"),
    ] {
        let value = plugin.value(ParamId::of(id)).unwrap();
        assert_eq!(plugin.format(ParamId::of(id), value).unwrap(), text);
    }
}

#[test]
fn typed_text_sets_the_stored_value() {
    let mut player = Effect.start(&State::default());
    for (id, typed, stored) in [
        ("gain", "-3", -3.0),
        ("amp1", "-20 dB", 0.1),
        ("amp1", "0.5", 0.5),
        ("amp0", "-40", 0.01),
        ("filter1", "1,5k", 1500.0),
        ("amp_release", "1/4", 0.25),
        ("mix", "40%", 0.4),
        ("freq0", "-100", -48.0),
        ("trigger_low_key", "c4", 60.0),
    ] {
        let event = player.plugin.set(id, typed).unwrap();
        player.left(1, &[(0, event)]);
        let saved = player.plugin.save().unwrap().param(id).unwrap().as_f64().unwrap();
        assert_near(saved / stored, 1.0, 1e-5);
    }
    assert!(player.plugin.set("gain", "loud").is_err());
}

#[test]
fn every_parameter_accepts_the_text_that_it_shows() {
    for mut plugin in Built::BOTH.map(Built::load) {
        for param in plugin.parameters().unwrap() {
            for step in 0..=50 {
                let text = plugin.format(param.id, param.max * f64::from(step) / 50.0).unwrap();
                let value = plugin.parse(param.id, &text).unwrap();
                assert_eq!(plugin.format(param.id, value).unwrap(), text, "{}", param.name);
            }
        }
    }
}

#[test]
fn every_parameter_of_the_sound_is_automatable_grouped_and_on_a_remote_page() {
    for mut plugin in Built::BOTH.map(Built::load) {
        let pages = plugin.remote_controls().unwrap().split_off(1);
        for param in plugin.parameters().unwrap() {
            let is_mark = param.id == ParamId::of("edit_mark");
            let is_fixed = is_mark || param.id == ParamId::of("lookahead");
            assert_eq!(param.flags.contains(Flags::IS_AUTOMATABLE), !is_fixed, "{}", param.name);
            assert!(!param.group.is_empty() && !param.flags.contains(Flags::IS_READONLY));

            let holding = Vec::from_iter(pages.iter().filter(|(_, ids)| ids.contains(&param.id)));
            if !is_mark && !param.flags.contains(Flags::IS_BYPASS) {
                let is_in_its_group =
                    matches!(holding[..], [(page, _)] if page.starts_with(&param.group));
                assert!(is_in_its_group, "{} is on {holding:?}", param.name);
            }
        }
    }
}

#[test]
fn the_first_remote_page_is_for_playing() {
    for (built, last) in [(Effect, &["mix", "speed"][..]), (Instrument, &["speed"])] {
        let ids = ["macro1", "macro2", "macro3", "macro4", "morph"].iter().chain(last);
        let expected = ("Play".to_owned(), Vec::from_iter(ids.map(|id| ParamId::of(id))));
        assert_eq!(built.load().remote_controls().unwrap()[0], expected);
    }
}

#[test]
fn the_host_finds_the_bypass_and_what_it_may_modulate_per_note() {
    let flagged = |built: Built, flag: Flags| -> Vec<ParamId> {
        let params = built.load().parameters().unwrap().into_iter();
        params.filter(|param| param.flags.contains(flag)).map(|param| param.id).collect()
    };
    assert_eq!(flagged(Effect, Flags::IS_BYPASS), [ParamId::of("bypass")]);
    let per_note = flagged(Instrument, Flags::IS_MODULATABLE_PER_NOTE_ID);
    for lane in ["amp", "freq", "filter"] {
        for suffix in ["0", "1", "_attack", "_release"] {
            assert!(per_note.contains(&ParamId::of(&format!("{lane}{suffix}"))), "{lane}{suffix}");
        }
    }
    assert!(per_note.contains(&ParamId::of("morph")));
}

#[test]
fn automation_leaves_the_main_thread_alone() {
    let mut player = Effect.start(&State::default());
    let gain = player.plugin.set("gain", "-3").unwrap();
    player.plugin.idle();
    player.processor.render(256, &[(100, gain)], None).unwrap();
    assert!(!player.plugin.take_callback_request());
}

#[test]
fn automation_is_never_written_back() {
    for built in Built::BOTH {
        let mut player = built.start(&State::default());
        let params = player.plugin.parameters().unwrap();
        let events = params.iter().zip(0..).map(|(it, at)| (at, Event::Value(it.id, it.max)));
        let sent = player.record(1000, &Vec::from_iter(events)).events;
        assert!(sent.iter().all(|(_, event)| matches!(event, Event::Midi(_))), "{sent:?}");
    }
}
