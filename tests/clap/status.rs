//! When a host may put a plugin to sleep.

use clap_host::Built::{self, Effect, Instrument};
use clap_host::{Audio, Event, Player, ProcessStatus, Processor, State, Transport};
use serde_json::json;

use crate::support::*;

/// Plays with silent inputs, and says whether the plugin then lets the host stop processing.
fn may_sleep_after(player: &mut Player, frames: usize, events: &[(usize, Event)]) -> bool {
    let status = player.play(frames, events, |_, _, _| 0.0).unwrap().status;
    let may_sleep = status != ProcessStatus::Continue;
    assert_eq!(may_sleep, player.processor.tail() == 0);
    may_sleep
}

#[test]
fn a_plugin_stays_awake_from_a_note_to_the_end_of_its_release() {
    for built in Built::BOTH {
        let mut player = built.start(&exact(gate(0.5)));
        assert!(may_sleep_after(&mut player, 1000, &[]), "{built:?}");
        assert!(!may_sleep_after(&mut player, 1000, &[on(0, A4)]), "{built:?}");
        assert!(!may_sleep_after(&mut player, BEAT - 1000, &[off(0, A4)]), "{built:?}");
        assert!(may_sleep_after(&mut player, BEAT, &[]), "{built:?}");
    }
}

#[test]
fn the_instrument_stays_awake_through_a_silent_stretch_of_its_envelope() {
    let late = json!({"points": [{"x": 0, "y": 0}, {"x": 1, "y": 0}, {"x": 2, "y": 1}]});
    assert!(!may_sleep_after(&mut Instrument.start(&exact(late)), BEAT, &[on(0, A4)]));
}

#[test]
fn the_effect_stays_awake_for_the_next_beat() {
    let mut player = Effect.start(&blip().with("trigger", "transport").with("amp_cc", 1));
    player.transport = Some(Transport::playing(120.0, 0.0));
    assert!(!may_sleep_after(&mut player, BEAT / 2, &[]));
}

#[test]
fn an_idle_instrument_is_exactly_silent() {
    let mut player = Instrument.start(&State::default());
    player.left(2 * SECOND, &[on(0, A4), off(1000, A4)]);
    assert_eq!(peak(&player.record(1000, &[]).channels.concat()), 0.0);
}

#[test]
fn the_instrument_remembers_the_pedal_and_the_wheel_through_its_sleep() {
    let mut player = Instrument.start(&organ().with("bend_range", 7));
    let [pedal, wheel] = [[0xb0, 64, 127], [0xe0, 127, 127]].map(|bytes| (0, Event::Midi(bytes)));
    assert!(may_sleep_after(&mut player, 1000, &[pedal, wheel]));
    player.processor.sleep_and_wake().unwrap();
    assert_near(key_of(&player.left(BEAT, &[on(0, A4), off(100, A4)])[BEAT / 2..]), 76.0, 0.005);
}

#[test]
fn a_reset_counts_before_during_and_after_a_sleep() {
    let resets: [fn(&mut Processor); 3] = [
        |it| {
            it.reset();
            it.sleep_and_wake().unwrap();
        },
        |it| it.reset_asleep().unwrap(),
        |it| {
            it.sleep_and_wake().unwrap();
            it.reset();
        },
    ];
    let mut player = Instrument.start(&organ());
    for reset in resets {
        assert!(peak(&player.left(1000, &[on(0, A4)])) > 0.1);
        reset(&mut player.processor);
        assert_eq!(peak(&player.left(1000, &[])), 0.0);
    }
}

#[test]
fn a_change_between_blocks_wakes_a_sleeping_plugin_and_no_other() {
    let mut player = Effect.start(&blip());
    let [gain, transport] = [("gain", "-3"), ("trigger", "Transport")]
        .map(|(id, typed)| player.plugin.set(id, typed).unwrap());
    assert!(may_sleep_after(&mut player, 1000, &[(500, gain)]));
    assert!(!player.plugin.take_wake_request());
    player.processor.flush(&[transport]).unwrap();
    assert!(player.plugin.take_wake_request());

    player.plugin.restore(&blip()).unwrap();
    assert!(may_sleep_after(&mut player, 1000, &[]));
    player.plugin.restore(&blip().with_envelopes(json!({"format": 1, "amp": gate(1.0)}))).unwrap();
    assert!(player.plugin.take_wake_request());

    assert!(!may_sleep_after(&mut player, 1000, &[on(0, A4)]));
    player.processor.flush(&[gain]).unwrap();
    assert!(!player.plugin.take_wake_request());

    // Asking would make the host activate it.
    let Player { mut plugin, processor, .. } = player;
    plugin.deactivate(processor);
    plugin.restore(&blip()).unwrap();
    assert!(!plugin.take_wake_request());
}
