//! Which part of the song the strip shows, and the grid that edits keep to.

use std::ops::Range;

use egui::{Rangef, lerp};
use stickpoint_engine::{Bars, Position};

use crate::model::Span;

/// In beats: the least and the most that can be shown.
const LENGTHS: Span = Span { from: 4.0, to: 16_384.0 };
/// The least that a fitted view shows, and the step by which the playhead makes it grow.
const FITTED: f64 = 96.0;
const PHRASE: f64 = 32.0;
/// The least pixels of a beat for edits to keep to beats, and of a block that is shown on purpose.
const BEAT_SPACING: f64 = 16.0;
const LEGIBLE: f64 = 12.0;

pub struct Window {
    pub beats: Span,
    /// The user has zoomed or panned, so it no longer grows with the song.
    is_placed: bool,
    is_stale: bool,
    /// The playhead in the last frame, and whether it was in view then.
    last: (Position, bool),
}

impl Default for Window {
    fn default() -> Self {
        let beats = Span { from: 0.0, to: FITTED };
        Self { beats, is_placed: false, is_stale: true, last: Default::default() }
    }
}

impl Window {
    /// Shows the whole song from the next [`Self::follow`] on.
    pub fn fit(&mut self) {
        (self.is_placed, self.is_stale) = (false, true);
    }

    /// Keeps the song up to `end` in view or, once it is placed, turns the page for the playhead.
    pub fn follow(&mut self, end: f64, playhead: Position) {
        let end = end.max(playhead.beat);
        if self.is_stale || (!self.is_placed && end > self.beats.to) {
            let to = ((end * 1.1 / PHRASE).floor() + 1.0) * PHRASE;
            self.beats = Span { from: 0.0, to: LENGTHS.clamp(to.max(FITTED)) };
        }
        self.is_stale = false;
        // Whoever has looked away from a running playhead is left there until it jumps.
        let (before, was_shown) = self.last;
        let moved = playhead.beat - before.beat;
        let runs_on = playhead.is_playing && before.is_playing && (-0.5..4.0).contains(&moved);
        let is_followed = playhead != before && (was_shown || !runs_on);
        if is_followed && !self.shows(playhead.beat) {
            self.place(playhead.beat - 0.05 * self.beats.length(), self.beats.length());
        }
        self.last = (playhead, self.shows(playhead.beat));
    }

    /// Magnifies by `factor`, while `anchor` stays where it is.
    pub fn zoom(&mut self, anchor: f64, factor: f64) {
        let length = LENGTHS.clamp(self.beats.length() / factor);
        self.place(anchor - self.beats.share(anchor) * length, length);
    }

    pub fn pan(&mut self, beats: f64) {
        self.place(self.beats.from + beats, self.beats.length());
    }

    /// Pans to `beats`, and comes closer if they are too short to see across `width` pixels.
    pub fn reveal(&mut self, beats: &Range<f64>, width: f32) {
        let legible = (beats.end - beats.start) * f64::from(width) / LEGIBLE;
        let length = self.beats.length().min(legible.max(FITTED));
        let is_outside = !self.shows(beats.start) || !self.shows(beats.end);
        if length < self.beats.length() || (is_outside && self.is_placed) {
            let middle = beats.start.midpoint(beats.end).min(beats.start + 0.45 * length);
            self.place(middle - length / 2.0, length);
        }
    }

    pub fn shows(&self, beat: f64) -> bool {
        self.beats.clamp(beat) == beat
    }

    fn place(&mut self, from: f64, length: f64) {
        self.beats = Span { from: from.max(0.0), to: from.max(0.0) + length };
        (self.is_placed, self.is_stale) = (true, false);
        self.last.1 = self.shows(self.last.0.beat);
    }
}

/// The window in its place on the screen.
#[derive(Clone, Copy)]
pub struct Axis {
    pub beats: Span,
    pub columns: Rangef,
}

impl Axis {
    /// What is far outside comes no further than can be painted.
    pub fn x(self, beat: f64) -> f32 {
        lerp(self.columns, self.beats.share(beat).clamp(-1e3, 1e3) as f32)
    }

    pub fn beat(self, x: f32) -> f64 {
        self.beats.from + f64::from(x - self.columns.min) * self.pixel()
    }

    /// The beats of one pixel.
    pub fn pixel(self) -> f64 {
        self.beats.length() / f64::from(self.columns.span())
    }

    pub fn overlaps(self, beats: &Range<f64>) -> bool {
        beats.end > self.beats.from && beats.start < self.beats.to
    }

    /// Bars, or beats where those are wide enough. `is_fine` takes the next finer.
    pub fn grid(self, bars: &Bars, is_fine: bool) -> Grid<'_> {
        let step = match (self.pixel() * BEAT_SPACING <= 1.0, is_fine) {
            (false, false) => None,
            (true, true) => Some(0.25),
            _ => Some(1.0),
        };
        Grid { bars, step }
    }
}

#[derive(Clone, Copy)]
pub struct Grid<'a> {
    pub bars: &'a Bars,
    /// The beats between its lines, counted from each bar line. `None` if it has only those.
    pub step: Option<f64>,
}

impl Grid<'_> {
    /// From the last line at or before `beat` to the next.
    pub fn cell(self, beat: f64) -> Range<f64> {
        let bar = self.bars.at(beat + 1e-6);
        let step = self.step.unwrap_or(bar.length);
        let start = bar.start + ((beat + 1e-6 - bar.start) / step).floor() * step;
        start..(start + step).min(bar.start + bar.length)
    }

    pub fn nearest(self, beat: f64) -> f64 {
        let Range { start, end } = self.cell(beat);
        if beat - start < end - beat { start } else { end }
    }

    /// The last line that is before `beat`.
    pub fn before(self, beat: f64) -> f64 {
        self.cell(beat - 1e-3).start
    }

    /// How many steps there are from one beat to another, to the nearest.
    pub fn steps(self, from: f64, to: f64) -> f64 {
        let in_bars = || self.bars.count_to(to) - self.bars.count_to(from);
        self.step.map_or_else(in_bars, |step| (to - from) / step).round()
    }

    /// `beats` so many `steps` later, but not before the song. In bars, it keeps its place in the
    /// bar, and whole bars stay whole through changes of meter.
    pub fn shifted(self, beats: &Range<f64>, steps: f64) -> Range<f64> {
        let (bars, length) = (self.bars, beats.end - beats.start);
        if let Some(step) = self.step {
            let by = steps.max(-(beats.start / step).floor().max(0.0)) * step;
            return beats.start + by..beats.end + by;
        }
        let [first, last] = [beats.start, beats.end].map(|beat| bars.at(beat + 1e-6));
        let steps = steps.max(-first.number.max(0.0));
        let [start, end] = [(first, beats.start), (last, beats.end)]
            .map(|(bar, beat)| bars.start_of(bar.number + steps) + (beat - bar.start));
        let is_whole = beats.start - first.start < 1e-6 && beats.end - last.start < 1e-6;
        if is_whole { start..end } else { end - length..end }
    }
}
