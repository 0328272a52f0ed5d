//! A freehand stroke, and the few points that stand for it.

use std::collections::BTreeMap;

use envelope_core::{Point, Segment};

use super::draft::{MIN_GAP, STEP};
use super::segment_through;

/// How far the points' curve may stray from the stroke, in pixels: about a hand's tremor.
const TOLERANCE: f64 = 3.0;

/// A height for each pixel column that the pencil has crossed. Going back draws over it.
#[derive(Clone, Debug, Default)]
pub struct Stroke {
    columns: BTreeMap<i32, f64>,
    tip: Option<(i32, f64)>,
}

impl Stroke {
    pub fn line_to(&mut self, x: f32, y: f32) {
        let (column, y) = (x.round() as i32, f64::from(y));
        let (start, start_y) = self.tip.replace((column, y)).unwrap_or((column, y));
        for between in start.min(column) + 1..start.max(column) {
            let share = f64::from(between - start) / f64::from(column - start);
            self.columns.insert(between, start_y + (y - start_y) * share);
        }
        self.columns.insert(column, y);
    }

    /// Points joined by bends, in pixels.
    pub fn points(&self) -> Vec<Point> {
        let samples: Vec<[f64; 2]> =
            self.columns.iter().map(|(&column, &y)| [f64::from(column), y]).collect();
        let mut points = Vec::from_iter(samples.first().map(|&[x, y]| Point::bent(x, y, 0.0)));
        let mut pending = vec![samples.as_slice()];
        while let Some(part) = pending.pop() {
            let [_, .., [x, y]] = *part else { continue };
            match fit(part) {
                Ok(segment) => points.push(Point { x, y, segment }),
                Err(corner) => {
                    pending.extend([part.get(corner..), part.get(..=corner)].into_iter().flatten());
                }
            }
        }
        points
    }
}

/// Of points that a grid has brought to one time, keeps the first and a jump to the last.
pub fn merge_coincident(points: &[Point]) -> Vec<Point> {
    let merged = points.chunk_by(|a, b| a.x == b.x).flat_map(|group| {
        let jump = group.first().zip(group.last()).filter(|(first, last)| first.y != last.y);
        let jump = jump.map(|(_, last)| Point { x: last.x + MIN_GAP, y: last.y, segment: STEP });
        group.first().copied().into_iter().chain(jump)
    });
    merged.collect()
}

/// The one segment that follows `samples`, or else the inner sample at which to split them.
fn fit(samples: &[[f64; 2]]) -> Result<Segment, usize> {
    let line = Segment::Bend(0.0);
    let (corner, distance) = furthest(samples, line);
    let (Some([_, from]), Some([_, middle]), Some([_, to])) =
        (samples.first(), samples.get(samples.len() / 2), samples.last())
    else {
        return Ok(line);
    };
    if distance <= TOLERANCE {
        return Ok(line);
    }
    let progress = (middle - from) / (to - from);
    // A sharper bend than these would round off a corner that was meant.
    let bend = (0.02..0.98).contains(&progress).then(|| segment_through(line, progress));
    bend.filter(|&bend| furthest(samples, bend).1 <= TOLERANCE).ok_or(corner)
}

/// The inner sample that is furthest from `segment`, measured across the curve.
fn furthest(samples: &[[f64; 2]], segment: Segment) -> (usize, f64) {
    let [[x0, y0], ref inner @ .., [x1, y1]] = *samples else { return (0, 0.0) };
    let curve = |x: f64| y0 + (y1 - y0) * segment.progress((x - x0) / (x1 - x0));
    let distance = |&[x, y]: &[f64; 2]| {
        let slope = curve(x + 0.5) - curve(x - 0.5);
        (y - curve(x)).abs() / slope.hypot(1.0)
    };
    (1..).zip(inner.iter().map(distance)).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, 0.0))
}
