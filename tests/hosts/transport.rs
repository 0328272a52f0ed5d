//! The song's time within a block.

use clap_host::Built::Effect;
use clap_host::{Event, Instance, Offer, ParamId, Player, Plugin, Setup, State, Transport};

use crate::support::*;

in_both_formats!(automation_does_not_move_the_bar_lines);

const BLOCK: usize = 8192;

fn start<I: Instance>(state: &State, transport: Transport) -> Player<I> {
    let setup = Setup { block: BLOCK, ..Setup::default() };
    let mut player = Effect.start_in(Offer::Everything, state, setup);
    player.transport = Some(transport);
    player
}

/// Events that split the blocks, and change nothing.
fn splits(frames: usize) -> impl Iterator<Item = (usize, Event)> {
    (500..frames).step_by(1000).map(|frame| (frame, Event::Value(ParamId::of("mix"), 1.0)))
}

fn automation_does_not_move_the_bar_lines<I: Instance>() {
    let state = blip().with("trigger", "transport").with("trigger_grid", "bar");
    let after_pickup = Transport { first_bar: 0.5, ..Transport::playing(120.0, 0.5) };
    let gain = start::<I>(&state, after_pickup).left(6 * BEAT, &Vec::from_iter(splits(6 * BEAT)));
    assert_onsets(&gain, (0..6).map(|beat| beat * BEAT));
}

#[test]
fn an_envelope_in_beats_follows_a_clap_tempo_ramp_within_blocks() {
    // From 60 to 180 bpm in a second, which is t + t² beats after t seconds.
    let ramping = Transport { tempo_step: 120.0 / SECOND as f64, ..Transport::playing(60.0, 0.0) };
    let state = exact(ramp(4.0)).with("time_unit", "beats");
    for is_split in [false, true] {
        let events = [on(0, A4)].into_iter().chain(splits(SECOND).filter(|_| is_split));
        let gain = start::<Plugin>(&state, ramping).left(SECOND, &Vec::from_iter(events));
        let beats = |seconds: f64| seconds + seconds * seconds;
        assert_follows(&gain, 2e-5, |t| beats(t / SECOND as f64) / 4.0);
    }
}

#[test]
fn a_clap_seek_inside_a_block_is_counted_from_its_sample() {
    let state = blip().with("trigger", "transport");
    // At frame 3000 the song jumps to 2000 frames before beat 9.
    let seek = Event::Transport(Transport::playing(120.0, 9.0 - 2000.0 / BEAT as f64));
    let events = Vec::from_iter(splits(BLOCK).chain([(3000, seek)]));
    let gain = start::<Plugin>(&state, Transport::playing(120.0, 0.0)).left(BLOCK, &events);
    assert_onsets(&gain, [0, 5000]);
}
