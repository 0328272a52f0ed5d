//! Keys that play builds live: what the strip shows of them, and keeping them as cues.

use std::ops::Range;

use stickpoint_engine::PlayedSlot;
use stickpoint_sound::{Lane, Param};

use crate::builds::{BPM, effect};
use crate::listening::assert_within;
use crate::rig::Rig;
use crate::song_strip::{GATE, cue, slot};
use crate::take::Take;

const BUILD: u8 = 37;
const STUTTER: u8 = 38;

fn seconds(beats: f64) -> f64 {
    beats * 60.0 / BPM
}

/// A pump, with a key that builds to the next four bars and one that stutters. Both start on a beat.
pub fn bank(mut rig: Rig) -> Rig {
    use Param::*;
    rig.press("Use the transport");
    let mut document = rig.document();
    for number in [2, 3] {
        document[slot(number)][Lane::Amp] = Some(GATE.parse().unwrap());
    }
    document[slot(2)].own =
        [(AccelEnd, 8.0), (AccelEndsOn, 3.0), (AccelStops, 1.0)].into_iter().collect();
    document[slot(3)].own = [(Speed, 4.0), (Repeat, 1.0)].into_iter().collect();
    rig.store.edit(document);
    for (param, value) in [(SlotKeys, 2.0), (SlotFirstKey, 36.0), (SlotReturns, 1.0), (Launch, 3.0)]
    {
        rig.automate(param, value);
    }
    rig
}

/// So many beats of a tone that never repeats.
fn track(beats: f64) -> Take {
    Take::new(seconds(beats)).input(|time| (600.0 * time + 40.0 * time * time).sin())
}

fn report(rig: &mut Rig, id: u64, number: usize, beats: Range<f64>, has_ended: bool) {
    rig.monitor.report_played(PlayedSlot { id, slot: slot(number), beats, has_ended });
    rig.run();
}

/// A key is down for `beats`, of a ramp that ends on beat 16.
pub fn strike(rig: &mut Rig, id: u64, number: usize, beats: Range<f64>) {
    report(rig, id, number, beats.start..16.0, false);
    report(rig, id, number, beats, true);
}

#[test]
fn a_held_key_shows_where_it_will_land() {
    let mut rig = bank(effect());
    assert!(!rig.has("Song"));
    rig.play(&track(8.0).note(BUILD, seconds(5.5), seconds(20.0)));
    assert_eq!(rig.text_of("Held: Slot 2"), "from bar 2.3 to bar 5");
    assert_within(rig.rect("Held: Slot 2").right(), rig.on_strip(16.0).x.into(), 0.01);
    assert!(rig.reads("bar 5") && !rig.has("Keep"));
}

#[test]
fn what_was_played_is_kept_in_one_step_and_sounds_the_same() {
    let mut rig = bank(effect());
    let keys = [(BUILD, 5.5, 17.0), (STUTTER, 9.6, 11.5), (STUTTER, 19.3, 22.25)];
    let press = |take: Take, (key, from, to)| take.note(key, seconds(from), seconds(to));
    let played = rig.play(&keys.into_iter().fold(track(24.0), press));
    assert_eq!(rig.text_of("Played: Slot 2"), "from bar 2.3 to bar 5");
    let difference = |rig: &Rig| {
        let audio = rig.render(&track(24.0));
        audio.iter().zip(&played).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
    };
    assert!(difference(&rig) > 0.5);
    rig.in_one_step(|rig| rig.press("Keep"));
    assert_eq!(rig.cue_list(), [cue(2, 6.0..16.0), cue(3, 10.0..11.5), cue(3, 20.0..22.25)]);
    assert_within(difference(&rig), 0.0, 1e-3);
    assert!(!rig.has("Keep") && !rig.shows("Played: "));
}

#[test]
fn a_build_that_is_lifted_just_early_still_lands_and_one_lifted_sooner_says_so() {
    let mut rig = bank(effect());
    strike(&mut rig, 1, 2, 4.0..15.4);
    strike(&mut rig, 2, 3, 15.5..15.75);
    rig.press("Keep");
    assert_eq!(rig.cue_list(), [cue(2, 4.0..16.0), cue(3, 15.5..15.75)]);
    assert!(rig.has("Kept as 2 cues."));
    strike(&mut rig, 3, 2, 0.0..4.0);
    rig.press("Keep");
    assert_eq!(rig.cue_list()[2], cue(2, 0.0..4.0));
    assert!(rig.shows("now lands where the key was lifted"));
}

#[test]
fn another_try_at_the_same_bars_replaces_the_first() {
    let mut rig = bank(effect());
    // An engine that the host has started anew counts from 1 again.
    for (id, beats) in [1, 2, 3, 1].into_iter().zip([0.0..2.1, 2.0..3.0, 8.0..12.0, 9.0..11.0]) {
        strike(&mut rig, id, 3, beats);
    }
    rig.press("Keep");
    assert_eq!(rig.cue_list(), [0.0..2.1, 2.0..3.0, 9.0..11.0].map(|beats| cue(3, beats)));
}

#[test]
fn what_was_played_outlasts_the_window_and_can_be_forgotten() {
    let mut rig = bank(effect());
    strike(&mut rig, 1, 3, 4.0..6.0);
    report(&mut rig, 2, 2, 8.0..16.0, false);
    let shell = rig.shell.clone();
    rig.harness.state_mut().close(&*shell);
    rig.run();
    assert!(rig.has("Played: Slot 3") && !rig.shows("Held: "));
    rig.press("Forget what was played");
    assert!(!rig.has("Song") && rig.cue_list().is_empty());
}

#[test]
fn a_key_that_is_hours_into_a_set_is_shown_close_up() {
    let mut rig = bank(effect());
    rig.put_playhead(20_002.0, true);
    report(&mut rig, 1, 2, 20_002.0..20_016.0, false);
    assert!(rig.rect("Held: Slot 2").width() >= 11.0);
    rig.put_playhead(20_003.0, false);
    assert!(!rig.has("Song"));
}

#[test]
fn keeping_a_key_that_covered_a_cue_leaves_that_cue_and_says_so() {
    let mut rig = bank(effect());
    rig.load_cues([cue(4, 8.0..12.0)]);
    strike(&mut rig, 1, 2, 4.0..16.0);
    rig.press("Keep");
    assert_eq!(rig.cue_list(), [cue(4, 8.0..12.0), cue(2, 4.0..16.0)]);
    assert!(rig.shows("An older cue starts inside"));
}

#[test]
fn keeping_more_than_fits_keeps_nothing_and_forgets_nothing() {
    let mut rig = bank(effect());
    rig.load_cues((0..255).map(|at| cue(4, f64::from(32 + at)..f64::from(33 + at))));
    strike(&mut rig, 1, 3, 0.0..2.0);
    strike(&mut rig, 2, 3, 4.0..6.0);
    rig.press("Keep");
    assert!(rig.shows("Nothing was kept. That would make 257 cues, and a song holds 256."));
    assert!(rig.cue_list().len() == 255 && rig.has("Keep"));
}
