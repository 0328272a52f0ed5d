//! The latency and the tail, from activation on.

use std::thread;

use clap_host::Built::Effect;
use clap_host::{Audio, Event, Instance, Offer, ParamId, Plugin, Request, Setup, State};
use serde_json::json;

use crate::support::*;
use crate::{start, start_vst3};

in_both_formats!(
    the_latency_is_the_delay_that_is_heard,
    a_loaded_lookahead_is_reported_while_no_audio_runs,
    a_lookahead_that_comes_with_a_block_asks_for_one_restart,
    the_tail_is_known_before_the_first_block,
    midi_thru_is_as_late_as_the_audio,
);

fn looking_ahead(milliseconds: f64) -> State {
    State::default().with("lookahead", milliseconds)
}

fn restarts(plugin: &mut impl Instance) -> usize {
    plugin.idle();
    let requests = plugin.take_requests();
    assert!(!requests.iter().any(|it| matches!(it, Request::OnWrongThread(_))), "{requests:?}");
    requests.iter().filter(|&&request| request == Request::Restart).count()
}

fn the_latency_is_the_delay_that_is_heard<I: Instance>() {
    for offer in Offer::ALL {
        for (milliseconds, sample_rate, frames) in
            [(0.0, 48e3, 0), (5.0, 48e3, 240), (20.0, 96e3, 1920)]
        {
            let setup = Setup { sample_rate, ..Setup::default() };
            let mut player = Effect.start_in::<I>(offer, &looking_ahead(milliseconds), setup);
            assert_eq!(player.plugin.latency().unwrap(), frames);
            restarts(&mut player.plugin);
            assert_eq!(onsets(&player.left(4000, &[])), [frames as usize]);
            assert_eq!(restarts(&mut player.plugin), 0);
        }
    }
}

fn a_loaded_lookahead_is_reported_while_no_audio_runs<I: Instance>() {
    let mut player = start::<I>(Effect, &State::default());
    player.plugin.restore(&looking_ahead(10.0)).unwrap();
    assert_eq!(restarts(&mut player.plugin), 1);
    let mut player = player.reactivate(Setup::default()).unwrap();
    assert_eq!(player.plugin.latency().unwrap(), 480);
    assert_eq!(restarts(&mut player.plugin), 0);
}

fn a_lookahead_that_comes_with_a_block_asks_for_one_restart<I: Instance>() {
    let mut player = start::<I>(Effect, &State::default());
    let id = ParamId::of("lookahead");
    let change = [(0, Event::Value(id, player.plugin.parse(id, "10 ms").unwrap()))];
    thread::scope(|scope| {
        scope
            .spawn(|| (0..3).for_each(|_| _ = player.processor.render(64, &change, None).unwrap()));
    });
    assert_eq!(restarts(&mut player.plugin), 1);
    assert_eq!(player.reactivate(Setup::default()).unwrap().plugin.latency().unwrap(), 480);
}

fn the_tail_is_known_before_the_first_block<I: Instance>() {
    // At half the speed, what is heard falls ever further behind the input.
    let lanes = json!({"format": 1, "amp": null, "freq": ramp(1.0)});
    let slowed = State::default().with_envelopes(lanes).with("freq1", -12.0);
    for (state, least) in [(slowed, 1), (looking_ahead(10.0), 480)] {
        let mut player = start::<I>(Effect, &state);
        let tail = player.plugin.tail(&mut player.processor);
        assert!(tail >= least, "the tail is {tail}");
        player.processor.sleep_and_wake().unwrap();
        assert_eq!(player.plugin.tail(&mut player.processor), tail);
        player.left(256, &[]);
        assert_eq!(player.plugin.tail(&mut player.processor), tail);

        let mut loaded_later = start::<I>(Effect, &State::default());
        assert_eq!(loaded_later.plugin.tail(&mut loaded_later.processor), 0);
        loaded_later.plugin.restore(&state).unwrap();
        assert_eq!(loaded_later.plugin.tail(&mut loaded_later.processor), tail);
    }
}

fn midi_thru_is_as_late_as_the_audio<I: Instance>() {
    let mut player = start::<I>(Effect, &looking_ahead(10.0).with("midi_thru", true));
    let (note, wheel) = (A4.with_id(7), Event::Midi([0xb0, 1, 127]));
    let events = [on(0, note), (255, wheel), off(1000, note)];
    assert_eq!(player.record(2000, &events).events, events.map(|(at, event)| (at + 480, event)));
}

#[test]
fn a_clap_latency_changes_only_during_activation_and_is_announced_then() {
    let mut player = start::<Plugin>(Effect, &looking_ahead(5.0));
    assert_eq!(player.plugin.take_requests(), [Request::Latency]);
    player.plugin.restore(&looking_ahead(10.0)).unwrap();
    player.left(256, &[]);
    assert_eq!(player.plugin.latency().unwrap(), 240);
    player.plugin.take_requests();
    let mut player = player.reactivate(Setup::default()).unwrap();
    assert_eq!(player.plugin.take_requests(), [Request::Latency]);
}

#[test]
fn a_clap_host_hears_of_a_new_tail() {
    let mut player = start::<Plugin>(Effect, &State::default());
    player.left(1000, &[]);
    assert_eq!(player.plugin.take_requests(), []);
    player.left(1000, &[on(0, A4)]);
    assert_eq!(player.plugin.take_requests(), [Request::Tail]);
}

#[test]
fn a_vst3_hosts_own_knob_reports_the_latency_on_the_main_thread() {
    let mut player =
        Effect.start_in::<vst3_host::Plugin>(Offer::Basics, &State::default(), Setup::default());
    let id = ParamId::of("lookahead");
    player.left(256, &[]);
    let value = player.plugin.parse(id, "10 ms").unwrap();
    player.plugin.turn(id, value).unwrap();
    assert_eq!((restarts(&mut player.plugin), player.plugin.latency().unwrap()), (1, 480));
    assert_eq!(start_vst3(Effect, &player.plugin.save().unwrap()).plugin.latency().unwrap(), 480);
}
