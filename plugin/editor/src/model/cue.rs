//! Builds that have their place in the song.

use std::ops::Range;

use envelope_core::{Envelope, Point};
use stickpoint_engine::Triggers;
use stickpoint_sound::{Cue, FreqScale, Label, Lane, Param, Role, Settings, SlotId};

use super::build::BARS;
use super::time::whole;
use super::{Build, Change, as_drawn};

/// The bars from one drop to the next, at least.
const PHRASE: f64 = 8.0;
/// The beats of a new tape stop.
const TAPE_STOP: f64 = 2.0;

impl Change {
    /// A cue that builds up over `beats`, in a slot of its own. The error is for the user to read.
    pub fn add_build(&mut self, beats: Range<f64>) -> Result<(), String> {
        self.add_cue_of(Build::Up, beats)
    }

    /// A cue that ends on the first free phrase after `beat`.
    pub(super) fn add_cue_after(&mut self, build: Build, beat: f64) -> Result<(), String> {
        let beats = match build {
            Build::TapeStop => self.free_phrase(beat, |end| end - TAPE_STOP),
            _ => self.free_phrase(beat, |end| self.bars_before(end, BARS)),
        };
        self.add_cue_of(build, beats)
    }

    fn add_cue_of(&mut self, build: Build, beats: Range<f64>) -> Result<(), String> {
        let (from, length) = (self.slot, beats.end - beats.start);
        // A song's drops tend to be alike.
        let gap = self.chosen_cue().map_or(0.0, |_| self.settings()[Param::AccelGap]);
        let transport = self.shared_triggers();
        self.add_empty_cue(beats)?;
        if build.keeps_drawing() {
            self.document[self.slot] = self.document[from].clone();
            if let Some(Triggers::Every(period)) = transport {
                let period = period * self.time_base().beat();
                for lane in Lane::ALL {
                    self.make_loop(self.slot, lane, |_| period);
                }
            }
            self.name_build(build);
            self.build_in_place(build);
            return Ok(());
        }
        // Of what was set for the other slots, only the groove is meant for this one too.
        let (fresh, kept) =
            (Settings::default(), [Param::Swing, Param::SwingSteps, Param::TimeUnit]);
        for param in Param::of(self.product).filter(|it| it.is(Role::Ownable) && !kept.contains(it))
        {
            if self.claims(self.slot, param) {
                self.set(param, fresh[param]);
            }
        }
        // Nor must a gentler or a slower pump change it later.
        for param in [
            Param::AccelEnd,
            Param::Amp0,
            Param::Amp1,
            Param::Speed,
            Param::BandLow,
            Param::BandHigh,
        ] {
            self.own(self.slot, param);
        }
        self.name_build(build);
        if build == Build::TapeStop {
            self.draw_tape_stop(length);
        } else {
            self.build_in_place(build);
            self.set(Param::AccelGap, gap);
            self.lane = Lane::Amp;
        }
        Ok(())
    }

    /// Builds are numbered, with the first number that is free.
    fn name_build(&mut self, build: Build) {
        let mut numbered = (1..).map(|number| Label::fitted(&format!("Build {number}")));
        let is_free =
            |label: &Label| SlotId::ALL.iter().all(|&it| self.document[it].label != *label);
        self.lanes().label = match build {
            Build::Up | Build::Faster => numbered.find(is_free).unwrap_or_default(),
            Build::Down | Build::Slower => Label::fitted("Slow down"),
            Build::TapeStop => Label::fitted("Tape stop"),
        };
    }

    /// The level follows the tape down, since a tape that stands holds its last sample.
    fn draw_tape_stop(&mut self, beats: f64) {
        self.count_beats();
        self.choose(Param::FreqScale, FreqScale::Ratio);
        let (top, end) = (Point::new(0.0, 1.0), |bend| Point::bent(beats, 0.0, bend));
        let level = vec![top, Point::bent(0.75 * beats, 1.0, 0.0), end(1.0)];
        for (lane, points) in [(Lane::Amp, level), (Lane::Freq, vec![top, end(0.0)])] {
            let drawn = Envelope::new(points).ok().map(|it| as_drawn(it, self.product, lane));
            self.lanes()[lane] = drawn.map(|it| it.with_steady(true));
        }
        self.lane = Lane::Freq;
    }

    /// The first phrase after `beat` with room for a cue, whose `start` follows from its end.
    pub(super) fn free_phrase(&self, beat: f64, start: impl Fn(f64) -> f64) -> Range<f64> {
        let first = (self.bars.count_to(beat.max(0.0)) / PHRASE + 1e-6).floor() + 1.0;
        let phrase = |more: u16| {
            let end = self.bars.start_of((first + f64::from(more)) * PHRASE);
            start(end)..end
        };
        let cues = self.document.cues.as_slice();
        let is_free = |beats: &Range<f64>| {
            let mut plain = cues.iter().filter(|cue| cue.every().is_none()).map(|cue| cue.beats());
            beats.start >= 0.0 && plain.all(|it| it.end <= beats.start || it.start >= beats.end)
        };
        (0..1000).map(phrase).find(is_free).unwrap_or_else(|| phrase(0))
    }

    /// The beat so many `bars` before `end`.
    pub(super) fn bars_before(&self, end: f64, bars: f64) -> f64 {
        self.bars.beat_after(self.bars.count_to(end) - bars)
    }

    /// Moves or resizes a cue. The lanes that were as long as it follow.
    pub fn set_cue(&mut self, index: usize, cue: Cue) {
        let Some(old) = self.document.cues.as_slice().get(index).copied() else { return };
        self.edit_cues(|at, other| Some(if at == index { cue } else { other }));
        let [old, new] = [old, cue].map(|cue| cue.beats().end - cue.beats().start);
        self.stretch_rises(cue.slot(), old, new);
    }

    /// Gives the chosen cue these beats, as far as the song's start and its repeats leave room.
    pub(super) fn place_cue(&mut self, Range { start, end }: Range<f64>) {
        let Some((index, old)) = self.cue_of(self.slot) else { return };
        let start = start.max(old.every().map_or(0.0, |every| (end - every).max(0.0)));
        if let Ok(cue) = Cue::new(old.slot(), start..end, old.every()) {
            self.set_cue(index, cue);
        }
    }

    /// Moves the chosen cue's end to so many `bars` from the song's start. Whole bars stay whole.
    pub fn land_cue(&mut self, bars: f64) {
        let (end, sentence) = (self.bars.beat_after(bars), self.sentence());
        let end = whole(end).unwrap_or(end);
        let start = sentence.bars.map_or(end - sentence.beats, |it| self.bars_before(end, it));
        self.place_cue(start..end);
    }

    /// The chosen cue comes again after each so many beats. It is shortened if it would overlap itself.
    pub fn repeat_cue(&mut self, every: Option<f64>) {
        let Some((index, old)) = self.cue_of(self.slot) else { return };
        let Range { start, end } = old.beats();
        let start = every.map_or(start, |every| start.max(end - every));
        if let Ok(cue) = Cue::new(old.slot(), start..end, every) {
            self.set_cue(index, cue);
        }
    }
}
