//! Sidechains of any width, and buses that are shared, switched off or not there.

use clap_host::Built::{Effect, Instrument};
use clap_host::{Audio, Instance, Offer, Player, Port, Setup, State, Wire};

use crate::start;
use crate::support::*;

in_both_formats!(
    a_sidechain_of_either_width_triggers_a_track_of_either_width,
    an_absent_sidechain_is_silent,
    a_sidechain_in_the_outputs_buffers_is_read_first,
    an_absent_input_is_silent,
    an_input_in_the_outputs_buffers_keeps_its_sides,
    a_block_without_an_output_still_takes_time,
    the_instrument_plays_in_mono_and_in_stereo,
);

/// Passes the track while the sidechain is loud.
fn gated() -> State {
    exact(gate(0.001)).with("trigger", "sidechain")
}

/// A track at 1.0, under a sidechain whose channel `loud` begins at frame 1000.
fn kick_on(loud: usize) -> impl Fn(Port, usize, usize) -> f32 {
    move |port, channel, frame| match port {
        Port::Main => 1.0,
        Port::Sidechain => f32::from(channel == loud && frame >= 1000),
    }
}

fn a_sidechain_of_either_width_triggers_a_track_of_either_width<I: Instance>() {
    for (channels, sidechain) in [(1, 1), (1, 2), (2, 1), (2, 2)] {
        let setup = Setup { channels, sidechain: Some(sidechain), ..Setup::default() };
        let mut player = Effect.start_in::<I>(Offer::Everything, &gated(), setup);
        assert_eq!(player.plugin.input_ports().unwrap(), [channels, sidechain]);
        for samples in player.play(2000, &[], kick_on(sidechain as usize - 1)).unwrap().channels {
            assert_eq!(onsets(&samples), [1000], "{setup:?}");
        }
    }
}

fn an_absent_sidechain_is_silent<I: Instance>() {
    for wire in Wire::ABSENT {
        let mut player = start::<I>(Effect, &gated());
        // Blocks of changing size, so that nothing can be left over from the one before.
        player.blocks = vec![7, 256, 100];
        assert_eq!(player.left(263, &[])[262], 1.0);
        player.processor.buses().input_wires[1] = wire;
        assert_eq!(peak(&player.left(BEAT, &[])[BEAT / 2..]), 0.0, "{wire:?}");
    }
}

fn a_sidechain_in_the_outputs_buffers_is_read_first<I: Instance>() {
    let mut player = start::<I>(Effect, &gated());
    player.processor.buses().input_wires[1] = Wire::InPlace;
    assert_eq!(onsets(&player.play(2000, &[], kick_on(0)).unwrap().channels[0]), [1000]);
}

fn an_absent_input_is_silent<I: Instance>() {
    for wire in Wire::ABSENT {
        let mut player = start::<I>(Effect, &State::default());
        assert_eq!(player.left(256, &[])[255], 1.0);
        player.processor.buses().input_wires[0] = wire;
        assert_eq!(peak(&player.record(256, &[]).channels.concat()), 0.0, "{wire:?}");
    }
}

fn an_input_in_the_outputs_buffers_keeps_its_sides<I: Instance>() {
    for (wire, expected) in [(Wire::InPlace, [0.25, 0.5]), (Wire::Crossed, [0.5, 0.25])] {
        let mut player = start::<I>(Effect, &State::default());
        player.processor.buses().input_wires[0] = wire;
        let take = player.play(100, &[], |_, buffer, _| [0.25, 0.5][buffer]).unwrap();
        assert_eq!(take.channels, expected.map(|level| vec![level; 100]), "{wire:?}");
    }
}

fn a_block_without_an_output_still_takes_time<I: Instance>() {
    for wire in Wire::ABSENT.into_iter().chain([Wire::Narrow]) {
        let mut player = start::<I>(Effect, &exact(ramp(0.5)));
        player.processor.buses().output_wire = wire;
        player.left(1000, &[on(0, A4)]);
        player.processor.buses().output_wire = Wire::Connected;
        assert_follows(&player.left(1000, &[]), 1e-6, |t| (1000.0 + t) / BEAT as f64);
    }
}

fn the_instrument_plays_in_mono_and_in_stereo<I: Instance>() {
    for channels in [1, 2] {
        let setup = Setup { channels, ..Setup::default() };
        let mut player = Instrument.start_in::<I>(Offer::Everything, &organ(), setup);
        for samples in player.record(BEAT, &[on(0, A4)]).channels {
            assert_near(level_of(&samples, 69), 0.25, 0.01);
        }
    }
}

#[test]
fn a_vst3_sidechain_that_is_switched_off_is_not_heard() {
    for (is_on, level) in [(false, 0.0), (true, 1.0)] {
        let mut plugin: vst3_host::Plugin = Effect.load_in(Offer::Everything);
        plugin.restore(&gated()).unwrap();
        plugin.enable_sidechain(false).unwrap();
        plugin.enable_sidechain(is_on).unwrap();
        assert_eq!(peak(&Player::start(plugin, Setup::default()).unwrap().left(500, &[])), level);
    }
}

#[test]
fn vst3_answers_a_layout_that_it_refuses_with_the_nearest() {
    let mut plugin: vst3_host::Plugin = Effect.load_in(Offer::Everything);
    assert!(plugin.arrange(&[1, 0], 1).is_err());
    assert_eq!(plugin.input_ports().unwrap(), [1, 1]);
    assert!(plugin.arrange(&[6, 2], 6).is_err());
    assert_eq!(plugin.input_ports().unwrap(), [2, 2]);
}
