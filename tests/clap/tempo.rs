//! Envelopes in beats, against the host's tempo and position.

use clap_host::{Built::Effect, Event, State, Transport};
use serde_json::json;

use crate::support::*;

const FRAMES_PER_BEAT: f64 = BEAT as f64;

/// A gain that counts beats since the note, in quarters.
fn beat_counter() -> State {
    exact(ramp(4.0)).with("time_unit", "beats")
}

/// A jump to 1 at the start of each pass of a one-beat loop.
fn looped_blip() -> State {
    let amp = json!({"loop": 0, "stick": 3, "points": [
        {"x": 0, "y": 0},
        {"x": 0.1, "y": 1, "smoothing": 0},
        {"x": 0.5, "y": 0, "bend": 0},
        {"x": 1, "y": 0},
    ]});
    exact(amp).with("time_unit", "beats")
}

/// One beat at 120 bpm, and then two thirds of one at 80.
fn slowing_down(state: &State) -> Vec<f32> {
    let mut player = Effect.start(state);
    player.transport = Some(Transport::playing(120.0, 0.0));
    let before = player.left(BEAT, &[on(0, A4)]);
    player.transport = Some(Transport::playing(80.0, 1.0));
    [before, player.left(BEAT, &[])].concat()
}

fn beats_when_slowing_down(frames: f64) -> f64 {
    let at_120 = frames / FRAMES_PER_BEAT;
    at_120.min(1.0) + (at_120 - 1.0).max(0.0) * 80.0 / 120.0
}

#[test]
fn a_segment_follows_a_change_of_tempo() {
    assert_follows(&slowing_down(&beat_counter()), 1e-5, |t| beats_when_slowing_down(t) / 4.0);
}

#[test]
fn the_accelerando_multiplies_with_a_change_of_tempo() {
    let gain = slowing_down(&beat_counter().with("accel_end", 2.0));
    assert_follows(&gain, 1e-5, |t| (beats_when_slowing_down(t) / 4.0).exp_m1());
}

#[test]
fn seconds_ignore_the_tempo() {
    assert_follows(&slowing_down(&exact(ramp(1.0))), 1e-5, |t| t / SECOND as f64);
}

#[test]
fn a_tempo_change_inside_a_block_acts_at_its_sample() {
    let mut player = Effect.start(&beat_counter());
    player.transport = Some(Transport::playing(120.0, 0.0));
    let faster = Event::Transport(Transport::playing(240.0, 100.0 / FRAMES_PER_BEAT));
    let gain = player.left(256, &[on(0, A4), (100, faster)]);
    assert_follows(&gain, 1e-6, |t| (t + (t - 100.0).max(0.0)) / FRAMES_PER_BEAT / 4.0);
}

#[test]
fn envelopes_run_while_the_transport_is_stopped_and_through_its_start() {
    let mut player = Effect.start(&beat_counter());
    player.transport = Some(Transport::stopped(60.0));
    let stopped = player.left(BEAT, &[on(0, A4)]);
    player.transport = Some(Transport::playing(60.0, 17.0));
    let gain = [stopped, player.left(BEAT, &[])].concat();
    assert_follows(&gain, 1e-5, |t| t / SECOND as f64 / 4.0);
}

#[test]
fn a_host_that_tells_no_tempo_gets_120() {
    for transport in
        [None, Some(Transport { tempo: None, beats: None, ..Transport::playing(0.0, 0.0) })]
    {
        let mut player = Effect.start(&beat_counter());
        player.transport = transport;
        assert_follows(&player.left(BEAT, &[on(0, A4)]), 1e-5, |t| t / FRAMES_PER_BEAT / 4.0);
    }
}

#[test]
fn an_accelerating_loop_lands_on_the_beat() {
    let state = looped_blip().with("accel_end", 4.0).with("accel_length", 8.0);
    let mut player = Effect.start(&state.with("accel_land", true));
    player.transport = Some(Transport::playing(120.0, 0.0));
    let gain = player.left(8 * BEAT + 100, &[on(0, A4)]);

    // Speeds 1 to 4 travel 8 * 3 / ln 4 = 17.3 passes in 8 beats, which rounds to 17.
    let start_of = |pass: u8| (1.0 + 3.0 * f64::from(pass) / 17.0).log(4.0) * 8.0 * FRAMES_PER_BEAT;
    assert_onsets(&gain, (0..=17).map(|pass| start_of(pass) as usize));
}

#[test]
fn song_scope_is_the_same_wherever_playback_starts() {
    let state = beat_counter().with("accel_end", 2.0).with("accel_length", 8.0);
    let state = state.with("accel_scope", "song").with("accel_bar", 2);
    for start in [0, 5, 6] {
        let mut player = Effect.start(&state);
        player.transport = Some(Transport::playing(120.0, start as f64));
        let note = (6 - start) * BEAT;
        let gain = player.left(note + BEAT, &[on(note, A4)]);

        // Beat 6 is two beats into the ramp.
        let travelled = |beats: f64| 8.0 * (beats / 8.0).exp_m1();
        let since_note = |t: f64| travelled(2.0 + t / FRAMES_PER_BEAT) - travelled(2.0);
        assert_follows(&gain[note..], 1e-4, |t| since_note(t) / 4.0);
    }
}
