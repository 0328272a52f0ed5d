//! Parameter changes from the host, on notes that already sound.

use clap_host::Built::{Effect, Instrument};
use clap_host::{Event, Note, ParamId};

use crate::support::*;

#[test]
fn levels_move_from_their_sample_on_without_a_step() {
    for (id, typed) in [("amp1", "0.5"), ("gain", "-6.0206 dB")] {
        let mut player = Effect.start(&exact(gate(0.01)).with("declick", 1.0));
        let halve = player.plugin.set(id, typed).unwrap();
        let gain = player.left(BEAT, &[on(0, A4), (1001, halve)]);

        assert_eq!(gain[1000], 1.0, "{id}");
        assert!(gain[1001] < 1.0, "{id}");
        assert!(largest_step(&gain[1000..]) < 0.01, "{id}");
        assert_near(gain[BEAT - 1], 0.5, 1e-4);
    }
}

#[test]
fn a_time_scale_stretches_the_running_segment_from_its_sample_on() {
    let mut player = Effect.start(&exact(ramp(1.0)));
    let slower = player.plugin.set("amp_attack", "2").unwrap();
    let gain = player.left(SECOND, &[on(0, A4), (12_001, slower)]);
    assert_follows(&gain, 1e-5, |t| (t - (t - 12_001.0).max(0.0) / 2.0) / SECOND as f64);
}

#[test]
fn a_sounding_voice_follows_its_depth() {
    let mut player = Instrument.start(&organ());
    let halve = player.plugin.set("amp1", "0.5").unwrap();
    let sound = player.left(SECOND, &[on(0, A4), (BEAT + 30, halve)]);
    let (before, after) = (&sound[1000..BEAT], &sound[BEAT + 6000..]);
    assert_near(level_of(after, 69) / level_of(before, 69), 0.5, 1e-3);
    assert!(largest_step(&sound[1000..]) < 1.1 * largest_step(before));
}

#[test]
fn modulation_adds_to_a_value_and_is_not_saved() {
    let mut player = Effect.start(&exact(gate(0.01)));
    // Half of the host's range is a gain of 1.
    let lower = Event::Modulation(ParamId::of("amp1"), Note::ANY, -0.125);
    assert_near(player.left(BEAT, &[on(0, A4), (100, lower)])[BEAT - 1], 0.75, 1e-5);
    assert_eq!(player.plugin.save().unwrap().param("amp1").unwrap(), 1.0);
}

#[test]
fn mix_blends_with_the_input() {
    let gain = Effect.start(&exact(ramp(0.5)).with("mix", 0.25)).left(BEAT, &[on(0, A4)]);
    assert_follows(&gain, 1e-5, |t| 0.75 + 0.25 * t / BEAT as f64);
}

#[test]
fn bypass_fades_to_the_untouched_input_and_back() {
    let mut player = Effect.start(&exact(gate(0.01)).with("gain", -12.0));
    let [bypass, engage] = ["on", "off"].map(|typed| player.plugin.set("bypass", typed).unwrap());
    let mut gain = player.left(BEAT, &[(1000, bypass)]);
    let take = player.play(1000, &[], |_, channel, frame| noise(channel, frame)).unwrap();
    gain.extend(player.left(BEAT, &[(1000, engage)]));

    assert_eq!([gain[999], gain[BEAT], gain[2 * BEAT - 1]], [0.0, 1.0, 0.0]);
    assert!(largest_step(&gain) < 0.01);
    assert_eq!(take.channels[1], Vec::from_iter((0..1000).map(|frame| noise(1, frame))));
}
