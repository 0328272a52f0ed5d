//! A VST3 host's own knobs, while it calls `process` and after it has stopped without saying so.

use clap_host::Built::Effect;
use clap_host::{Instance, ParamId, State};
use serde_json::json;

use crate::start_vst3;
use crate::support::*;

#[test]
fn the_controller_returns_what_it_was_given() {
    let mut player = start_vst3(Effect, &State::default());
    for value in [1.0, 0.0, 1.0] {
        player.plugin.turn(ParamId::of("bypass"), value).unwrap();
        assert_eq!(player.plugin.value(ParamId::of("bypass")).unwrap(), value);
        player.left(256, &[]);
    }
}

#[test]
fn a_knob_turned_after_the_last_block_is_saved() {
    let mut player = start_vst3(Effect, &State::default());
    player.left(256, &[]);
    player.plugin.turn(ParamId::of("mix"), 0.25).unwrap();
    assert_eq!(player.plugin.save().unwrap().param("mix"), Some(&json!(0.25)));
}

#[test]
fn a_loaded_state_replaces_a_value_that_no_block_has_brought() {
    let mut player = start_vst3(Effect, &State::default());
    player.left(256, &[]);
    player.plugin.turn(ParamId::of("mix"), 0.25).unwrap();
    player.plugin.restore(&State::default().with("mix", 0.75)).unwrap();
    assert_eq!(player.plugin.value(ParamId::of("mix")).unwrap(), 0.75);
    assert_eq!(player.plugin.save().unwrap().param("mix"), Some(&json!(0.75)));
}

#[test]
fn automation_that_the_host_only_shows_is_not_heard_early() {
    // Blocks of a minute, so that no slow machine can make this host look stalled.
    let setup = clap_host::Setup { sample_rate: 1000.0, block: 60_000, ..Default::default() };
    let offer = clap_host::Offer::Everything;
    let mut player = Effect.start_in::<vst3_host::Plugin>(offer, &State::default(), setup);
    player.left(setup.block, &[]);
    player.plugin.show(ParamId::of("gain"), 0.0).unwrap();
    assert_eq!(player.left(1000, &[]), [1.0; 1000]);
}
