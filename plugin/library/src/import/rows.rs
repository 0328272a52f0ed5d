//! Collects the points of a table or a list, within the limits.

use envelope_core::{Envelope, EnvelopeError, Point, Segment};

use super::entry::{Entry, Origin, tidied};
use super::outline::separate;
use super::thin::{MAX_READ_POINTS, too_many};

/// Points as they are read, each with the line that it stands on.
#[derive(Default)]
pub struct Rows {
    points: Vec<Point>,
    lines: Vec<usize>,
    /// The latest that a row gave. As in the text form, rows without one inherit it.
    segment: Option<Segment>,
    has_jump: bool,
    /// The first line whose `x` stands for the third time.
    crowded: Option<usize>,
}

impl Rows {
    pub fn push(
        &mut self,
        line: usize,
        x: f64,
        y: f64,
        segment: Option<Segment>,
    ) -> Result<(), String> {
        self.segment = segment.or(self.segment);
        let point = match self.points[..] {
            [.., last] if (last.x, last.y) == (x, y) => return Ok(()),
            [.., last] if x < last.x && last.x.is_finite() => {
                let (number, last) = (self.points.len() + 1, last.x);
                return Err(format!(
                    "line {line}: point {number}: x is {x}, which is less than the {last} before it"
                ));
            }
            [ref earlier @ .., last] if x == last.x => {
                if earlier.last().is_some_and(|point| point.x == x) {
                    self.crowded.get_or_insert(line);
                }
                self.has_jump = true;
                Point::smoothed(x, y, 0.0)
            }
            _ => Point { x, y, segment: self.segment.unwrap_or_default() },
        };
        if self.points.len() == MAX_READ_POINTS {
            return Err(format!("line {line}: {}", too_many(MAX_READ_POINTS)));
        }
        self.points.push(point);
        self.lines.push(line);
        Ok(())
    }

    pub fn finish(mut self, name: &str) -> Result<Entry, String> {
        if self.has_jump {
            separate(&mut self.points);
        }
        let envelope = Envelope::new(self.points).map_err(|error| match error {
            EnvelopeError::Coordinate { index }
            | EnvelopeError::Order { index, .. }
            | EnvelopeError::Smoothing { index, .. }
            | EnvelopeError::Bend { index, .. } => format!("line {}: {error}", self.lines[index]),
            _ => error.to_string(),
        })?;
        let envelope = if self.has_jump { tidied(envelope) } else { envelope };
        let note = self.crowded.map(|line| {
            format!(
                "line {line}: of three or more points with one x, only the first and last are heard"
            )
        });
        let origin = if self.segment.is_some() { Origin::Other } else { Origin::PlainTable };
        Ok(Entry { origin, notes: Vec::from_iter(note), ..Entry::new(name, Ok(envelope)) })
    }
}
