//! The latency that is reported, and the delay that is heard.

use clap_host::Built::Effect;
use clap_host::{Event, Instance, Offer, Plugin, Request, Setup, State};

use crate::support::*;
use crate::{looking_ahead, start, start_vst3};

in_both_formats!(the_latency_is_the_delay_that_is_heard, midi_thru_is_as_late_as_the_audio);

fn the_latency_is_the_delay_that_is_heard<I: Instance>() {
    for offer in Offer::ALL {
        for (milliseconds, sample_rate, frames) in
            [(0.0, 48e3, 0), (5.0, 48e3, 240), (20.0, 96e3, 1920)]
        {
            let setup = Setup { sample_rate, ..Setup::default() };
            let mut player = Effect.start_in::<I>(offer, &looking_ahead(milliseconds), setup);
            assert_eq!(player.plugin.latency().unwrap(), frames);
            assert_eq!(onsets(&player.left(4000, &[])), [frames as usize]);
            assert!(!player.plugin.take_requests().contains(&Request::Restart));
        }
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
    player.plugin.restore(&looking_ahead(20.0)).unwrap();
    let change = player.plugin.set("lookahead", "10 ms").unwrap();
    let heard = player.left(2000, &[(1000, change)]);
    assert_eq!(heard, [[0.0; 240].as_slice(), &[1.0; 1760]].concat());
    assert_eq!(player.plugin.latency().unwrap(), 240);
    player.plugin.take_requests();

    let mut player = player.reactivate(Setup::default()).unwrap();
    assert_eq!(player.plugin.take_requests(), [Request::Latency]);
    assert_eq!(player.plugin.latency().unwrap(), 480);
    assert_eq!(onsets(&player.left(2000, &[])), [480]);
}

#[test]
fn a_vst3_latency_is_known_once_the_sample_rate_is() {
    let mut plugin: vst3_host::Plugin = Effect.load_in(Offer::Everything);
    plugin.restore(&looking_ahead(10.0)).unwrap();
    for (sample_rate, frames) in [(48e3, 480), (96e3, 960), (44.1e3, 441)] {
        let setup = Setup { sample_rate, ..Setup::default() };
        plugin.set_up(setup).unwrap();
        assert_eq!(plugin.latency().unwrap(), frames);
        let audio = plugin.activate(setup).unwrap();
        plugin.idle();
        plugin.deactivate(audio);
    }
    assert_eq!(plugin.take_requests(), []);
}

/// Ardour asks for the new latency, but does not activate the plugin again.
#[test]
fn a_vst3_delay_follows_the_latency_without_an_activation() {
    let mut player = start_vst3(Effect, &State::default());
    player.left(256, &[]);
    player.plugin.restore(&looking_ahead(10.0)).unwrap();
    assert_eq!(player.plugin.latency().unwrap(), 480);
    // The change is a crossfade, which is over by the input's step.
    let heard = player.play(2000, &[], |_, _, frame| f32::from(frame >= 1000)).unwrap();
    assert_eq!(onsets(&heard.channels[0][1000..]), [480]);
}
