//! Cues with a gap, wherever and however the host plays them.

use clap_host::Built::Effect;
use clap_host::{Instance, Offer, Player, Setup, State, Transport};
use serde_json::{Value, json};

use crate::support::*;

in_both_formats!(
    a_cue_is_exact_at_each_block_size,
    playback_that_starts_inside_joins_it,
    it_lands_under_changes_of_tempo,
    a_loop_that_wraps_inside_a_block_plays_it_again,
    cues_are_saved_with_the_state,
    a_bad_cue_loses_nothing,
);

/// A high tempo keeps the takes short.
const TEMPO: f64 = 480.0;
const START: f64 = 2.0;
const GAP: f64 = 17.0;
const END: f64 = 18.0;

/// A pump that rises from a quarter to a half in each beat, and a build whose passes fall from 1 to 0.6.
fn document() -> Value {
    let saw = |from: f64, to: f64| {
        json!({"loop": 0, "stick": 1, "loop_jumps": true, "restarts": true,
            "points": [{"x": 0, "y": from}, {"x": 1, "y": to, "bend": 0}]})
    };
    json!({"format": 4, "amp": saw(0.25, 0.5),
        "slots": {"2": {"amp": saw(1.0, 0.6), "own": {"accel_end": 8, "accel_gap": 1}}},
        "cues": [{"slot": 2, "start": START, "end": END}]})
}

fn song(document: impl ToString) -> State {
    let state = State::default().with_envelopes(document).with("declick", 0.0);
    state.with("trigger", "transport").with("trigger_once", true).with("time_unit", "beats")
}

fn gain_at(beat: f64) -> f64 {
    // From speed 1 to 8, fifteen beats hold fifty passes.
    let passes = 50.0 * (8_f64.powf((beat - START) / (GAP - START)) - 1.0) / 7.0;
    match beat {
        START..GAP => 1.0 - 0.4 * passes.fract(),
        GAP..END => 0.0,
        _ => 0.25 + 0.25 * beat.fract(),
    }
}

fn host<I: Instance>(state: &State, block: usize, transport: Transport) -> Player<I> {
    let mut player = Effect.start_in(Offer::Everything, state, Setup { block, ..Setup::default() });
    player.transport = Some(transport);
    player
}

/// Plays on for about so many `beats` at `tempo`. A jump may come at either end of its sample.
#[track_caller]
fn assert_plays<I: Instance>(player: &mut Player<I>, tempo: f64, beats: f64) {
    let transport = Transport { tempo: Some(tempo), ..player.transport.unwrap() };
    player.transport = Some(transport);
    let (first, step) = (transport.beats.unwrap(), tempo / 60.0 / SECOND as f64);
    let gain = player.left((beats / step) as usize, &[]);
    assert_gain(&gain, step, |frame| first + frame * step);
}

#[track_caller]
fn assert_gain(gain: &[f32], step: f64, beat_at: impl Fn(f64) -> f64) {
    for (frame, &gain) in gain.iter().enumerate() {
        let (start, gain) = (beat_at(frame as f64), f64::from(gain));
        // CLAP rounds the position, so a jump at the sample's very end may fall on either side.
        let [before, after, next] = [1e-3, 1.0, 1.001].map(|part| gain_at(start + part * step));
        let is_across = |other: f64| (other - after).abs() > 0.01 && (gain - other).abs() < 2e-3;
        let is_right = (gain - after).abs() < 1e-5 || is_across(before) || is_across(next);
        assert!(is_right, "the gain at beat {start} is {gain}, not {after}");
    }
}

fn a_cue_is_exact_at_each_block_size<I: Instance>() {
    for blocks in [&[16][..], &[701], &[8192], &[1, 4096, 63, 500]] {
        let mut player = host::<I>(&song(document()), 8192, Transport::playing(TEMPO, 0.0));
        player.blocks = blocks.to_vec();
        assert_plays(&mut player, TEMPO, 20.0);
    }
}

fn playback_that_starts_inside_joins_it<I: Instance>() {
    for first in [START, 9.37, 16.99, 17.5, END] {
        let mut player = host::<I>(&song(document()), 701, Transport::playing(TEMPO, first));
        assert_plays(&mut player, TEMPO, 20.0 - first);
    }
}

fn it_lands_under_changes_of_tempo<I: Instance>() {
    let mut player = host::<I>(&song(document()), 701, Transport::playing(TEMPO, 0.0));
    // The last change comes in the gap.
    for (tempo, beats) in [(TEMPO, 6.3), (333.0, 5.1), (600.0, 6.0), (250.0, 2.0)] {
        assert_plays(&mut player, tempo, beats);
    }
}

fn a_loop_that_wraps_inside_a_block_plays_it_again<I: Instance>() {
    let step = TEMPO / 60.0 / SECOND as f64;
    // Around the cue, from the gap into the build, and from the drop into the gap.
    for (from, to) in [(1.0, 19.0), (14.0, 17.5), (17.25, 19.0)] {
        let looping = Transport { loop_range: Some((from, to)), ..Transport::playing(TEMPO, from) };
        let mut player = host::<I>(&song(document()), 701, looping);
        let round = ((to - from) / step).round();
        let (beat_at, mut gain) = (|frame: f64| from + frame % round * step, Vec::new());
        while (gain.len() as f64) < 2.5 * round {
            player.transport =
                Some(Transport { beats: Some(beat_at(gain.len() as f64)), ..looping });
            gain.extend(player.left(701, &[]));
        }
        assert_gain(&gain, step, beat_at);
    }
}

fn cues_are_saved_with_the_state<I: Instance>() {
    let mut first = host::<I>(&song(document()), 701, Transport::playing(TEMPO, 0.0));
    assert_plays(&mut first, TEMPO, 5.0);
    let saved = first.plugin.save().unwrap();
    let stored: Value = serde_json::from_str(saved.envelopes().unwrap()).unwrap();
    assert_eq!(stored["cues"], document()["cues"]);
    assert_plays(&mut host::<I>(&saved, 701, Transport::playing(TEMPO, 0.0)), TEMPO, 20.0);
}

fn a_bad_cue_loses_nothing<I: Instance>() {
    for cue in [
        json!({"slot": 2, "start": 8, "end": 4}),
        json!({"slot": 13, "start": 0, "end": 4}),
        json!({"slot": 2, "start": 0, "end": 4, "every": 0}),
        json!({"slot": 2, "start": "bar 3"}),
        json!(null),
    ] {
        let mut damaged = document();
        damaged["cues"].as_array_mut().unwrap().push(cue);
        let mut player = host::<I>(&song(&damaged), 701, Transport::playing(TEMPO, GAP));
        // The default envelope has long come to rest, and no cue silences the track.
        assert_follows(&player.left(3000, &[]), 1e-4, |_| 1.0);
        let saved = player.plugin.save().unwrap();
        assert_eq!(saved.envelopes(), Some(&*damaged.to_string()));
        assert_eq!(saved.param("time_unit"), Some(&json!("beats")));
    }
}
