//! Bar lines and bar numbers, in hosts that say all kinds of things about them.

use std::ops::Range;

use fearless_simd::Level;

use crate::rig::*;

/// A low rate, since much is played. At 120 bpm a beat has half as many samples.
const SLOW_RATE: f64 = 8000.0;
const SAMPLES_A_BEAT: f64 = SLOW_RATE / 2.0;
const METERS: [&[f64]; 4] = [&[4.0], &[5.0], &[3.0], &[3.5]];
const CHANGES: [&[f64]; 5] = [
    &[4.0, 4.0, 3.0],
    &[4.0, 2.0, 4.0],
    &[3.0, 4.0],
    &[5.0, 3.5, 3.5, 3.0, 4.0],
    &[3.5, 6.0, 1.5, 5.0],
];

/// The truth at one beat.
#[derive(Clone, Copy)]
struct Place {
    beat: f64,
    number: f64,
    start: f64,
    length: f64,
}

/// In a song with bars of these lengths. The first also fills the pre-roll, and the last goes on.
fn place(bars: &[f64], beat: f64) -> Place {
    let (mut number, mut start) = (0, 0.0);
    while number + 1 < bars.len() && start + bars[number] <= beat {
        (number, start) = (number + 1, start + bars[number]);
    }
    let (length, more) = (bars[number], ((beat - start) / bars[number]).floor());
    Place { beat, number: number as f64 + more, start: start + more * length, length }
}

/// A name, and the bar's start and number that a host gives, from the truth now and a block ago.
type Habit = (&'static str, fn(Place, Place) -> (Option<f64>, Option<f64>));

const CLAP: Habit = ("CLAP", |now, _| (Some(now.start), Some(now.number)));
const VST3: Habit = ("VST3", |now, _| (Some(now.start), None));
const ARDOUR: Habit = ("Ardour", |now, _| (Some(4.0 * now.number), None));
const ARDOUR_7: Habit = ("Ardour 7.3", |now, _| (Some(4.0 * now.number + 4.0), None));
const FROM_ONE: Habit = ("numbers from 1", |now, _| (Some(now.start), Some(now.number + 1.0)));
const POSITION: Habit = ("the position", |now, _| (Some(now.beat), None));
const NEXT: Habit = ("the next start", |now, _| (Some(now.start + now.length), None));
const NO_START: Habit = ("only a number", |now, _| (Some(0.0), Some(now.number)));
const LATE: Habit = ("a block late", |_, before| (Some(before.start), Some(before.number)));

/// Those that never look like an honest host in another song.
const PLAIN: [Habit; 14] = [
    CLAP,
    VST3,
    ARDOUR,
    ARDOUR_7,
    FROM_ONE,
    NEXT,
    NO_START,
    ("only the meter", |_, _| (None, None)),
    ("zeroes", |_, _| (Some(0.0), Some(0.0))),
    ("no number", |now, _| (Some(now.start), Some(0.0))),
    ("only a number from 1", |now, _| (None, Some(now.number + 1.0))),
    ("not a number", |_, _| (Some(f64::NAN), Some(i32::MIN.into()))),
    ("the start before", |now, _| (Some(now.start - now.length), None)),
    ("as in one meter", |now, _| {
        let number = (now.beat / now.length).floor();
        (Some(number * now.length), Some(number))
    }),
];

/// Those whose first report can be that of an honest host, after changes of meter.
const DECEPTIVE: [Habit; 8] = [
    POSITION,
    LATE,
    ("rounded", |now, _| (Some(now.start.round()), None)),
    ("rounded down", |now, _| (Some(now.start.floor()), Some(now.number))),
    ("in eighths", |now, _| (Some(now.start * 2.0), None)),
    ("in halves", |now, _| (Some(now.start / 2.0), None)),
    ("stuck", |_, _| (Some(8.0), Some(2.0))),
    ("as in 4/4", |now, _| (Some((now.beat / 4.0).floor() * 4.0), Some((now.beat / 4.0).floor()))),
];

fn all_habits() -> impl Iterator<Item = Habit> {
    PLAIN.into_iter().chain(DECEPTIVE)
}

/// The effect puts out the beats since the last bar line of every `period`.
struct Session {
    rig: Rig,
    bars: &'static [f64],
    habit: Habit,
    period: f64,
    /// In beats, either way.
    jitter: f64,
    /// The beat of the last report.
    last: f64,
}

impl Session {
    fn new(bars: &'static [f64], habit: Habit) -> Self {
        let mut rig = Rig::new(Product::Effect, SLOW_RATE, Level::new())
            .lane(Lane::Amp, "(0,0)(32,1,bend:0) restarts")
            .with_all("declick=0 time_unit=beats trigger=transport trigger_grid=bar")
            .with("trigger_rate", "4/1");
        rig.block = 97;
        Self { rig, bars, habit, period: 4.0, jitter: 0.0, last: 0.0 }
    }

    /// Looks only at the bar lines, and not at their numbers.
    fn lines_only(self) -> Self {
        Self { rig: self.rig.with("trigger_rate", "1/1"), period: 1.0, ..self }
    }

    fn render(&mut self, beats: Range<f64>, is_playing: bool) -> Vec<f32> {
        let &mut Self { bars, habit, jitter, last, .. } = self;
        let (first, block, from) = (self.rig.now, self.rig.block, beats.start);
        let beat_at = move |at: usize| from + f64::from(is_playing) * at as f64 / SAMPLES_A_BEAT;
        self.rig.transport = Box::new(move |at| {
            let (now, before) = (beat_at(at - first), (at - first).checked_sub(block));
            let beat = now + jitter * if at == first { 0.0 } else { (at as f64).sin() };
            let truth = Place { beat, ..place(bars, now) };
            let (bar_start, number) = habit.1(truth, place(bars, before.map_or(last, beat_at)));
            let (beats_per_bar, bar_number) = (Some(truth.length), number.map(|it| it as i32));
            Transport { is_playing, beats_per_bar, bar_start, bar_number, ..playing(120.0, beat) }
        });
        let samples = ((beats.end - from) * SAMPLES_A_BEAT) as usize;
        self.last = beat_at(samples);
        self.rig.play(samples, &[])
    }

    fn rest_at(mut self, beat: f64) -> Self {
        self.render(beat..beat + 0.1, false);
        self
    }

    /// Plays these beats, and holds all but the first `grace` of them to the song's bars.
    #[track_caller]
    fn check_after(&mut self, grace: f64, beats: Range<f64>) -> &mut Self {
        let out = self.render(beats.clone(), true);
        let tolerance = 0.001 + self.jitter;
        for (at, level) in out.into_iter().enumerate().step_by(7) {
            let beat = beats.start + (at + 1) as f64 / SAMPLES_A_BEAT;
            let mut first = place(self.bars, beat);
            let into = beat - first.start;
            if beat < beats.start + grace || into.min(first.length - into) < tolerance {
                continue;
            }
            while first.number % self.period != 0.0 {
                first = place(self.bars, first.start - 0.01);
            }
            let (found, due) = (beat - 32.0 * f64::from(level), first.start);
            assert!(
                (found - due).abs() < tolerance,
                "{} in {:?}, playing {beats:?} in blocks of {}: at beat {beat}, the last trigger \
                 was at {found}, not {due}",
                self.habit.0,
                self.bars,
                self.rig.block,
            );
        }
        self
    }

    #[track_caller]
    fn check(&mut self, beats: Range<f64>) -> &mut Self {
        self.check_after(0.0, beats)
    }
}

/// A little more than a block, in beats.
const A_BLOCK: f64 = 0.026;

#[test]
fn from_the_start_every_host_is_exact_at_any_block_size_and_with_jitter() {
    for habit in all_habits() {
        for bars in METERS.into_iter().chain(CHANGES) {
            for (block, jitter) in [(3, 0.0), (100, 0.0), (1371, 0.0), (20, 0.002), (250, 0.01)] {
                let mut session = Session { jitter, ..Session::new(bars, habit) };
                session.rig.block = block;
                session.check(0.0..if block < 10 { 11.0 } else { 33.0 });
            }
        }
    }
}

#[test]
fn a_pre_roll_leads_into_the_first_bar() {
    let plain = PLAIN.map(|habit| (habit, 0.0));
    for (habit, grace) in plain.into_iter().chain(DECEPTIVE.map(|habit| (habit, A_BLOCK))) {
        for bars in METERS.into_iter().chain(CHANGES) {
            for from in [-2.0 * bars[0], -1.3] {
                Session::new(bars, habit).check_after(grace - from, from..21.0);
            }
        }
    }
    for habit in [CLAP, VST3, FROM_ONE, POSITION] {
        Session::new(&[3.0], habit).lines_only().check(-4.3..4.0);
    }
}

/// Bar lines and places between them, early in the song and late.
fn starts(length: f64) -> impl Iterator<Item = f64> {
    let in_bar = move |bar: f64| [0.0, 1.0, length - 0.7].map(|into| bar * length + into);
    [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 8.0, 9.0, 301.0].into_iter().flat_map(in_bar)
}

#[test]
fn in_one_meter_playback_may_start_anywhere() {
    for bars in METERS {
        for from in starts(bars[0]) {
            let beats = || from..from + 2.2 * bars[0];
            for habit in PLAIN {
                Session::new(bars, habit).check(beats());
            }
            Session::new(bars, POSITION).check_after(A_BLOCK, beats());
            for habit in DECEPTIVE {
                Session::new(bars, habit).check_after(bars[0] + 5.0 * A_BLOCK, beats());
            }
        }
    }
}

#[test]
fn seeks_and_loops_find_the_bars_that_have_been_played() {
    for habit in all_habits() {
        // A late host's first report after a seek is of another bar.
        let grace = if habit.0 == LATE.0 { A_BLOCK } else { 0.0 };
        for bars in METERS.into_iter().chain(CHANGES) {
            let mut session = Session::new(bars, habit);
            session.check(0.0..25.0);
            for from in [3.5, 3.5, 14.0, 8.0, 0.0, 10.3, 101.0, 6.0] {
                session.check_after(grace, from..from + 6.0);
            }
            session.rest_at(9.0).check(9.0..15.0);
        }
    }
}

#[test]
fn an_honest_host_gives_the_lines_after_changes_that_were_not_played() {
    for bars in CHANGES {
        for half in 6..60 {
            let from = f64::from(half) / 2.0;
            for habit in [CLAP, VST3, FROM_ONE] {
                Session::new(bars, habit).lines_only().rest_at(0.0).check(from..from + 7.0);
            }
            Session::new(bars, CLAP).lines_only().check(from..from + 7.0);
            // Early in the song, a first report like this could be Ardour's.
            Session::new(bars, VST3).lines_only().check(from + 45.0..from + 52.0);
        }
    }
}

/// The start of the bar of this number.
fn line(bars: &[f64], number: usize) -> f64 {
    (0..number).map(|bar| bars[bar.min(bars.len() - 1)]).sum()
}

#[test]
fn a_host_that_numbers_its_bars_gives_the_numbers_too() {
    // The last has as many beats before its bar 4 as three bars of its last meter.
    for bars in CHANGES.into_iter().chain([&[3.0, 3.0, 3.0, 3.0, 4.0][..]]) {
        for from in [line(bars, 4), line(bars, 8) + 1.3] {
            for habit in [CLAP, FROM_ONE] {
                Session::new(bars, habit).rest_at(0.0).check(from..from + 22.0);
            }
        }
    }
    Session::new(&[4.0, 2.0, 4.0], CLAP).check(15.0..35.0);
}

#[test]
fn odd_hosts_give_the_lines_from_the_next_one_on_after_changes_that_were_not_played() {
    for habit in [ARDOUR, ARDOUR_7, NO_START, NEXT, LATE] {
        for bars in CHANGES {
            for into in [0.0, 1.0, 2.3] {
                let (from, next) = (line(bars, 6) + into, line(bars, 7));
                let mut session = Session::new(bars, habit).lines_only();
                session.check(0.0..2.0).check_after(next - from + 2.0 * A_BLOCK, from..from + 16.0);
            }
        }
    }
}

#[test]
fn a_number_places_a_start_on_a_bar_line_after_one_change_that_was_not_played() {
    for habit in [ARDOUR, ARDOUR_7, NO_START] {
        for bars in [&[4.0, 4.0, 3.0][..], &[3.0, 3.0, 3.0, 5.0]] {
            let from = line(bars, 13);
            Session::new(bars, habit).rest_at(0.0).check(from..from + 16.0);
        }
    }
}

#[test]
fn a_meter_that_is_edited_while_the_song_plays_is_followed() {
    for habit in PLAIN.into_iter().chain([POSITION]) {
        let mut session = Session::new(&[4.0], habit);
        session.check(0.0..13.25);
        session.bars = &[3.0];
        session.check(13.25..30.0).check(2.0..14.0);
    }
}

#[test]
fn an_honest_host_may_cut_a_bar_short_with_or_without_a_new_meter() {
    for after in [4.0, 3.0] {
        let host = move |at: usize| {
            let now = place(&[4.0, 1.25, after], at as f64 / BEAT as f64);
            let beats_per_bar = Some(if now.number < 2.0 { 4.0 } else { after });
            Transport { beats_per_bar, bar_start: Some(now.start), ..playing(120.0, now.beat) }
        };
        let mut rig = effect(TICK).with_all("trigger=transport trigger_rate=1/1 trigger_grid=bar");
        rig.block = 250;
        let found = rises(&rig.hosted(host).play(10 * BEAT, &[]));
        assert_beats(&found, [0.0, 4.0, 5.25, 5.25 + after]);
    }
}
