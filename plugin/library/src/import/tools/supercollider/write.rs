//! Writes an envelope as an `Env` with the same curve.

use std::f64::consts::LN_10;

use envelope_core::{DEFAULT_PREEMPT_DURATION, Envelope, Segment};

use crate::import::outline::JUMP_WIDTH;

/// The curve of a segment with smoothing 1, which covers all but -48 dB of its way.
const CURVE_AT_SMOOTHING_1: f64 = -2.4 * LN_10;

/// From the last point, an envelope settles by 60 dB in the preempt duration.
const SETTLING_CURVE: f64 = -3.0 * LN_10;

pub fn write(envelope: &Envelope) -> String {
    let points = envelope.points();
    let mut level = points[0].y;
    let mut nodes = Vec::new();
    for (index, pair) in points.windows(2).enumerate() {
        if envelope.loop_jumps() && envelope.loop_point() == Some(index) {
            nodes.push((level, 0.0, Some(0.0)));
        }
        let (time, to) = (pair[1].x - pair[0].x, pair[1]);
        let curve = match to.segment {
            Segment::Bend(bend) => Some(bend),
            Segment::Smoothing(smoothing) => {
                Some(CURVE_AT_SMOOTHING_1 / smoothing).filter(|curve| *curve > -1e6)
            }
        };
        // An `Env` reaches each level. What smoothing 1 leaves is too little to spoil round numbers.
        level = match to.segment {
            Segment::Smoothing(smoothing) if smoothing > 1.0 => {
                level + (to.y - level) * to.segment.progress(1.0)
            }
            _ => to.y,
        };
        nodes.push((level, if time < 2.0 * JUMP_WIDTH { 0.0 } else { time }, curve));
    }
    let last = envelope.last();
    if level != last.y && last.segment != Segment::Smoothing(f64::INFINITY) || nodes.is_empty() {
        nodes.push((last.y, DEFAULT_PREEMPT_DURATION, Some(SETTLING_CURVE)));
    }

    let list = |items: Vec<String>| format!("[{}]", items.join(", "));
    let levels = [points[0].y].into_iter().chain(nodes.iter().map(|node| node.0));
    let mut arguments = vec![
        list(levels.map(number).collect()),
        list(nodes.iter().map(|node| number(node.1)).collect()),
        list(nodes.iter().map(|node| node.2.map_or("\\step".to_owned(), number)).collect()),
    ];
    let added = usize::from(envelope.loop_jumps() && envelope.loop_point().is_some());
    arguments.extend(envelope.stick().map(|stick| (stick + added).to_string()));
    arguments.extend(envelope.loop_point().map(|node| node.to_string()));
    if points[0].x != 0.0 {
        arguments.push(format!("offset: {}", number(points[0].x)));
    }
    format!("Env({})", arguments.join(", "))
}

/// With the 7 digits that the server has, and a few more. A large whole number would overflow there.
fn number(value: f64) -> String {
    let rounded = format!("{value:.9e}").parse().unwrap_or(value) + 0.0;
    match rounded == 0.0 || (1e-9..1e9).contains(&rounded.abs()) {
        true => rounded.to_string(),
        false => format!("{rounded:e}"),
    }
}
