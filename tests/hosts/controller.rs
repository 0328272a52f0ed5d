//! What a VST3 host tells the controller: its own knobs, and its display of automation.

use std::thread;
use std::time::Duration;

use clap_host::Built::{Effect, Instrument};
use clap_host::{Event, Instance, Offer, ParamId, Player, Setup, State};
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
    let mut player = start_vst3(Effect, &State::default());
    player.left(256, &[]);
    player.plugin.show(ParamId::of("gain"), 0.0).unwrap();
    assert_eq!(player.left(1000, &[]), [1.0; 1000]);
}

type Vst3 = Player<vst3_host::Plugin>;

/// Automation steps Gain from -60 to 0 dB and stays, and the display follows late. `meanwhile` comes
/// while that shows the first value. Returns the sound from then on.
fn step_gain(meanwhile: impl FnOnce(Vst3) -> Vst3) -> Vec<f32> {
    let (mut player, id) = (start_vst3(Effect, &State::default()), ParamId::of("gain"));
    let [low, unity] = ["-60 dB", "0 dB"].map(|text| player.plugin.parse(id, text).unwrap());
    player.left(256, &[(0, Event::Value(id, low))]);
    player.left(256, &[(0, Event::Value(id, unity))]);
    player.left(2 * 256, &[]);
    assert_eq!(player.plugin.value(id).unwrap(), low);
    let mut player = meanwhile(player);
    let sound = player.left(BEAT, &[]);
    assert_near(player.plugin.value(id).unwrap(), unity, 1e-6);
    assert_near(player.plugin.save().unwrap().param("gain").unwrap().as_f64().unwrap(), 0.0, 1e-4);
    assert_near(sound[BEAT - 1], 1.0, 1e-6);
    sound
}

#[test]
fn a_save_while_the_display_lags_leaves_the_sound_alone() {
    let saving = |mut player: Vst3| {
        player.plugin.save().unwrap();
        player
    };
    assert_eq!(step_gain(saving), step_gain(|player| player));
}

#[test]
fn a_gap_between_blocks_while_the_display_lags_leaves_the_sound_alone() {
    let pausing = |mut player: Vst3| {
        thread::sleep(Duration::from_millis(150));
        player.plugin.show(ParamId::of("gain"), 0.0).unwrap();
        player
    };
    assert_eq!(step_gain(pausing), step_gain(|player| player));
}

#[test]
fn what_the_processor_took_from_the_display_at_an_activation_goes_on_following_it() {
    step_gain(|player| player.reactivate(Setup::default()).unwrap());
}

#[test]
fn a_value_that_is_set_while_inactive_is_heard_and_followed_until_a_block_brings_one() {
    let (mut plugin, id) =
        (Effect.load_in::<vst3_host::Plugin>(Offer::Basics), ParamId::of("amp1"));
    plugin.restore(&State::default().with_envelopes(json!({"format": 1, "amp": null}))).unwrap();
    // Amp at 1 runs from 0 to 2.
    plugin.show(id, 0.25).unwrap();
    let mut player = Player::start(plugin, Setup::default()).unwrap();
    let level = |player: &mut Vst3| player.left(BEAT, &[])[BEAT - 1];
    assert_near(level(&mut player), 0.5, 1e-6);
    player.plugin.show(id, 0.125).unwrap();
    assert_near(level(&mut player), 0.25, 1e-6);
    player.plugin.turn(id, 0.75).unwrap();
    assert_near(level(&mut player), 1.5, 1e-6);
    player.plugin.show(id, 0.0).unwrap();
    assert_near(level(&mut player), 1.5, 1e-6);
}

#[test]
fn every_kind_of_awaited_value_is_saved_as_it_will_be_once_it_has_arrived() {
    for built in [Instrument, Effect] {
        let mut player = start_vst3(built, &State::default());
        player.left(256, &[]);
        for parameter in player.plugin.parameters().unwrap() {
            player.plugin.turn(parameter.id, 0.8).unwrap();
        }
        let awaited = player.plugin.save().unwrap();
        player.left(256, &[]);
        assert_eq!(player.plugin.save().unwrap(), awaited);
    }
}

/// Ardour sends the processor each value that differs from its default after a state is loaded.
#[test]
fn the_hidden_midi_parameters_rest_where_midi_says() {
    const PRESSURE: i16 = 128;
    const PITCH_BEND: i16 = 129;
    let mut plugin: vst3_host::Plugin = Instrument.load_in(Offer::Everything);
    let at_rest = [(1, 0), (7, 100), (10, 64), (11, 127), (64, 0), (100, 127), (PRESSURE, 0)];
    let at_rest = at_rest.map(|(number, value)| (number, f64::from(value) / 127.0));
    for channel in [0, 15] {
        for (number, value) in at_rest.into_iter().chain([(PITCH_BEND, 0.5)]) {
            let (id, default) = plugin.midi_parameter(channel, number).unwrap();
            assert_near(default, value, 1e-6);
            assert_eq!(plugin.value(id).unwrap(), default);
            plugin.show(id, 0.25).unwrap();
            assert_eq!(plugin.value(id).unwrap(), 0.25);
        }
    }
}

#[test]
fn a_host_that_sends_every_midi_default_changes_nothing() {
    let mut player = start_vst3(Instrument, &organ());
    let default = |number| player.plugin.midi_parameter(0, number).unwrap();
    let defaults = (0..130).map(default).map(|(id, value)| (0, Event::Value(id, value)));
    player.left(256, &Vec::from_iter(defaults));
    assert_near(key_of(&player.left(BEAT, &[on(0, A4)])), 69.0, 0.005);
    // The wheel still bends by its two semitones.
    let bent = player.left(BEAT, &[(0, Event::Midi([0xe0, 127, 127]))]);
    assert_near(key_of(&bent[BEAT / 2..]), 71.0, 0.005);
}
