//! Collects the points of a table or a list, within the limits.

use envelope_core::{Envelope, EnvelopeError, Point, Segment};
use stickpoint_sound::{MAX_POINTS, too_many_points};

/// Points as they are read, each with the line that it stands on.
#[derive(Default)]
pub struct Rows {
    points: Vec<Point>,
    lines: Vec<usize>,
}

impl Rows {
    pub fn push(&mut self, line: usize, point: Point) -> Result<(), String> {
        if self.points.len() == MAX_POINTS {
            return Err(format!("line {line}: {}", too_many_points()));
        }
        self.points.push(point);
        self.lines.push(line);
        Ok(())
    }

    /// What a point without a smoothing gets, as in the text form.
    pub fn inherited_segment(&self) -> Segment {
        self.points.last().map_or(Segment::default(), |point| point.segment)
    }

    pub fn finish(self) -> Result<Envelope, String> {
        Envelope::new(self.points).map_err(|error| match error {
            EnvelopeError::Coordinate { index }
            | EnvelopeError::Order { index, .. }
            | EnvelopeError::Smoothing { index, .. }
            | EnvelopeError::Bend { index, .. } => format!("line {}: {error}", self.lines[index]),
            _ => error.to_string(),
        })
    }
}
