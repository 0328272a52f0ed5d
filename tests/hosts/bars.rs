//! Bar lines and builds, in hosts with each habit of telling their bars.

use clap_host::Built::Effect;
use clap_host::{Event, Habit, Instance, Meter, Offer, ParamId, Player, Setup, State, Transport};

use crate::support::*;

in_both_formats!(
    each_bar_triggers_once_from_the_start_and_after_a_seek,
    a_start_in_mid_bar_finds_the_lines,
    a_build_for_bar_9_lands_there,
    an_honest_host_is_exact_after_changes_that_were_not_played,
);

/// A high tempo keeps the takes short.
const TEMPO: f64 = 480.0;
const FRAMES_A_BEAT: f64 = SECOND as f64 * 60.0 / TEMPO;
const CHANGES: &[Meter] = &[(4, 4), (7, 8), (7, 8), (2, 4), (5, 4), (6, 8)];

fn frames(beats: f64) -> usize {
    (beats * FRAMES_A_BEAT) as usize
}

fn on_each_bar() -> State {
    blip().with("trigger", "transport").with("trigger_grid", "bar").with("trigger_rate", "1/1")
}

fn host<I: Instance>(state: &State, meters: &'static [Meter], habit: Habit) -> Player<I> {
    let setup = Setup { block: 701, ..Setup::default() };
    let mut player = Effect.start_in(Offer::Everything, state, setup);
    player.transport = Some(Transport { meters, habit, ..Transport::playing(TEMPO, 0.0) });
    player
}

/// The gain between two beats. Automation splits the blocks, and changes nothing.
fn play<I: Instance>(player: &mut Player<I>, from: f64, to: f64) -> Vec<f32> {
    player.transport = player.transport.map(|it| Transport { beats: Some(from), ..it });
    let split = |frame| (frame, Event::Value(ParamId::of("mix"), 1.0));
    let splits = Vec::from_iter((300..frames(to - from)).step_by(1000).map(split));
    player.left(frames(to - from), &splits)
}

#[track_caller]
fn assert_triggers<I: Instance>(player: &mut Player<I>, from: f64, to: f64, beats: &[f64]) {
    println!("From beat {from} in {:?}", player.transport);
    assert_onsets(&play(player, from, to), beats.iter().map(|beat| frames(beat - from)));
}

fn each_bar_triggers_once_from_the_start_and_after_a_seek<I: Instance>() {
    for habit in Habit::ALL {
        let lines = [0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0];
        assert_triggers(&mut host::<I>(&on_each_bar(), &[(5, 4)], habit), 0.0, 41.0, &lines);

        let mut player = host::<I>(&on_each_bar(), CHANGES, habit);
        let lines = [0.0, 4.0, 7.5, 11.0, 13.0, 18.0, 21.0, 24.0];
        assert_triggers(&mut player, 0.0, 25.0, &lines);
        for _ in 0..2 {
            assert_triggers(&mut player, 8.3, 22.0, &lines[3..7]);
        }
    }
}

fn a_start_in_mid_bar_finds_the_lines<I: Instance>() {
    // The first three are where Ardour's bar start lies within a bar before the position.
    let songs: [(&[Meter], _, _); 4] = [
        (&[(5, 4)], 26.3, [30.0, 35.0]),
        (&[(3, 4)], 8.3, [9.0, 12.0]),
        (&[(7, 8)], 16.3, [17.5, 21.0]),
        (&[(6, 8)], 100.3, [102.0, 105.0]),
    ];
    for habit in Habit::ALL {
        for (meters, from, lines) in songs {
            let mut player = host::<I>(&on_each_bar(), meters, habit);
            assert_triggers(&mut player, from, lines[1] + 1.0, &lines);
        }
    }
}

fn a_build_for_bar_9_lands_there<I: Instance>() {
    // The build silences the track for its two bars.
    let silent = serde_json::json!({"stick": 1, "points": [{"x": 0, "y": 0}, {"x": 1, "y": 0}]});
    let build = exact(silent).with("trigger", "transport").with("accel_scope", "song");
    let build = build.with("accel_bar", 7).with("accel_length", 2.0).with("accel_end", 4.0);
    let build = build.with("accel_in_bars", true).with("accel_stops", true);
    let songs: [(&[Meter], _, _); 4] = [
        (&[(4, 4)], 0.0, [24.0, 32.0]),
        (&[(4, 4)], 21.3, [24.0, 32.0]),
        (&[(5, 4)], 26.3, [30.0, 40.0]),
        (CHANGES, 0.0, [21.0, 27.0]),
    ];
    for habit in Habit::ALL {
        for (meters, from, [start, end]) in songs {
            println!("From beat {from} in {meters:?}, {habit:?}");
            let gain = play(&mut host::<I>(&build, meters, habit), from, end + 2.0);
            assert_onsets(&gain, [0, frames(end - from)]);
            let first_silent = gain.iter().position(|&gain| gain < 0.5).unwrap();
            assert_near(first_silent as f64, frames(start - from) as f64, 1.0);
        }
    }
}

fn an_honest_host_is_exact_after_changes_that_were_not_played<I: Instance>() {
    const SONG: &[Meter] = &[(4, 4), (2, 4), (7, 8), (4, 4)];
    for from in [13.5, 12.0] {
        let mut player = host::<I>(&on_each_bar(), SONG, Habit::Honest);
        assert_triggers(&mut player, from, 22.0, &[13.5, 17.5, 21.5]);
    }
}
