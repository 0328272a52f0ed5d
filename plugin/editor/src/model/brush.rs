//! Painting on the grid: a small shape stamped into each cell, at the pointer's height.

use std::collections::BTreeMap;

use envelope_core::{Point, Segment};

use super::draft::{MIN_GAP, Node, STEP, tidy};
use super::played::as_bend;
use super::{Draft, Levels, Marker, Played, Span};

/// Times closer together than this are one, but a jump's two points are not.
const SAME: f64 = MIN_GAP / 16.0;

/// The share of its cell for which a pulse is open.
const PULSE: f64 = 0.75;
/// A smoothing up to this is the edge of a step, which starts from wherever the lane is.
const EDGE: f64 = 0.25;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stamp {
    #[default]
    Step,
    Pulse,
    Ramp,
    Saw,
    Triangle,
    Duck,
}

impl Stamp {
    pub const ALL: [Self; 6] =
        [Self::Step, Self::Pulse, Self::Ramp, Self::Saw, Self::Triangle, Self::Duck];

    pub fn name(self) -> &'static str {
        match self {
            Self::Step => "Steps",
            Self::Pulse => "Pulses",
            Self::Ramp => "Ramps",
            Self::Saw => "Saws",
            Self::Triangle => "Triangles",
            Self::Duck => "Ducks",
        }
    }

    /// Its points, with x from 0 to 1. It rises from the bottom of `bounds`, or ducks from the top.
    pub fn points(self, y: f64, bounds: Span) -> Vec<Point> {
        let line = |x: f64, y: f64| Point::bent(x, y, 0.0);
        match self {
            Self::Step => vec![line(0.0, y), Point { x: 1.0, y, segment: STEP }],
            Self::Pulse => {
                let step = |x: f64, y: f64| Point { x, y, segment: STEP };
                vec![line(0.0, y), step(PULSE, y), step(1.0, bounds.from)]
            }
            Self::Ramp => vec![line(0.0, bounds.from), line(1.0, y)],
            Self::Saw => vec![line(0.0, y), line(1.0, bounds.from)],
            Self::Triangle => vec![line(0.0, bounds.from), line(0.5, y), line(1.0, bounds.from)],
            Self::Duck => vec![line(0.0, y), Point::bent(1.0, bounds.to, -3.0)],
        }
    }
}

/// One stroke. Times are played times.
#[derive(Clone, Debug)]
pub struct Brush {
    stamp: Stamp,
    levels: Levels,
    cell: f64,
    /// Where painting ends.
    reach: f64,
    cells: BTreeMap<u32, Visit>,
    /// Where the pointer was, in cells and y.
    tip: Option<(f64, f64)>,
}

/// The pointer's height where it came nearest to a cell's middle, and how near that was.
#[derive(Clone, Copy, Debug)]
struct Visit {
    y: f64,
    distance: f64,
}

impl Brush {
    /// `cell` should be some pixels wide, which bounds the number of cells.
    pub fn new(stamp: Stamp, levels: Levels, cell: f64, reach: f64) -> Self {
        Self { stamp, levels, cell, reach, cells: BTreeMap::new(), tip: None }
    }

    /// A hand slants from one cell's height to the next, so each cell goes by its middle.
    pub fn move_to(&mut self, time: f64, y: f64) {
        let at = (time / self.cell).max(0.0);
        let (from, from_y) = self.tip.replace((at, y)).unwrap_or((at, y));
        let (way, rise) = (Span { from, to: at }, Span { from: from_y, to: y });
        for cell in from.min(at) as u32..=from.max(at) as u32 {
            let middle = f64::from(cell) + 0.5;
            let share = if from == at { 1.0 } else { Span::UNIT.clamp(way.share(middle)) };
            let visit = Visit { y: rise.at(share), distance: (way.at(share) - middle).abs() };
            let known = self.cells.get(&cell).filter(|_| cell == from as u32);
            if f64::from(cell) * self.cell + SAME < self.reach
                && known.is_none_or(|known| visit.distance < known.distance)
            {
                self.cells.insert(cell, visit);
            }
        }
    }

    /// Paints on `draft`, which is played as `played`. A stroke that passes the end of what is held
    /// makes that a loop as long as the brush reaches.
    pub fn paint(&self, draft: &mut Draft, played: &Played, snap: impl Fn(f64) -> f64) {
        let x = |cells: f64| tidy(played.held_x((cells * self.cell).min(self.reach)));
        let bounds = Span { from: self.levels.rise.from, to: self.levels.dip.to };
        let mut points: Vec<Point> = Vec::new();
        // A stroke that stays in one cell sets its height as a fader would.
        let fader = self.tip.filter(|_| self.cells.len() == 1).map(|(_, y)| y);
        for (&cell, visit) in &self.cells {
            let span = Span { from: x(cell.into()), to: x(f64::from(cell) + 1.0) };
            let stamp = self.stamp.points(snap(fader.unwrap_or(visit.y)), bounds);
            let placed =
                |point: Point| Point { x: tidy(span.at(point.x)), y: tidy(point.y), ..point };
            let stamp: Vec<Point> = stamp.into_iter().map(placed).collect();
            join(&mut points, &stamp);
        }
        let Some(end) = points.last() else { return };
        let overshoot = end.x - played.held_x(played.held());
        if draft.held_end() == draft.nodes.len() - 1
            && (overshoot > SAME || (overshoot > -SAME && end.y != self.levels.rest))
        {
            // Else the last cell would be where the lane rests, which may be silence.
            draft.add_release(x(0.5) - x(0.0), self.levels.rest);
        }
        if overshoot > SAME {
            draft.loop_until(tidy(played.held_x(self.reach)));
        }
        draft.inlay(&points, played.smoothing);
    }
}

fn is_edge(point: Point) -> bool {
    matches!(point.segment, Segment::Smoothing(amount) if amount <= EDGE)
}

fn is_soft_edge(point: Point) -> bool {
    is_edge(point) && point.segment != STEP
}

/// Appends `next`, which begins where `points` end, with a jump if it begins at another value.
fn join(points: &mut Vec<Point>, next: &[Point]) {
    let [start, rest @ ..] = next else { return };
    match points.last() {
        None => points.push(*start),
        Some(last) if last.y == start.y || rest.first().is_some_and(|p| p.segment == STEP) => {}
        Some(_) => points.push(Point { x: start.x + MIN_GAP, y: start.y, segment: STEP }),
    }
    points.extend(rest);
}

impl Draft {
    pub(super) fn add_release(&mut self, duration: f64, rest: f64) {
        let last = self.nodes.len() - 1;
        self.nodes
            .extend(self.point(last).map(|end| Node::plain(Point::new(end.x + duration, rest))));
        self.mark(Marker::Stick, Some(last));
    }

    /// Holds the stick point's value until `x`, and repeats from the start.
    pub(super) fn loop_until(&mut self, x: f64) {
        let index = self.held_end();
        let Some(end) = self.point(index) else { return };
        self.push_from(index + 1, x - end.x);
        let held = Node::plain(Point { x, y: end.y, segment: STEP });
        self.nodes.insert(index + 1, Node { ties: self.nodes[index].ties, ..held });
        self.mark(Marker::Stick, Some(index + 1));
        self.mark(Marker::Loop, Some(0));
    }

    /// Puts `points` in place of the curve between their ends, and leaves the rest as it sounds.
    fn inlay(&mut self, points: &[Point], smoothing: f64) {
        let (Some(from), Some(to)) = (points.first(), points.last()) else { return };
        let (first, last) = (self.split(from.x, smoothing), self.split(to.x, smoothing));
        let Some((before, after)) = self.point(first).zip(self.point(last)) else { return };
        let mut inlaid = if first == 0 { Vec::new() } else { vec![before] };
        join(&mut inlaid, points);
        let goes_on = last < self.held_end() && to.y != after.y;
        if goes_on && self.point(last + 1).is_some_and(|next| !is_edge(next)) {
            inlaid.push(Point { x: to.x + MIN_GAP, y: after.y, segment: STEP });
        }
        self.deselect();
        let is_at_end = last == self.held_end();
        self.replace(first..last + 1, &inlaid, false);
        // So does the edge that follows the loop point, and a jump before it would be a notch.
        let start = self.marked(Marker::Loop).filter(|&start| is_at_end && start < first);
        if let Some(start) = start.filter(|&start| self.point(start + 1).is_some_and(is_soft_edge))
        {
            self.set_y(start, to.y);
        }
    }

    /// The index of the point at `x`, which is added on the curve if there is none.
    fn split(&mut self, x: f64, smoothing: f64) -> usize {
        let index = self.nodes.partition_point(|node| node.point.x < x - SAME);
        let segment =
            index.checked_sub(1).and_then(|before| self.point(before).zip(self.point(index)));
        let Some((from, to)) = segment.filter(|(_, to)| to.x > x + SAME) else {
            return index.min(self.nodes.len() - 1);
        };
        let share = (x - from.x) / (to.x - from.x);
        let part = |share: f64, smoothing: f64| match to.segment {
            Segment::Smoothing(amount) => Segment::Smoothing(amount * smoothing / share),
            Segment::Bend(bend) => Segment::Bend(bend * share),
        };
        let y = from.y + (to.y - from.y) * part(1.0, smoothing).progress(share);
        // A smoothing would fall short of the new point, and a bend of the same curve lands on it.
        let segment = match part(share, smoothing) {
            STEP => STEP,
            segment => Segment::Bend(as_bend(segment)),
        };
        let rest = Point { segment: part(1.0 - share, 1.0), ..to };
        self.nodes.iter_mut().skip(index).take(1).for_each(|node| node.point = rest);
        self.nodes.insert(index, self.node_on_curve(Point { x, y: tidy(y), segment }));
        index
    }
}
