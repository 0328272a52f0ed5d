//! Drags on the strip. Nothing changes until one is let go, so the song plays on undisturbed.

use std::ops::Range;

use egui::{CursorIcon, Pos2};

use super::axis::Grid;
use super::blocks::{Block, Item, Source, Time};

/// The pixels inside a block's side that resize it.
const EDGE: f32 = 6.0;

/// The part of an item that moves.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Whole,
    Start,
    End,
}

impl Part {
    pub fn at(block: &Block, at: Pos2) -> Self {
        // A narrow block keeps its middle for moving.
        let edge = EDGE.min(block.rect.width() / 4.0);
        match block.time {
            Time::Crowd => Self::Whole,
            _ if at.x < block.rect.left() + edge => Self::Start,
            _ if at.x > block.rect.right() - edge => Self::End,
            _ => Self::Whole,
        }
    }

    pub fn cursor(self) -> CursorIcon {
        if self == Self::Whole { CursorIcon::Grab } else { CursorIcon::ResizeHorizontal }
    }

    /// The beats of `item` with this edge at `beat`. It keeps a cell of the grid at least, and does
    /// not reach into its next repeat.
    pub fn resized(self, item: Item, beat: f64, grid: Grid) -> Range<f64> {
        let (Range { start, end }, every) = (item.cue.beats(), item.cue.every());
        let every = every.unwrap_or(f64::INFINITY);
        match self {
            Self::Whole => start..end,
            Self::Start => beat.max(0.0).min(grid.before(end).max(start)).max(end - every)..end,
            Self::End => start..beat.max(grid.cell(start).end.min(end)).min(start + every),
        }
    }

    /// A ramp in song scope can start only on a bar line.
    pub fn grid(self, item: Item, grid: Grid) -> Grid {
        let is_on_bars = item.source == Source::Ramp && self != Self::End;
        Grid { step: grid.step.filter(|_| !is_on_bars), ..grid }
    }
}

#[derive(Clone, Copy)]
pub struct Drag {
    /// The beat that was pressed.
    pub from: f64,
    /// What it holds, and the beats from that item's first time to the one that was pressed.
    pub held: Option<(Item, Part, f64)>,
}

impl Drag {
    /// The beats that it would give, with the pointer at `beat`.
    pub fn beats(self, beat: f64, grid: Grid) -> Range<f64> {
        let Some((item, part, offset)) = self.held else {
            let [from, to] = [self.from.min(beat), self.from.max(beat)].map(|it| it.max(0.0));
            let (start, end) = (grid.nearest(from), grid.nearest(to));
            return if start < end { start..end } else { grid.cell(from.midpoint(to)) };
        };
        let (grid, beats) = (part.grid(item, grid), item.cue.beats());
        let edge = if part == Part::Start { beats.start } else { beats.end };
        match part {
            Part::Whole => grid.shifted(&beats, grid.steps(self.from, beat)),
            _ => part.resized(item, grid.nearest(edge + offset + beat - self.from) - offset, grid),
        }
    }
}
