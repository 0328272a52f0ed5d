//! Draws another tool's segments, from left to right, with our bends and jumps.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use envelope_core::{Envelope, Point, Segment};

use super::approximate::{Piece, TOLERANCE, approximate};
use super::thin::{MAX_MADE_POINTS, too_many};

/// What separates the two points of a jump. It is far less than a sample, even when the envelope
/// is stretched.
pub const JUMP_WIDTH: f64 = 1e-9;

/// Points of which neighbours may share an `x`. There is at least one.
pub struct Outline {
    points: Vec<Point>,
    /// The pieces of curves, waves and stairs. Drawing stops when there are too many.
    pieces: usize,
}

impl Outline {
    pub fn new(x: f64, y: f64) -> Self {
        Self { points: vec![Point::bent(x, y, 0.0)], pieces: 0 }
    }

    pub fn end(&self) -> Point {
        self.points[self.end_index()]
    }

    pub fn end_index(&self) -> usize {
        self.points.len() - 1
    }

    fn is_full(&self) -> bool {
        self.pieces > MAX_MADE_POINTS
    }

    pub fn jump_to(&mut self, y: f64) {
        self.segment_to(self.end().x, y, Segment::Smoothing(0.0));
    }

    /// A segment of no length is a jump.
    pub fn segment_to(&mut self, x: f64, y: f64, segment: Segment) {
        let end = self.end();
        match x <= end.x {
            _ if self.is_full() => {}
            true if y == end.y => {}
            true => self.points.push(Point::smoothed(end.x, y, 0.0)),
            false => self.points.push(Point { x, y, segment }),
        }
    }

    pub fn bend_to(&mut self, x: f64, y: f64, bend: f64) {
        self.segment_to(x, y, Segment::Bend(bend));
    }

    /// Stays where it is until `x`, and then jumps.
    pub fn hold_to(&mut self, x: f64, y: f64) {
        self.bend_to(x, self.end().y, 0.0);
        self.jump_to(y);
    }

    /// `progress` leads from 0 to 1 as the segment's fraction does.
    pub fn curve_to(&mut self, x: f64, y: f64, progress: impl Fn(f64) -> f64) {
        let from = self.end().y;
        match from == y {
            true => self.bend_to(x, y, 0.0),
            false => {
                self.follow(x, y, approximate(progress, TOLERANCE), |share| blend(from, y, share))
            }
        }
    }

    /// For a curve that may leave the span between its ends, or start and stop away from them.
    pub fn trace_to(&mut self, x: f64, y: f64, value: impl Fn(f64) -> f64) {
        let samples = || (0..=16).map(|step| value(f64::from(step) / 16.0));
        let [low, high] = [f64::min, f64::max].map(|pick| samples().fold(value(0.0), pick));
        let tolerance = (TOLERANCE * (high - low)).max(1e-12);
        let or_near =
            |own: f64, near: f64| if (own - near).abs() < tolerance / 3.0 { near } else { own };
        self.jump_to(or_near(value(0.0), self.end().y));
        self.follow(x, or_near(value(1.0), y), approximate(&value, tolerance), |value| value);
        self.jump_to(y);
    }

    fn follow(
        &mut self,
        x: f64,
        y: f64,
        pieces: impl Iterator<Item = Piece>,
        y_of: impl Fn(f64) -> f64,
    ) {
        let start = self.end().x;
        if x <= start || self.is_full() {
            return self.jump_to(y);
        }
        for Piece { fraction, value, bend } in pieces {
            self.pieces += 1;
            self.bend_to(
                blend(start, x, fraction),
                if fraction < 1.0 { y_of(value) } else { y },
                bend,
            );
            if self.is_full() {
                break;
            }
        }
    }

    /// Divides the way to `x` evenly. `draw` gets each part's index and the `x` at which it ends.
    pub fn in_parts(&mut self, x: f64, count: usize, draw: impl Fn(&mut Self, usize, f64)) {
        let start = self.end().x;
        self.pieces = self.pieces.saturating_add(count);
        for index in 0..if x > start && !self.is_full() { count } else { 0 } {
            draw(self, index, blend(start, x, (index + 1) as f64 / count as f64));
        }
    }

    /// Flat steps of one width, each at its `share` of the way to `y`.
    pub fn stairs_to(&mut self, x: f64, y: f64, count: usize, share: impl Fn(f64) -> f64) {
        let from = self.end().y;
        self.in_parts(x, count, |outline, index, x| {
            let level = blend(from, y, share(index as f64));
            outline.jump_to(level);
            outline.bend_to(x, level, 0.0);
        });
        self.jump_to(y);
    }

    /// The indices of the points at `x`. A bend that passes it is divided, which keeps its curve.
    pub fn split_at(&mut self, x: f64) -> RangeInclusive<usize> {
        let x = x.max(self.points[0].x).min(self.end().x);
        let first = self.points.partition_point(|point| point.x < x).min(self.end_index());
        if let (Some(before), to) = (first.checked_sub(1), self.points[first])
            && let (from, Segment::Bend(bend)) = (self.points[before], to.segment)
            && to.x > x
        {
            let fraction = (x - from.x) / (to.x - from.x);
            let y = blend(from.y, to.y, to.segment.progress(fraction));
            self.points[first].segment = Segment::Bend(bend * (1.0 - fraction));
            self.points.insert(first, Point::bent(x, y, bend * fraction));
        }
        first..=first + self.points[first + 1..].iter().take_while(|point| point.x == x).count()
    }

    /// What lies between `from` and `to`, without the jumps at either, moved to start at 0.
    pub fn part(mut self, from: f64, to: f64) -> Self {
        let start = *self.split_at(from).end();
        let end = start.max(*self.split_at(to).start());
        self.points = self.points[start..=end].to_vec();
        self.points[0].segment = Segment::Bend(0.0);
        self.points.iter_mut().for_each(|point| point.x -= from);
        self
    }

    pub fn stretch(&mut self, factor: f64) {
        self.points.iter_mut().for_each(|point| point.x *= factor);
    }

    /// A loop point that does not lie before the stick point is dropped.
    pub fn finish(
        mut self,
        stick: Option<usize>,
        loop_point: Option<usize>,
    ) -> Result<Envelope, String> {
        if self.is_full() {
            return Err(format!("with its curves drawn as bends, {}", too_many(MAX_MADE_POINTS)));
        }
        separate(&mut self.points);
        let loop_point = loop_point.filter(|&index| Some(index) < stick);
        Envelope::new(self.points)
            .and_then(|envelope| envelope.with_stick(stick)?.with_loop(loop_point))
            .map_err(|error| error.to_string())
    }
}

/// Moves apart the points that share an `x`, without changing the envelope's length.
pub fn separate(points: &mut [Point]) {
    let (Some(first), Some(last)) = (points.first(), points.last()) else { return };
    let (mut earliest, mut latest) = (first.x, last.x);
    if !points.iter().all(|point| point.x.is_finite()) {
        return;
    }
    for point in points.iter_mut() {
        point.x = point.x.max(earliest);
        earliest = (point.x + JUMP_WIDTH).max(point.x.next_up());
    }
    for point in points.iter_mut().rev() {
        point.x = point.x.min(latest);
        latest = (point.x - JUMP_WIDTH).min(point.x.next_down());
    }
}

/// Exact at both ends.
pub fn blend(from: f64, to: f64, share: f64) -> f64 {
    if share == 1.0 { to } else { from + (to - from) * share }
}

/// From 0 to 1, slowly at both ends.
pub fn half_cosine(fraction: f64) -> f64 {
    0.5 - 0.5 * (PI * fraction).cos()
}
