//! Notes and the transport as the effect's triggers.

use clap_host::{Built::Effect, Event, Note, State, Transport};

use crate::support::*;

fn on_each_beat() -> State {
    blip().with("trigger", "transport")
}

#[test]
fn notes_on_any_channel_trigger_at_their_sample_in_both_dialects() {
    let frames = Vec::from_iter((0..16).map(|channel| 3 + 1001 * channel));
    let as_clap = |(&frame, channel): (&usize, i16)| on(frame, Note { channel, ..A4 });
    let as_midi = |(&frame, status): (&usize, u8)| (frame, Event::Midi([status, 69, 100]));
    for events in [
        Vec::from_iter(frames.iter().zip(0..).map(as_clap)),
        Vec::from_iter(frames.iter().zip(0x90..).map(as_midi)),
    ] {
        assert_eq!(onsets(&Effect.start(&blip()).left(BEAT, &events)), frames);
    }
}

#[test]
fn only_the_chosen_channel_and_keys_trigger() {
    let state = blip().with("trigger_channel", 10).with("trigger_low_key", 36);
    let notes = [(9, 35), (9, 36), (8, 36), (9, 38), (9, 39)].into_iter().zip(1..);
    let events = notes.map(|((channel, key), n)| on(1000 * n, Note { channel, key, id: -1 }));
    let gain =
        Effect.start(&state.with("trigger_high_key", 38)).left(BEAT, &Vec::from_iter(events));
    assert_eq!(onsets(&gain), [2000, 4000]);
}

#[test]
fn the_last_of_overlapping_notes_releases() {
    let other = Note::key(60);
    let events = [on(0, A4), on(1000, other), off(2000, A4), off(3000, other)];
    let gain = Effect.start(&exact(gate(0.01))).left(4000, &events);
    assert_follows(&gain, 1e-5, |t| (1.0 - (t - 3000.0) / 480.0).clamp(0.0, 1.0));
}

#[test]
fn a_retrigger_goes_on_from_the_current_gain() {
    let gain = Effect.start(&exact(ramp(0.1))).left(4800, &[on(0, A4), on(2400, A4)]);
    assert_follows(&gain[2400..], 1e-5, |t| 0.5 + 0.5 * t / 4800.0);
}

#[test]
fn a_restart_takes_the_declick_time() {
    let state = exact(ramp(0.1)).with("retrigger", "restart").with("declick", 1.0);
    let gain = Effect.start(&state).left(6000, &[on(0, A4), on(4000, A4)]);
    // A smoothstep's steepest slope is 1.5 times its mean.
    assert!(largest_step(&gain) <= 1.5 / 48.0 + 1e-5, "a step of {}", largest_step(&gain));
    assert_near(gain[4479], 0.1, 1e-3);
}

#[test]
fn the_transport_triggers_on_the_grid_of_the_song() {
    for (feel, period) in [("straight", BEAT / 2), ("dotted", BEAT * 3 / 4), ("triplet", BEAT / 3)]
    {
        let state = on_each_beat().with("trigger_rate", "1/8").with("trigger_feel", feel);
        let mut player = Effect.start(&state);
        player.transport = Some(Transport::playing(120.0, 5.125));
        let start = 5 * BEAT + BEAT / 8;
        let due = (0..2 * BEAT).filter(|frame| (start + frame).is_multiple_of(period));
        assert_onsets(&player.left(2 * BEAT, &[]), due);
    }
}

#[test]
fn a_stopped_transport_does_not_trigger() {
    let mut player = Effect.start(&on_each_beat());
    player.transport = Some(Transport::stopped(120.0));
    assert_eq!(peak(&player.left(2 * BEAT, &[])), 0.0);
}

#[test]
fn a_loop_wrap_triggers_once() {
    let mut player = Effect.start(&on_each_beat());
    let mut gain = Vec::new();
    for _ in 0..3 {
        player.transport = Some(Transport::playing(120.0, 4.0));
        gain.extend(player.left(2 * BEAT, &[]));
    }
    assert_onsets(&gain, (0..6).map(|beat| beat * BEAT));
}

#[test]
fn a_loop_wrap_inside_a_block_triggers_once() {
    let mut player = Effect.start(&on_each_beat());
    let wrap = Transport { loop_range: Some((0.0, 2.0)), ..Transport::playing(120.0, 0.0) };
    player.transport = Some(wrap);
    let block_end = (2 * BEAT).next_multiple_of(256);
    let before = player.left(block_end, &[(2 * BEAT, Event::Transport(wrap))]);
    player.transport = Some(wrap.after((block_end - 2 * BEAT) as f64 / SECOND as f64));
    assert_onsets(&[before, player.left(BEAT, &[])].concat(), (0..4).map(|beat| beat * BEAT));
}

#[test]
fn jitter_in_the_beat_position_does_not_crackle() {
    let state = exact(ramp(1.0)).with("time_unit", "beats").with("retrigger", "restart");
    let mut player = Effect.start(&state.with("trigger", "transport"));
    let (mut random, mut gain) = (fastrand::Rng::with_seed(1), Vec::new());
    while gain.len() < 4 * BEAT - 256 {
        let frames =
            gain.len() as f64 + if gain.is_empty() { 0.0 } else { 4.0 * random.f64() - 2.0 };
        player.transport = Some(Transport::playing(120.0, frames / BEAT as f64));
        gain.extend(player.left(256, &[]));
    }
    let steps = Vec::from_iter(gain.windows(2).map(|pair| f64::from(pair[1] - pair[0])));
    let restarts = steps.iter().filter(|&&step| step < -0.5).count();
    let is_smooth = |&step: &f64| step < -0.5 || (0.0..1.5 / BEAT as f64).contains(&step);
    assert_eq!((restarts, steps.iter().position(|step| !is_smooth(step))), (3, None));
}
