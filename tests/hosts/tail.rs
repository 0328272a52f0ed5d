//! For how long a plugin says that it may sound after its input has ended.

use std::thread;
use std::time::Duration;

use clap_host::Built::{Effect, Instrument};
use clap_host::{Audio, Event, Instance, Offer, ParamId, Plugin, Request, Setup, State};
use serde_json::json;

use crate::support::*;
use crate::{looking_ahead, start, start_vst3};

in_both_formats!(the_tail_is_known_before_the_first_block);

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

#[test]
fn a_clap_host_hears_of_a_new_tail() {
    let mut player = start::<Plugin>(Effect, &State::default());
    player.left(1000, &[]);
    assert_eq!(player.plugin.take_requests(), []);
    player.left(1000, &[on(0, A4)]);
    assert_eq!(player.plugin.take_requests(), [Request::Tail]);
}

#[test]
fn an_idle_vst3_instrument_reports_its_longest_release() {
    let in_slot_3 = json!({"format": 2, "amp": gate(1.0), "slots": {"3": {"amp": gate(10.0)}}});
    for (state, seconds) in [
        (exact(gate(10.0)), 10.0),
        (
            exact(gate(10.0))
                .with("amp_cc", 1)
                .with("slot_keys", "select")
                .with("slot_first_key", 60),
            10.0,
        ),
        (exact(gate(1.0)).with("amp_release", 4.0), 4.0),
        (exact(gate(1.0)).with("speed", 0.25), 4.0),
        // A long note is released at the end speed, and a short one at the start speed.
        (exact(gate(1.0)).with("accel_end", 0.125), 8.0),
        (exact(gate(1.0)).with("accel_start", 0.125).with("accel_length", 256.0), 8.0),
        // Without a stick point, the whole envelope plays after the shortest note.
        (exact(ramp(3.0)).with("amp_attack", 2.0), 6.0),
        // At 20 beats a minute, since the host may yet choose any tempo.
        (exact(gate(2.0)).with("time_unit", "beats"), 6.0),
        (State::default().with_envelopes(in_slot_3), 10.0),
    ] {
        let mut plugin: vst3_host::Plugin = Instrument.load_in(Offer::Everything);
        plugin.restore(&state).unwrap();
        plugin.set_up(Setup::default()).unwrap();
        let tail = f64::from(plugin.longest_tail()) / SECOND as f64;
        assert!((seconds..seconds + 1.0).contains(&tail), "{tail} s for {state:?}");
    }
}

#[test]
fn a_vst3_tail_follows_the_knobs_and_covers_what_is_heard() {
    let mut player = start_vst3(Instrument, &exact(gate(0.25)));
    let id = ParamId::of("amp_release");
    let longer = Event::Value(id, player.plugin.parse(id, "8").unwrap());
    player.left(256, &[(0, longer)]);
    let tail = player.plugin.longest_tail() as usize;
    assert!((2 * SECOND..3 * SECOND).contains(&tail), "the tail is {tail}");
    player.left(1000, &[on(0, A4), off(999, A4)]);
    assert!(peak(&player.left(tail, &[])[SECOND..]) > 0.01);
    assert_eq!(peak(&player.left(1000, &[])), 0.0);
    assert_eq!(player.plugin.longest_tail() as usize, tail);
}

#[test]
fn a_vst3_release_of_hours_is_reported_as_endless() {
    let player = start_vst3(Instrument, &exact(gate(600.0)).with("amp_release", 16.0));
    assert_eq!(player.plugin.longest_tail(), u32::MAX);
}

#[test]
fn any_thread_may_ask_for_the_vst3_tail() {
    let mut player = start_vst3(Instrument, &exact(gate(0.25)));
    let id = ParamId::of("amp_release");
    let [four, eight] =
        ["4", "8"].map(|it| (0, Event::Value(id, player.plugin.parse(id, it).unwrap())));
    let seconds = |samples: u32| samples as usize / SECOND;
    player.left(256, &[four]);
    let audio = &mut player.processor;
    assert_eq!(thread::scope(|scope| scope.spawn(|| seconds(audio.tail())).join().unwrap()), 1);

    let as_audio_thread = || {
        audio.render(256, &[], None).unwrap();
        assert_eq!(seconds(audio.tail()), 1);
        audio.render(256, &[eight], None).unwrap();
        // It cannot wait for the new answer, and must not give one that is too short.
        assert_eq!(audio.tail(), u32::MAX);
        let mut answers = (0..30_000).map(|_| {
            audio.render(256, &[], None).unwrap();
            thread::sleep(Duration::from_millis(1));
            audio.tail()
        });
        assert_eq!(answers.find(|&tail| tail != u32::MAX).map(seconds), Some(2));
    };
    thread::scope(|scope| scope.spawn(as_audio_thread).join().unwrap());
}
