//! An envelope opened for editing.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use envelope_core::{Envelope, Point, Segment, Tie};
use stickpoint_sound::MAX_POINTS;

use super::Span;
use super::ties::{TieBits, bits};

/// How close in x an edit brings two points: far less than a sample.
pub(super) const MIN_GAP: f64 = 1e-6;

pub(super) const STEP: Segment = Segment::Smoothing(0.0);

/// Drops the noise that arithmetic leaves in the last digits, which copied text would show.
pub(super) fn tidy(value: f64) -> f64 {
    if value.abs() < 1e3 { (value * 1e12).round() / 1e12 + 0.0 } else { value }
}

/// Indices of points.
pub type Selection = BTreeSet<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Stick,
    Loop,
}

/// A point that carries its roles, so that they follow it when others come and go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub point: Point,
    pub is_selected: bool,
    pub marker: Option<Marker>,
    pub ties: TieBits,
}

impl Node {
    pub fn plain(point: Point) -> Self {
        Self { point, is_selected: false, marker: None, ties: 0 }
    }
}

/// Never empty. Unlike an [`Envelope`], it may break the other rules until [`Self::finish`].
#[derive(Clone, Debug)]
pub struct Draft {
    pub(super) nodes: Vec<Node>,
    /// It takes this one's switches.
    pub(super) like: Envelope,
    /// The nodes say which points each has, so its `first` and `last` do not count.
    pub(super) ties: Vec<Tie>,
}

impl Draft {
    pub fn new(envelope: &Envelope, selection: &Selection) -> Self {
        let node = |(index, &point): (usize, &Point)| Node {
            point,
            is_selected: selection.contains(&index),
            marker: match Some(index) {
                at if at == envelope.stick() => Some(Marker::Stick),
                at if at == envelope.loop_point() => Some(Marker::Loop),
                _ => None,
            },
            ties: bits(envelope.ties(), |tie| (tie.first..=tie.last).contains(&index)),
        };
        Self {
            nodes: envelope.points().iter().enumerate().map(node).collect(),
            like: envelope.clone(),
            ties: envelope.ties().to_vec(),
        }
    }

    /// What `edit` makes of `envelope`, or that itself if the result cannot be played.
    pub fn edited(envelope: &Envelope, edit: impl FnOnce(&mut Self)) -> Envelope {
        let mut draft = Self::new(envelope, &Selection::new());
        edit(&mut draft);
        draft.finish().map_or_else(|_| envelope.clone(), |(edited, _)| edited)
    }

    pub fn finish(&self) -> Result<(Envelope, Selection), String> {
        if self.nodes.len() > MAX_POINTS {
            return Err(format!("A lane holds at most {MAX_POINTS} points."));
        }
        let ties = self.finished_ties();
        if ties.len() > Tie::MAX_COUNT {
            return Err(format!("A lane holds at most {} ties to macros.", Tie::MAX_COUNT));
        }
        // Rounding can merge points that were a hair apart.
        let mut earliest = f64::MIN;
        let points = self.nodes.iter().map(|node| {
            let x = node.point.x.max(earliest);
            earliest = x.next_up();
            Point { x, ..node.point }
        });
        let stick = self.marked(Marker::Stick);
        let loop_point = self.marked(Marker::Loop).filter(|&index| Some(index) < stick);
        let envelope = Envelope::new(points)
            .and_then(|envelope| envelope.with_stick(stick)?.with_loop(loop_point)?.with_ties(ties))
            .map_err(|error| format!("That cannot be drawn: {error}."))?
            .with_switches_of(&self.like);
        let selected = self.nodes.iter().enumerate().filter(|(_, node)| node.is_selected);
        Ok((envelope, selected.map(|(index, _)| index).collect()))
    }

    pub fn point(&self, index: usize) -> Option<Point> {
        self.nodes.get(index).map(|node| node.point)
    }

    /// 0 to 1, widened to hold every point.
    pub fn height(&self) -> Span {
        self.nodes.iter().fold(Span::UNIT, |span, node| span.including(node.point.y))
    }

    /// Adds a point and selects it alone. It curves like the segment that it splits.
    pub fn insert(&mut self, x: f64, y: f64) {
        let index = self.nodes.partition_point(|node| node.point.x <= x).max(1);
        let (before, after) = (self.point(index - 1), self.point(index));
        let earliest = before.map_or(x, |point| point.x + MIN_GAP);
        let latest = after.map_or(f64::MAX, |point| point.x - MIN_GAP);
        if earliest <= latest {
            let segment = after.or(before).map(|point| point.segment).unwrap_or_default();
            self.deselect();
            let (x, y) = (tidy(x.clamp(earliest, latest)), tidy(y));
            let node = self.node_on_curve(Point { x, y, segment });
            self.nodes.insert(index, Node { is_selected: true, ..node });
        }
    }

    /// Removes the selected points, but never the last one left.
    pub fn delete(&mut self) {
        if self.nodes.iter().all(|node| node.is_selected) {
            self.nodes.truncate(1);
            self.deselect();
        }
        self.nodes.retain(|node| !node.is_selected);
    }

    /// Moves the selection as far as its neighbours allow, and with `pushes` all that follows it.
    ///
    /// The first point is where time starts, so it keeps its x.
    pub fn shift(&mut self, dx: f64, pushes: bool) {
        let mut is_pushed = false;
        let moving = self.nodes.iter().enumerate().map(|(index, node)| {
            is_pushed = index > 0 && (node.is_selected || (pushes && is_pushed));
            is_pushed
        });
        let moving: Vec<bool> = moving.collect();
        let mut dx = dx;
        for ([before, after], moves) in self.nodes.array_windows().zip(moving.array_windows()) {
            let room = (after.point.x - before.point.x - MIN_GAP).max(0.0);
            match moves {
                [true, false] => dx = dx.min(room),
                [false, true] => dx = dx.max(-room),
                _ => {}
            }
        }
        for (node, _) in self.nodes.iter_mut().zip(moving).filter(|(_, moves)| *moves) {
            node.point.x = tidy(node.point.x + dx);
        }
    }

    /// Changes the y of each selected point.
    pub fn map_y(&mut self, change: impl Fn(f64) -> f64) {
        self.selected().for_each(|point| point.y = tidy(change(point.y)));
    }

    /// Changes every point.
    pub fn map_points(&mut self, change: impl Fn(&mut Point)) {
        self.map_reaches(true, |y| {
            let mut probe = Point::new(0.0, y);
            change(&mut probe);
            probe.y
        });
        self.nodes.iter_mut().for_each(|node| change(&mut node.point));
    }

    pub fn set_y(&mut self, index: usize, y: f64) {
        if let Some(node) = self.nodes.get_mut(index) {
            node.point.y = tidy(y);
        }
    }

    /// Changes the segment that leads to each selected point.
    pub fn map_segments(&mut self, change: impl Fn(Segment) -> Segment) {
        self.selected().for_each(|point| point.segment = change(point.segment));
    }

    /// Puts a marker on a point, or removes it. A loop needs a stick point after it, and gets the
    /// last point if it has none.
    pub fn mark(&mut self, marker: Marker, index: Option<usize>) {
        let last = self.nodes.len() - 1;
        if marker == Marker::Loop && index.is_some() && self.marked(Marker::Stick) <= index {
            if index >= Some(last) {
                return;
            }
            self.mark(Marker::Stick, Some(last));
        }
        for (at, node) in self.nodes.iter_mut().enumerate() {
            if Some(at) == index {
                node.marker = Some(marker);
            } else if node.marker == Some(marker) {
                node.marker = None;
            }
        }
    }

    pub fn marked(&self, marker: Marker) -> Option<usize> {
        self.nodes.iter().position(|node| node.marker == Some(marker))
    }

    pub fn deselect(&mut self) {
        self.nodes.iter_mut().for_each(|node| node.is_selected = false);
    }

    /// The stick point, or else the last.
    pub(super) fn held_end(&self) -> usize {
        self.marked(Marker::Stick).unwrap_or(self.nodes.len() - 1)
    }

    /// Moves the point at `first` and all after it.
    pub(super) fn push_from(&mut self, first: usize, dx: f64) {
        self.nodes.iter_mut().skip(first).for_each(|node| node.point.x = tidy(node.point.x + dx));
    }

    /// From the first selected point to the last, or all points if none is selected.
    pub(super) fn range(&self) -> RangeInclusive<usize> {
        let first = self.nodes.iter().position(|node| node.is_selected);
        let last = self.nodes.iter().rposition(|node| node.is_selected);
        first.unwrap_or(0)..=last.unwrap_or(self.nodes.len() - 1)
    }

    fn selected(&mut self) -> impl Iterator<Item = &mut Point> {
        self.nodes.iter_mut().filter(|node| node.is_selected).map(|node| &mut node.point)
    }
}
