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
        let copy = |node: &Node| Node { marker: None, ..*node };
        let nodes = self.nodes.get(first..=last).unwrap_or_default();
        self.insert_nodes(&Vec::from_iter(nodes.iter().map(copy)));
    }

    /// Plays `points` after the stretch, pushes the rest back, and selects them.
    pub fn insert_after(&mut self, points: &[Point]) {
        let last = *self.range().end();
        let ties = self.nodes.iter().skip(last).take(2).fold(!0, |ties, node| ties & node.ties);
        let node = |&point: &Point| Node { ties, ..Node::plain(point) };
        self.insert_nodes(&Vec::from_iter(points.iter().map(node)));
    }

    fn insert_nodes(&mut self, nodes: &[Node]) {
        let last = *self.range().end();
        let (Some(joint), [first, rest @ ..]) = (self.point(last), nodes) else { return };
        let (Some(next), Some(&Node { point: end, .. })) = (rest.first(), rest.last()) else {
            return;
        };
        let start = first.point;
        let jump = (start.y != joint.y && next.point.segment != STEP).then(|| Node {
            ties: self.mixed_ties(first, next),
            ..Node::plain(Point { x: joint.x + MIN_GAP, y: start.y, segment: STEP })
        });
        let moved = rest.iter().map(|&node| Node {
            point: Point { x: tidy(node.point.x - start.x + joint.x), ..node.point },
            ..node
        });
        let added = jump.into_iter().chain(moved).map(|node| Node { is_selected: true, ..node });
        let added: Vec<Node> = added.collect();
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
        let mut ties = vec![self.mixed_ties(end, start)];
        let mut points = vec![Point { y: end.point.y, ..start.point }];
        for (offset, [from, to]) in nodes.array_windows().enumerate().rev() {
            let mirrored = self.mixed_ties(from, to);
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
            ties.resize(points.len(), mirrored);
        }
        self.replace(first..last + 1, &points, start.is_selected);
        self.nodes.iter_mut().skip(first).zip(ties).for_each(|(node, ties)| node.ties = ties);
    }

    /// Turns the stretch upside down within the lane.
    pub fn flip(&mut self) {
        let (height, range) = (self.height(), self.range());
        self.map_reaches(false, |y| -y);
        for node in self.nodes.get_mut(range).into_iter().flatten() {
            node.point.y = tidy(height.from + height.to - node.point.y);
        }
    }

    /// Scales the whole lane so that it runs from 0 to 1.
    pub fn normalize(&mut self) {
        let height = Span::around(self.nodes.iter().map(|node| node.point.y));
        let is_flat = height.length() == 0.0;
        self.map_points(|point| {
            point.y = if is_flat { Span::UNIT.clamp(point.y) } else { height.share(point.y) };
        });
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
        Self {
            nodes: self.stretch_nodes().to_vec(),
            like: self.like.clone(),
            ties: self.ties.clone(),
        }
        .finish()
        .ok()
        .map(|(envelope, _)| envelope)
    }

    /// Markers and tied levels of the points that go move to the nearest of those that come.
    pub(super) fn replace(&mut self, range: Range<usize>, points: &[Point], is_selected: bool) {
        let node = |&point: &Point| Node { is_selected, ..self.node_on_curve(point) };
        let (start, new, levels) =
            (range.start, Vec::from_iter(points.iter().map(node)), !self.time_bits());
        let gone: Vec<Node> = self.nodes.splice(range, new).collect();
        let new = &mut self.nodes[start..start + points.len()];
        for old in gone.iter().filter(|node| node.marker.is_some() || node.ties & levels != 0) {
            let distance = |node: &Node| (node.point.x - old.point.x).abs();
            if let Some(nearest) = new.iter_mut().min_by(|a, b| distance(a).total_cmp(&distance(b)))
            {
                nearest.marker = old.marker.or(nearest.marker);
                nearest.ties |= old.ties & levels;
            }
        }
    }

    fn stretch_nodes(&self) -> &[Node] {
        self.nodes.get(self.range()).unwrap_or_default()
    }
}
