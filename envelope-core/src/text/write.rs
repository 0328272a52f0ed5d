//! Writes an envelope.

use std::fmt::{Display, Formatter, Result};

use super::points::SWITCHES;
use crate::{Envelope, Point, Segment, Tie};

/// Writes the points in the [text form](crate::text), in square brackets and without a name.
impl Display for Envelope {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let mut inherited = Segment::default();
        for (index, &Point { x, y, segment }) in self.points().iter().enumerate() {
            write!(out, "{}({}, {}", if index == 0 { "[" } else { " " }, Number(x), Number(y))?;
            match segment {
                _ if segment == inherited => write!(out, ")")?,
                Segment::Smoothing(smoothing) => write!(out, ", {})", Number(smoothing))?,
                Segment::Bend(bend) => write!(out, ", bend:{})", Number(bend))?,
            }
            inherited = segment;
            if self.loop_point() == Some(index) {
                write!(out, " |:")?;
            }
            if self.stick() == Some(index) {
                write!(out, " |")?;
            }
        }
        for (word, is_set, _) in SWITCHES {
            if is_set(self) {
                write!(out, " {word}")?;
            }
        }
        for &Tie { macro_index, moves, first, last, amount } in self.ties() {
            let (number, moves) = (macro_index + 1, moves.id());
            write!(out, " macro{number}:{moves}({first}, {last}, {})", Number(amount))?;
        }
        write!(out, "]")
    }
}

/// The fewest digits that read back as the same number, without long runs of zeros.
struct Number(f64);

impl Display for Number {
    fn fmt(&self, out: &mut Formatter) -> Result {
        if self.0 == 0.0 || (1e-9..1e16).contains(&self.0.abs()) {
            write!(out, "{}", self.0)
        } else {
            write!(out, "{:e}", self.0)
        }
    }
}
