//! The `.vitallfo` files of the Vital synthesizer.

use envelope_core::{Point, Segment};
use serde_json::Value;

use crate::import::entry::{Entry, Origin};
use crate::import::outline::{Outline, half_cosine};
use crate::import::thin::{MAX_READ_POINTS, too_many};

pub fn read(lfo: &Value, name: &str) -> Entry {
    let envelope = draw(lfo, 1).and_then(|outline| outline.finish(None, None));
    Entry { origin: Origin::Cycle, ..Entry::new(name, envelope) }
}

/// Draws the LFO's cycle `cycles` times. Each is 1 long.
pub fn draw(lfo: &Value, cycles: u8) -> Result<Outline, String> {
    let count = lfo.get("num_points").and_then(Value::as_f64);
    let count = count.filter(|count| *count >= 1.0 && count.fract() == 0.0);
    let count = count.ok_or("\"num_points\" must be a whole number from 1")? as usize;
    if count > MAX_READ_POINTS {
        return Err(too_many(MAX_READ_POINTS));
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
        points.push(to);
    }
    let mut outline = Outline::new(points[0].x, points[0].y);
    for cycle in 0..cycles {
        for &Point { x, y, segment } in &points {
            let x = x + f64::from(cycle);
            match is_smooth && y != outline.end().y {
                true => outline.curve_to(x, y, |fraction| segment.progress(half_cosine(fraction))),
                false => outline.segment_to(x, y, segment),
            }
        }
    }
    Ok(outline)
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
