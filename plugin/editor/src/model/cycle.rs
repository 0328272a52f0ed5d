//! A lane as a whole: how long it is, and its loop as an oscillator with a depth and a fade-in.

use envelope_core::{Point, Segment};
use stickpoint_sound::MAX_POINTS;

use super::draft::{MIN_GAP, Node, STEP, tidy};
use super::{Draft, Marker, Scale, Span};

/// How a loop's values spread, in y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LoopDepth {
    /// Where the loop would stay at a depth of nothing.
    pub pivot: f64,
    pub furthest: f64,
}

impl Draft {
    /// Makes the loop, or else the whole lane, `factor` times as long. A fade-in keeps its time.
    pub fn lengthen(&mut self, factor: f64, scale: Scale) {
        let Some((start, stick)) = self.loop_ends() else {
            return self.scale_time(0, self.nodes.len() - 1, factor);
        };
        let passes = self.fade(scale);
        self.scale_time(start, stick, factor);
        if let Some(passes) = passes {
            self.set_fade(((passes as f64 / factor).round() as usize).max(1), scale);
        }
    }

    /// A tremolo dips from its loudest, a vibrato swings about the note, and others about their
    /// middle.
    pub fn depth(&self, scale: Scale) -> Option<LoopDepth> {
        let height = Span::around(self.pass()?.iter().map(|node| node.point.y));
        let pivot = match scale {
            Scale::Gain(range) if range.ends[1] < range.ends[0] => height.from,
            Scale::Gain(_) => height.to,
            Scale::Semitones(_) | Scale::Ratio(_) => height.clamp(scale.y_at_level(0.0)),
            Scale::Hertz(_) | Scale::Other(_) | Scale::Plain => height.at(0.5),
        };
        let furthest = if height.share(pivot) > 0.501 { height.from } else { height.to };
        Some(LoopDepth { pivot, furthest })
    }

    /// Deepens or flattens the loop and its fade-in until it swings to `furthest`.
    pub fn set_depth(&mut self, furthest: f64, scale: Scale) {
        let (Some((start, stick)), Some(depth)) = (self.loop_ends(), self.depth(scale)) else {
            return;
        };
        let start = if self.fade(scale).is_some() { 0 } else { start };
        let before = Span { from: depth.pivot, to: depth.furthest };
        for Node { point, .. } in self.nodes.get_mut(start..=stick).into_iter().flatten() {
            point.y = tidy(Span { to: furthest, ..before }.at(before.share(point.y)));
        }
    }

    /// How many passes fade in, if what comes before the loop is timed as a fade-in is.
    pub fn fade(&self, scale: Scale) -> Option<usize> {
        let (lead_in, pass) = (self.nodes.get(..=self.marked(Marker::Loop)?)?, self.pass()?);
        let passes = (extent(lead_in) / extent(pass)).round() as usize;
        if passes == 0 || passes.saturating_mul(pass.len() - 1) >= lead_in.len() {
            return None;
        }
        let fade = self.faded(passes, scale)?;
        let is_alike = |(node, point): (&Node, &Point)| {
            (node.point.x - point.x).abs() < extent(pass) * 1e-3 + 8.0 * MIN_GAP
        };
        let is_from_rest = (lead_in.first()?.point.y - fade.first()?.y).abs() < 1e-6;
        (is_from_rest && fade.len() == lead_in.len() && lead_in.iter().zip(&fade).all(is_alike))
            .then_some(passes)
    }

    /// Replaces what comes before the loop by so many passes that grow from nothing.
    pub fn set_fade(&mut self, passes: usize, scale: Scale) {
        let (Some(start), Some(fade)) = (self.marked(Marker::Loop), self.faded(passes, scale))
        else {
            return;
        };
        let Some((old, new)) = self.point(start).zip(fade.last()) else { return };
        self.push_from(start + 1, new.x - old.x);
        let (loop_point, ties) = (fade.len() - 1, self.nodes[start].ties);
        self.nodes.splice(..=start, fade.into_iter().map(Node::plain));
        self.nodes[loop_point].ties = ties & !self.time_bits();
        self.mark(Marker::Loop, Some(loop_point));
    }

    /// From the first point to the loop point, for a fade-in of `passes`.
    fn faded(&self, passes: usize, scale: Scale) -> Option<Vec<Point>> {
        let (pass, origin, pivot) = (self.pass()?, self.point(0)?.x, self.depth(scale)?.pivot);
        let [Node { point: start, .. }, rest @ ..] = pass else { return None };
        let jumps = self.like.loop_jumps()
            && start.y != rest.last()?.point.y
            && rest.first()?.point.segment != STEP;
        // One too many is enough for the lane to be refused.
        let passes = passes.min(MAX_POINTS / rest.len() + 1);
        let length = extent(pass);
        let at = |time: f64, y: f64, segment: Segment| {
            let grown = if passes == 0 { 1.0 } else { time / (length * passes as f64) };
            Point { x: tidy(origin + time), y: tidy(pivot + (y - pivot) * grown), segment }
        };
        let mut points = vec![at(0.0, start.y, self.point(0)?.segment)];
        for begin in (0..passes).map(|count| count as f64 * length) {
            let copy =
                |Node { point, .. }: &Node| at(begin + point.x - start.x, point.y, point.segment);
            points.extend(rest.iter().map(copy));
            if jumps {
                points.last_mut()?.x -= MIN_GAP;
                points.push(at(begin + length, start.y, STEP));
            }
        }
        Some(points)
    }

    fn loop_ends(&self) -> Option<(usize, usize)> {
        self.marked(Marker::Loop).zip(self.marked(Marker::Stick)).filter(|(from, to)| from < to)
    }

    fn pass(&self) -> Option<&[Node]> {
        self.loop_ends().and_then(|(start, stick)| self.nodes.get(start..=stick))
    }

    /// Stretches the points from `first` to `last`, and takes the later ones along.
    pub fn scale_time(&mut self, first: usize, last: usize, factor: f64) {
        let Some((from, to)) = self.point(first).zip(self.point(last)) else { return };
        self.push_from(last + 1, (to.x - from.x) * (factor - 1.0));
        for Node { point, .. } in self.nodes.get_mut(first..=last).into_iter().flatten() {
            point.x = tidy(from.x + (point.x - from.x) * factor);
        }
    }
}

fn extent(nodes: &[Node]) -> f64 {
    nodes.first().zip(nodes.last()).map_or(0.0, |(first, last)| last.point.x - first.point.x)
}
