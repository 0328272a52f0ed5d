//! The `.vitallfo` files of the Vital synthesizer.

use std::f64::consts::PI;

use envelope_core::{Envelope, Point, Segment};
use serde_json::Value;
use stickpoint_sound::{MAX_POINTS, too_many_points};

/// What separates the two points of a jump, whose `x` is the same in Vital. It is far less than a
/// sample, even when the envelope is stretched.
const JUMP_WIDTH: f64 = 1e-9;

/// How far bends may miss an eased segment where they are checked, as a share of its height.
const TOLERANCE: f64 = 0.003;

/// A piece of an eased segment is halved at most this often.
const MAX_SPLITS: u32 = 10;

pub fn read(lfo: &Value) -> Result<Envelope, String> {
    let count = lfo.get("num_points").and_then(Value::as_f64);
    let count = count.filter(|count| *count >= 1.0 && count.fract() == 0.0);
    let count = count.ok_or("\"num_points\" must be a whole number from 1")? as usize;
    if count > MAX_POINTS {
        return Err(too_many_points());
    }
    let coordinates = numbers(lfo, "points", count, 2)?;
    let powers = numbers(lfo, "powers", count, 1)?;
    let is_smooth = match lfo.get("smooth") {
        None | Some(Value::Null) => false,
        Some(smooth) => smooth.as_bool().ok_or("\"smooth\" must be true or false")?,
    };
    let mut points: Vec<Point> = Vec::new();
    for (index, pair) in coordinates.chunks_exact(2).enumerate() {
        let power = index.checked_sub(1).map_or(0.0, |before| powers[before]);
        let to = Point::bent(pair[0], 1.0 - pair[1], power);
        check(to, points.last()).map_err(|cause| format!("point {}: {cause}", index + 1))?;
        match points.last().copied() {
            Some(from) if from.x == to.x && from.y == to.y => {}
            Some(from) if from.x == to.x => points.push(Point::smoothed(to.x, to.y, 0.0)),
            Some(from) if is_smooth && from.y != to.y => {
                Eased { from, to }.approximate(0.0, 1.0, 0, &mut points);
            }
            _ => points.push(to),
        }
        if points.len() > MAX_POINTS {
            return Err(format!("with \"smooth\" drawn as bends, {}", too_many_points()));
        }
    }
    separate(&mut points);
    Envelope::new(points).map_err(|error| error.to_string())
}

fn numbers(lfo: &Value, key: &str, count: usize, each: usize) -> Result<Vec<f64>, String> {
    let numbers: Option<Vec<f64>> = lfo
        .get(key)
        .and_then(Value::as_array)
        .and_then(|list| list.iter().map(Value::as_f64).collect());
    let numbers = numbers.ok_or_else(|| format!("\"{key}\" must be a list of numbers"))?;
    let (found, needed) = (numbers.len(), count * each);
    if found != needed {
        return Err(format!(
            "\"{key}\" has {found} numbers, but \"num_points\" is {count}, which needs {needed}"
        ));
    }
    Ok(numbers)
}

fn check(Point { x, y, segment }: Point, before: Option<&Point>) -> Result<(), String> {
    // Vital computes in single precision.
    let range = -1e-5..=1.0 + 1e-5;
    match (before, segment) {
        _ if !range.contains(&x) || !range.contains(&y) => {
            Err("x and y must lie between 0 and 1".to_owned())
        }
        (Some(before), _) if x < before.x => {
            Err(format!("x is {x}, which is less than the {} before it", before.x))
        }
        (_, Segment::Bend(power)) if power.abs() > Segment::MAX_BEND => Err(format!(
            "the power before it is {power}, but must be within ±{}",
            Segment::MAX_BEND
        )),
        _ => Ok(()),
    }
}

/// Moves apart the points that share an `x`, without changing the envelope's length.
fn separate(points: &mut [Point]) {
    let (Some(first), Some(last)) = (points.first(), points.last()) else { return };
    let (mut earliest, mut latest) = (first.x, last.x);
    for point in points.iter_mut() {
        point.x = point.x.max(earliest);
        earliest = point.x + JUMP_WIDTH;
    }
    for point in points.iter_mut().rev() {
        point.x = point.x.min(latest);
        latest = point.x - JUMP_WIDTH;
    }
}

/// A bent segment whose fraction is first eased by a half cosine.
struct Eased {
    from: Point,
    to: Point,
}

impl Eased {
    fn progress(&self, fraction: f64) -> f64 {
        self.to.segment.progress(0.5 - 0.5 * (PI * fraction).cos())
    }

    /// Appends bends that follow the curve from the fraction `start` to `end`.
    fn approximate(&self, start: f64, end: f64, splits: u32, points: &mut Vec<Point>) {
        let middle = start.midpoint(end);
        let [low, half, high] = [start, middle, end].map(|fraction| self.progress(fraction));
        // The one bend that also passes through the middle; rounding can make that 0 / 0.
        let bend = 2.0 * ((high - half) / (half - low)).ln();
        let bend = if bend.abs() <= Segment::MAX_BEND { bend } else { 0.0 };
        let fits = (1..64).map(|step| f64::from(step) / 64.0).all(|share| {
            let drawn = low + (high - low) * Segment::Bend(bend).progress(share);
            (drawn - self.progress(start + (end - start) * share)).abs() <= TOLERANCE
        });
        let Self { from, to } = self;
        if !fits && splits < MAX_SPLITS {
            self.approximate(start, middle, splits + 1, points);
            self.approximate(middle, end, splits + 1, points);
        } else if end == 1.0 {
            points.push(Point::bent(to.x, to.y, bend));
        } else {
            let (x, y) = (from.x + (to.x - from.x) * end, from.y + (to.y - from.y) * high);
            points.push(Point::bent(x, y, bend));
        }
    }
}
