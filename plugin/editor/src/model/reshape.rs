//! Edits of a stretch of points: from the first selected to the last, or all if none is selected.

use std::ops::Range;

use envelope_core::{Envelope, Point, Segment};

use super::draft::{MIN_GAP, Node, STEP, tidy};
use super::played::as_bend;
use super::{Draft, Marker, Span};

/// An edge of the selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    Top,
    Bottom,
}

impl Draft {
    /// The stretch's extent in x and in y.
    pub fn bounds(&self) -> (Span, Span) {
        let points = || self.stretch_nodes().iter().map(|node| node.point);
        (Span::around(points().map(|point| point.x)), Span::around(points().map(|point| point.y)))
    }

    /// Moves one edge to `to`, while the opposite edge stays.
    pub fn stretch(&mut self, side: Side, to: f64, pushes: bool) {
        let (first, last) = self.range().into_inner();
        let (x, y) = self.bounds();
        let least = MIN_GAP * (last - first) as f64;
        let stretched = match side {
            Side::Top => return self.map_y(|value| Span { to, ..y }.at(y.share(value))),
            Side::Bottom => return self.map_y(|value| Span { from: to, ..y }.at(y.share(value))),
            Side::Left => {
                let before = first.checked_sub(1).and_then(|index| self.point(index));
                let Some(before) = before else { return };
                Span { from: to.min(x.to - least).max(before.x + MIN_GAP), ..x }
            }
            Side::Right => {
                let after = self.point(last + 1).filter(|_| !pushes);
                let latest = after.map_or(f64::MAX, |point| point.x - MIN_GAP);
                Span { to: to.max(x.from + least).min(latest), ..x }
            }
        };
        for (index, node) in self.nodes.iter_mut().enumerate().skip(first) {
            if index <= last {
                node.point.x = tidy(stretched.at(x.share(node.point.x)));
            } else if pushes {
                node.point.x = tidy(node.point.x + stretched.to - x.to);
            }
        }
    }

    /// Repeats the stretch after itself. One point alone stands for the segment that leads to it.
    pub fn duplicate(&mut self) {
        let (first, last) = self.range().into_inner();
        let first = first.min(last.saturating_sub(1));
        let points: Vec<Point> = (first..=last).filter_map(|index| self.point(index)).collect();
        self.insert_after(&points);
    }

    /// Plays `points` after the stretch, pushes the rest back, and selects them.
    pub fn insert_after(&mut self, points: &[Point]) {
        let last = *self.range().end();
        let (Some(joint), [start, rest @ ..]) = (self.point(last), points) else { return };
        let Some(end) = rest.last() else { return };
        let jump = (start.y != joint.y && rest.first().is_some_and(|next| next.segment != STEP))
            .then_some(Point { x: joint.x + MIN_GAP, y: start.y, segment: STEP });
        let moved =
            rest.iter().map(|point| Point { x: tidy(point.x - start.x + joint.x), ..*point });
        let added: Vec<Node> = jump.into_iter().chain(moved).map(Node::selected).collect();
        for (index, node) in self.nodes.iter_mut().enumerate() {
            node.is_selected = index == last;
            if index > last {
                node.point.x = tidy(node.point.x + end.x - start.x);
            }
        }
        let new_last = last + added.len();
        self.nodes.splice(last + 1..last + 1, added);
        // What is added before the release belongs to the held part.
        if self.marked(Marker::Stick) == Some(last) {
            self.mark(Marker::Stick, Some(new_last));
        }
    }

    /// Plays the stretch backwards. A smoothing has no mirror image, so it becomes a bend.
    pub fn reverse(&mut self) {
        let (first, last) = self.range().into_inner();
        let (span, _) = self.bounds();
        let nodes = self.stretch_nodes();
        let (Some(start), Some(end)) = (nodes.first(), nodes.last()) else { return };
        let mut points = vec![Point { y: end.point.y, ..start.point }];
        for (offset, [from, to]) in nodes.array_windows().enumerate().rev() {
            let (from, to) = (from.point, to.point);
            let x = tidy(span.from + (span.to - from.x));
            match to.segment {
                // Backwards, the jump comes at the segment's end, where the next step can make it.
                STEP if from.y == to.y || (offset > 0 && from.segment == STEP) => {
                    points.push(Point { x, ..to });
                }
                STEP => {
                    points.extend([Point { x: x - MIN_GAP, ..to }, Point { x, y: from.y, ..to }]);
                }
                Segment::Smoothing(f64::INFINITY) => points.push(Point { x, y: from.y, ..to }),
                segment => points.push(Point::bent(x, from.y, 0.0 - as_bend(segment))),
            }
        }
        self.replace(first..last + 1, &points, start.is_selected);
    }

    /// Turns the stretch upside down within the lane.
    pub fn flip(&mut self) {
        let (height, range) = (self.height(), self.range());
        for node in self.nodes.get_mut(range).into_iter().flatten() {
            node.point.y = tidy(height.from + height.to - node.point.y);
        }
    }

    /// Scales the whole lane so that it runs from 0 to 1.
    pub fn normalize(&mut self) {
        let height = Span::around(self.nodes.iter().map(|node| node.point.y));
        for Node { point, .. } in &mut self.nodes {
            let is_flat = height.length() == 0.0;
            point.y = if is_flat { Span::UNIT.clamp(point.y) } else { height.share(point.y) };
        }
    }

    /// Puts `points` in place of whatever lies between the first and the last of them.
    pub fn overdraw(&mut self, points: &[Point]) {
        let (Some(first), Some(last)) = (points.first(), points.last()) else { return };
        let start = self.nodes.partition_point(|node| node.point.x < first.x - MIN_GAP);
        let end = self.nodes.partition_point(|node| node.point.x <= last.x + MIN_GAP);
        self.deselect();
        self.replace(start..end.max(start), points, false);
    }

    /// The stretch as an envelope of its own.
    pub fn excerpt(&self) -> Option<Envelope> {
        Self { nodes: self.stretch_nodes().to_vec(), like: self.like.clone() }
            .finish()
            .ok()
            .map(|(envelope, _)| envelope)
    }

    /// Markers on the points that go move to the nearest of those that come.
    pub(super) fn replace(&mut self, range: Range<usize>, points: &[Point], is_selected: bool) {
        let node = |&point: &Point| Node { point, is_selected, marker: None };
        let start = range.start;
        let gone: Vec<Node> = self.nodes.splice(range, points.iter().map(node)).collect();
        for old in gone.iter().filter(|node| node.marker.is_some()) {
            let distance = |node: &Node| (node.point.x - old.point.x).abs();
            let new = self.nodes.iter_mut().skip(start).take(points.len());
            if let Some(nearest) = new.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                nearest.marker = old.marker;
            }
        }
    }

    fn stretch_nodes(&self) -> &[Node] {
        self.nodes.get(self.range()).unwrap_or_default()
    }
}
