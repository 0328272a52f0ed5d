//! Layouts, shared buffers and latency.

use clap_host::Built::{self, Effect, Instrument};
use clap_host::{Setup, State};

use crate::support::*;

fn setups() -> impl Iterator<Item = Setup> {
    let both = |channels| [false, true].map(|in_place| (channels, in_place));
    let setup = |(channels, in_place)| Setup { channels, in_place, ..Setup::default() };
    [1, 2].into_iter().flat_map(both).map(setup)
}

#[test]
fn a_newly_inserted_effect_passes_audio_untouched() {
    for setup in setups() {
        let mut player = Effect.start_with(&Effect.load().save().unwrap(), setup);
        let take = player.play(3000, &[], |_, channel, frame| noise(channel, frame)).unwrap();
        for (channel, samples) in take.channels.iter().enumerate() {
            assert_follows(samples, 0.0, |t| noise(channel, t as usize - 1).into());
        }
        assert_eq!(player.plugin.input_ports().unwrap(), [setup.channels; 2]);
    }
}

#[test]
fn the_default_duck_returns_to_unity() {
    let gain = Effect.start(&State::default()).left(SECOND, &[on(0, A4)]);
    assert!(gain.iter().any(|&gain| gain < 0.01));
    assert_eq!(gain[SECOND - 1], 1.0);
}

#[test]
fn every_channel_gets_the_envelope() {
    for setup in setups() {
        let mut player = Effect.start_with(&exact(ramp(0.5)), setup);
        let take = player.play(BEAT, &[on(0, A4)], |_, channel, frame| noise(channel, frame));
        for (channel, samples) in take.unwrap().channels.iter().enumerate() {
            let input = |t: f64| f64::from(noise(channel, t as usize - 1));
            assert_follows(samples, 1e-5, |t| input(t) * t / BEAT as f64);
        }
    }
}

#[test]
fn the_instrument_is_as_loud_in_mono_as_on_each_side_of_stereo() {
    let [mono, stereo] = [1, 2].map(|channels| {
        let mut player = Instrument.start_with(&organ(), Setup { channels, ..Setup::default() });
        assert_eq!(player.plugin.input_ports().unwrap(), [0_u32; 0]);
        player.record(BEAT, &[on(0, A4)]).channels
    });
    assert_eq!(stereo[0], stereo[1]);
    assert_near(level_of(&mono[0], 69), 0.25, 0.01);
    assert_near(level_of(&stereo[0], 69), 0.25, 0.01);
}

#[test]
fn there_is_no_latency() {
    for built in Built::BOTH {
        assert_eq!(built.start(&State::default()).plugin.latency().unwrap(), 0);
    }
}

#[test]
fn a_new_sample_rate_keeps_the_envelope_and_its_times() {
    let mut player = Effect.start(&exact(ramp(0.5)));
    player.left(1000, &[on(0, A4)]);
    let mut player =
        player.reactivate(Setup { sample_rate: 96_000.0, ..Setup::default() }).unwrap();
    assert_follows(&player.left(48_000, &[on(0, A4)]), 1e-5, |t| t / 48_000.0);
}

#[test]
fn an_empty_block_takes_no_time() {
    let mut player = Effect.start(&exact(ramp(0.5)));
    let gain = [player.left(100, &[on(0, A4)]), player.left(0, &[]), player.left(100, &[])];
    assert_follows(&gain.concat(), 1e-6, |t| t / BEAT as f64);
}

#[test]
fn a_fading_sound_never_becomes_subnormal() {
    let mut player = Effect.start(&exact(ramp(0.5)));
    let take = player.play(BEAT, &[on(0, A4)], |_, _, _| 4.0 * f32::MIN_POSITIVE).unwrap();
    assert!(take.channels[0][BEAT - 1] > 0.0);
    assert!(!take.channels[0].iter().any(|sample| sample.is_subnormal()));
}
