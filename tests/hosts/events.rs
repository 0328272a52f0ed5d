//! Events without audio, out of place, empty, or in great numbers.

use clap_host::Built::{Effect, Instrument};
use clap_host::{Audio, Event, Instance, Offer, ParamId, Setup, State};

use crate::support::*;
use crate::{start, start_vst3};

in_both_formats!(
    notes_in_a_block_of_no_samples_are_played,
    a_flush_sets_parameters_and_ends_notes,
    an_event_beyond_the_block_is_applied_and_nothing_else_is_touched,
    automation_at_every_sample_ends_on_its_last_value,
);

fn notes_in_a_block_of_no_samples_are_played<I: Instance>() {
    let mut player = start::<I>(Instrument, &organ());
    player.processor.render(0, &[on(0, A4)], None).unwrap();
    assert_near(level_of(&player.left(BEAT, &[]), 69), 0.25, 0.01);
    player.processor.render(0, &[off(0, A4)], None).unwrap();
    assert_eq!(peak(&player.left(2000, &[])[1000..]), 0.0);
}

fn a_flush_sets_parameters_and_ends_notes<I: Instance>() {
    let mut player = start::<I>(Instrument, &organ());
    player.left(1000, &[on(0, A4)]);
    let gain = ParamId::of("gain");
    let quieter = Event::Value(gain, player.plugin.parse(gain, "-6 dB").unwrap());
    player.processor.flush(&[quieter, Event::NoteOff(A4)]).unwrap();
    assert_near(player.plugin.save().unwrap().param("gain").unwrap().as_f64().unwrap(), -6.0, 1e-4);
    assert_eq!(peak(&player.left(2000, &[])[1000..]), 0.0);
}

fn an_event_beyond_the_block_is_applied_and_nothing_else_is_touched<I: Instance>() {
    let mut player = start::<I>(Effect, &State::default());
    let mix = ParamId::of("mix");
    player.processor.buses().input(clap_host::Port::Main)[0].fill(1.0);
    player.processor.render(100, &[(200, Event::Value(mix, 0.5))], None).unwrap();
    assert_eq!(player.plugin.value(mix).unwrap(), 0.5);
    assert_eq!(peak(&player.processor.buses().output()[0][100..]), 0.0);
}

fn automation_at_every_sample_ends_on_its_last_value<I: Instance>() {
    const FRAMES: usize = 4096;
    let setup = Setup { block: FRAMES, ..Setup::default() };
    let mut player = Instrument.start_in::<I>(Offer::Everything, &organ(), setup);
    let ids = ["amp0", "amp1", "gain"].map(ParamId::of);
    let at = |frame: usize| ids.map(|id| (frame, Event::Value(id, (frame + 1) as f64 / 8192.0)));
    player.left(FRAMES, &Vec::from_iter((0..FRAMES).flat_map(at)));
    for id in ids {
        assert_near(player.plugin.value(id).unwrap(), 0.5, 1e-6);
    }
}

#[test]
fn vst3_automation_is_a_line_between_its_points() {
    const FRAMES: usize = 8192;
    let setup = Setup { block: FRAMES, ..Setup::default() };
    let silent = exact(gate(0.01)).with("mix", 1.0);
    let mut player = Effect.start_in::<vst3_host::Plugin>(Offer::Everything, &silent, setup);
    let dry = (FRAMES - 1, Event::Value(ParamId::of("mix"), 0.0));
    // The mix glides, and so follows the line a few milliseconds late.
    assert_follows(&player.left(FRAMES, &[dry]), 0.07, |t| t / FRAMES as f64);
}

#[test]
fn vst3_takes_an_empty_system_exclusive_message() {
    let events = [(0, Event::Midi([0xf0, 0, 0])), on(1, A4)];
    assert_near(level_of(&start_vst3(Instrument, &organ()).left(BEAT, &events), 69), 0.25, 0.01);
}
