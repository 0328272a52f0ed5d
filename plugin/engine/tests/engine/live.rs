//! Builds that are played: `launch`, `accel_ends_on` and `slot_returns`.

use proptest::prelude::*;

use crate::rig::*;
use crate::stress::config;

const PUMP: &str = "(0,.2)|:(1,1,bend:0)|(1.1,1) restarts loop_jumps";
const MILLISECOND: usize = 48;
/// The keys of slots 2, 3 and 4.
const BUILD: u8 = 37;
const STUTTER: u8 = 38;
const HALF: u8 = 39;

fn both(amp: &str) -> [Rig; 2] {
    [effect(amp), instrument().lane(Lane::Amp, amp)]
        .map(|rig| rig.with_all("time_unit=beats note_out=on").playing_from(0.0))
}

/// A pump, and three keys over it.
fn bank() -> Rig {
    let rig = effect(PUMP).with_all("trigger=transport trigger_once=on time_unit=beats");
    let rig = rig.with_all("slot_keys=play slot_returns=on").slot(2, Lane::Amp, GATE);
    let rig = rig.owning(2, "accel_end=8 accel_ends_on=1/1 accel_stops=on launch=1/4 note_out=on");
    let rig = rig.slot(3, Lane::Amp, "(0,1)|:(.25,1)|(1,1)").owning(3, "repeat=forward launch=1/8");
    rig.slot(4, Lane::Amp, "(0,.5)").playing_from(0.0)
}

#[test]
fn a_key_waits_for_the_next_line_unless_it_is_a_little_late() {
    for (launch, key, hits) in [
        ("1/4", BEAT / 2, [1.0, 2.0, 3.0]),
        ("1/4", BEAT + 80 * MILLISECOND, [1.16, 2.0, 3.0]),
        ("1/4", BEAT + 81 * MILLISECOND, [2.0, 3.0, 4.0]),
        ("1/16", BEAT + 31 * MILLISECOND, [1.062, 2.0, 3.0]),
        ("1/16", BEAT + 32 * MILLISECOND, [1.25, 2.25, 3.25]),
        ("1/1", BEAT, [4.0, 5.0, 6.0]),
    ] {
        for settings in ["", "roll=1/4"] {
            for rig in both(GATE) {
                let mut rig = rig.with("launch", launch).with_all(settings);
                rig.play(((hits[2] + 0.5) * BEAT as f64) as usize, &[(key, on(60))]);
                assert_beats(&rig.note_ons(), hits);
            }
        }
    }
}

#[test]
fn a_late_keys_first_hit_is_whole_and_its_slice_begins_on_the_line() {
    let short = "(0,1)|:(.05,1,0)(1,0,0)|(1.01,0) restarts loop_jumps";
    let (key, [rig, _]) = (BEAT + 40 * MILLISECOND, both(short));
    let out = rig.with("launch", "1/4").play(BEAT * 5 / 2, &[(key, on(60))]);
    assert_eq!(held_span(&out[..BEAT * 3 / 2]), Some((key, key + 1199)));
    assert_eq!(held_span(&out[BEAT * 3 / 2..]), Some((BEAT / 2, BEAT / 2 + 1199)));

    let out = bank().fed(Box::new(|at| at as f32)).play(2 * BEAT, &[(key, on(STUTTER))]);
    (key..2 * BEAT).for_each(|at| assert_eq!(out[at], (BEAT + at % (BEAT / 4)) as f32, "{at}"));
}

#[test]
fn lines_count_from_the_bar_line_and_follow_a_hosts_loop_and_its_stop() {
    type Host = fn(usize) -> Transport;
    fn beat(at: usize) -> f64 {
        at as f64 / BEAT as f64
    }
    let hosts: [(Host, f64); 3] = [
        (|at| Transport { beats_per_bar: Some(3.5), ..playing(120.0, beat(at)) }, 3.5),
        (|at| Transport { loop_range: Some((0.0, 3.0)), ..playing(120.0, beat(at) % 3.0) }, 3.0),
        (|at| if at < 64_000 { playing(120.0, beat(at)) } else { stopped(120.0) }, 64.0 / 24.0),
    ];
    for (host, due) in hosts {
        let [rig, _] = both(HELD);
        let mut rig = rig.with("launch", "1/2").hosted(host);
        rig.play(5 * BEAT, &[(BEAT * 5 / 2, on(60))]);
        assert_beats(&rig.note_ons(), [due]);
    }
}

#[test]
fn a_key_that_is_up_before_its_line_plays_only_a_sound_that_needs_no_key() {
    for (amp, roll, plays) in [(TICK, "off", true), (HELD, "off", false), (TICK, "1/8", false)] {
        let mut rig = instrument()
            .lane(Lane::Amp, amp)
            .with("roll", roll)
            .with("launch", "1/4")
            .playing_from(0.0);
        let out = rig.play(2 * BEAT, &[(BEAT / 2, on(100)), (BEAT * 3 / 4, off(100))]);
        assert_eq!((peak(&out[..BEAT]), peak(&out) > 0.1), (0.0, plays));
        assert_eq!(rig.ended_keys(), [100]);
    }
}

#[test]
fn the_gate_is_launched_and_its_release_keeps_its_time() {
    let mut rig = effect(HELD).with("launch", "1/4").playing_from(0.0);
    rig.play(BEAT / 2, &[]);
    rig.set("gate", "on");
    assert_eq!(held_span(&rig.play(BEAT, &[])), Some((BEAT / 2, BEAT - 1)));
    rig.set("gate", "off");
    assert_eq!(rig.play(BEAT, &[]), [0.0; BEAT]);
}

#[test]
fn a_ramp_ends_on_the_next_phrase_whatever_the_host_does_later() {
    assert_within(6.0 + pass_start(33, 34, 10.0, 8.0), 15.87462, 1e-5);
    for seek in [0.0, 21.3] {
        for rig in both(GATE) {
            let host = move |at| {
                playing(120.0, at as f64 / BEAT as f64 + if at > 8 * BEAT { seek } else { 0.0 })
            };
            let mut rig = rig.with_all("accel_end=8 accel_ends_on=4/1 accel_stops=on").hosted(host);
            rig.play(17 * BEAT, &[(6 * BEAT, on(60))]);
            assert_beats(&rig.note_ons(), (0..34).map(|k| 6.0 + pass_start(k, 34, 10.0, 8.0)));
        }
    }
}

#[test]
fn the_phrase_ends_at_least_a_beat_away_and_needs_a_song() {
    let end = |rig: Rig, key: f64| {
        let mut rig =
            rig.with_all("accel_ends_on=1/1 accel_stops=on accel_length=2 time_unit=beats");
        held_span(&rig.play(12 * BEAT, &[((key * BEAT as f64) as usize, on(60))])).unwrap().1 + 1
    };
    let rig = || effect(HELD).with("output", "amp");
    assert_eq!(end(rig().playing_from(0.0), 3.0), 4 * BEAT);
    assert_eq!(end(rig().playing_from(0.0), 3.25), 8 * BEAT);
    assert_eq!(end(rig(), 3.0), 5 * BEAT);
    let host = |at| Transport {
        beats_per_bar: Some(if at < 4 * BEAT { 4.0 } else { 3.0 }),
        ..playing(120.0, at as f64 / BEAT as f64)
    };
    assert_eq!(end(Rig { block: 250, ..rig().hosted(host) }, 3.5), 7 * BEAT);
}

#[test]
fn a_rise_spans_the_way_to_the_end_of_the_phrase() {
    let rig = effect("(0,0)(1,1,bend:0)|(2,1) steady").with("accel_ends_on", "2/1");
    let out = rig.playing_from(0.0).play(8 * BEAT, &[(3 * BEAT, on(60))]);
    assert_curve(&out[3 * BEAT..], 1e-5, |time| time / 2.5);
}

#[test]
fn the_latest_held_key_wins_over_cues_too_and_the_chosen_slot_stays() {
    let levels = [(2, "(0,.2)"), (3, "(0,.3)"), (4, "(0,.4)"), (5, "(0,.5)")];
    let keys = [(1, on(37)), (2, on(38)), (3, on(39)), (4, off(39)), (5, off(38)), (6, off(37))];
    for (is_playing, under) in [(true, 0.5), (false, 1.0)] {
        let rig =
            levels.into_iter().fold(effect(""), |rig, (slot, amp)| rig.slot(slot, Lane::Amp, amp));
        let rig = rig.with_all("slot_keys=play slot_returns=on").cued(5, 2.0..7.0, None);
        let mut rig = if is_playing { rig.playing_from(0.0) } else { rig };
        let out = rig.play(8 * BEAT, &keys.map(|(beat, event)| (beat * BEAT, event)));
        for (beat, level) in out.chunks(BEAT).zip([1.0, 0.2, 0.3, 0.4, 0.3, 0.2, under, 1.0]) {
            assert_curve(beat, 1e-6, |_| level);
        }
        assert_eq!(rig.monitor.chosen_slot(), None);
    }
}

#[test]
fn a_build_lands_on_the_bar_whatever_the_pumps_offset_and_swing_are() {
    for settings in ["trigger_offset=-10", "swing=66 swing_steps=1/16"] {
        let mut rig =
            bank().with_all(settings).owning(2, "note_out=off").slot(2, Lane::Amp, "(0,0)|:(1,0)|");
        let out = rig.play(5 * BEAT, &[(BEAT + 900, on(BUILD))]);
        assert_eq!(out.iter().rposition(|&gain| gain == 0.0), Some(4 * BEAT - 1), "{settings}");
    }
}

#[test]
fn the_editor_hears_where_a_build_will_land_and_where_it_has() {
    let mut rig = bank();
    rig.monitor.set_watched(true);
    rig.play(5 * BEAT, &[(BEAT + 900, on(BUILD))]);
    let played: Vec<_> =
        rig.monitor.take_played().map(|it| (it.slot.number(), it.beats, it.has_ended)).collect();
    assert_eq!(played, [(2, 1.0..4.0, false), (2, 1.0..4.0, true)]);
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn random_keys_land_leave_no_note_and_change_nothing_outside(
        presses in prop::collection::vec((BUILD..=HALF, 1..2 * BEAT, 1..5 * BEAT), 1..6),
        block in 1..2000_usize,
        tempo in 90.0..170.0,
    ) {
        let (mut events, mut held, mut now) = (Vec::new(), Vec::new(), 0);
        let mut is_up_at = [0; 3];
        for (key, pause, length) in presses {
            now = (now + pause).max(is_up_at[usize::from(key - BUILD)] + 1);
            is_up_at[usize::from(key - BUILD)] = now + length;
            events.extend([(now, on(key)), (now + length, off(key))]);
            held.push((key, now..now + length));
        }
        events.sort_by_key(|(at, _)| *at);
        let (len, beat) = (events[events.len() - 1].0 + BEAT, RATE * 60.0 / tempo);
        let new = |block| Rig { block, ..bank().hosted(move |at| playing(tempo, at as f64 / beat)) };
        let mut rig = new(block);
        let (out, pump) = (rig.play(len, &events), new(256).play(len, &[]));

        // From its line, or from now if that is up to 80 ms ago, to the next bar a beat away.
        let build = |down: usize| {
            let line = ((down as f64 - (0.08 * RATE).min(beat / 4.0)) / beat).ceil();
            (line, ((line + 1.0) / 4.0).ceil() * 4.0)
        };
        let mut hits = Vec::new();
        for (_, span) in held.iter_mut().filter(|(key, _)| *key == BUILD) {
            let (line, end) = build(span.start);
            let count = ((end - line) * 7.0 / 8_f64.ln()).round() as usize;
            let later = (1..count).map(|k| (line + pass_start(k, count, end - line, 8.0)) * beat);
            let all = later.chain([(line * beat).max(span.start as f64)]);
hits.extend(all.filter(|&hit| hit < span.end as f64));
            span.end = span.end.min((end * beat).ceil() as usize);
        }
        for at in rig.note_ons() {
            prop_assert!(hits.iter().any(|hit| (at as f64 - hit).abs() < 1.001), "a stray note at {at}");
        }
        let offs = rig.outputs.iter().filter(|(_, it)| matches!(it, Output::NoteOff { .. }));
        prop_assert_eq!(offs.count(), rig.note_ons().len());
        let is_alone = |&&hit: &&f64| {
            let keys = held.iter().filter(|(_, span)| (span.start as f64 - 2.0..span.end as f64 + 2.0).contains(&hit));
            matches!(keys.collect::<Vec<_>>()[..], [(BUILD, span)] if hit + 2.0 < span.end as f64)
        };
        for hit in hits.iter().filter(is_alone) {
            let is_thinned = |at: &usize| (-1.001..8.0 * MILLISECOND as f64 + 1.0).contains(&(hit - *at as f64));
            prop_assert!(rig.note_ons().iter().any(is_thinned), "no note at {hit}");
        }
        for at in (0..len).filter(|at| !held.iter().any(|(_, span)| span.contains(at))) {
            prop_assert!((out[at] - pump[at]).abs() < 1e-5, "{at}");
        }
    }
}
