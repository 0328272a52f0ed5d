//! The input and the sidechain as the effect's triggers.

use clap_host::{Built::Effect, Port, Setup, State};

use crate::support::*;

/// Opens at -24 dB, and closes after 10 ms below -30 dB. It puts out its amp lane.
fn listening_to(trigger: &str) -> State {
    exact(gate(0.001)).with("trigger", trigger).with("trigger_hold", 10.0).with("output", "amp")
}

/// Between the two thresholds, above both, between them again, and silent.
fn burst(frame: usize) -> f32 {
    match frame {
        1000..2000 => 0.5,
        0..5000 => 0.045,
        _ => 0.0,
    }
}

#[test]
fn the_chosen_input_opens_at_the_threshold_and_closes_after_the_hold() {
    for (trigger, port) in [("audio", Port::Main), ("sidechain", Port::Sidechain)] {
        for (channels, in_place) in [(1, false), (2, false), (2, true)] {
            let setup = Setup { channels, in_place, ..Setup::default() };
            let last_channel = channels as usize - 1;
            let input = |at, channel, frame| match (at == port, channel == last_channel) {
                (true, true) => -burst(frame),
                (true, false) => 0.0,
                (false, _) => 1.0,
            };
            let mut player = Effect.start_with(&listening_to(trigger), setup);
            let lane = &player.play(BEAT, &[], input).unwrap().channels[0];

            assert_eq!(onsets(lane), [1000], "{trigger}, {setup:?}");
            assert!(lane[1000..5470].iter().all(|&gain| gain == 1.0));
            assert_eq!(peak(&lane[6000..]), 0.0);
        }
    }
}

#[test]
fn the_sidechain_is_not_heard() {
    let mut player = Effect.start(&State::default().with("trigger", "sidechain"));
    let input = |port, channel, frame| if port == Port::Main { 0.0 } else { noise(channel, frame) };
    assert_eq!(peak(&player.play(BEAT, &[], input).unwrap().channels.concat()), 0.0);
}
