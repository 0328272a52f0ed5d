//! The `.12pat` files of GATE-12 and FILT-R: a pattern a line, as `x y tension type` for each point.

use envelope_core::Envelope;
use stickpoint_sound::Lane;

use super::Found;
use crate::import::entry::{Entry, Origin};
use crate::import::number::plain;
use crate::import::outline::{Outline, blend, half_cosine};
use crate::import::thin::{MAX_READ_POINTS, too_many};
use crate::text::quoted;

/// FILT-R has as many again, for the resonance.
const PATTERNS: usize = 12;

/// A point, and the segment that leaves it.
#[derive(Clone, Copy)]
struct Corner {
    x: f64,
    y: f64,
    tension: f64,
    kind: u8,
}

pub fn read(text: &str, name: &str) -> Found {
    let mut lines: Vec<(usize, &str)> = (1..).zip(text.lines()).take(8 * PATTERNS).collect();
    let filled: Vec<_> = lines.iter().copied().filter(|line| !line.1.trim().is_empty()).collect();
    // A table of four columns has no spaces at its lines' ends.
    let is_pattern = |&(_, line): &(usize, &str)| {
        corners(line).is_ok_and(|corners| {
            corners.len() > 1 || line.ends_with(' ') && lines.len() >= PATTERNS
        })
    };
    if !filled.iter().any(is_pattern)
        || filled.iter().filter(|line| corners(line.1).is_ok()).count() * 2 < filled.len()
    {
        return None;
    }
    // An empty line is a pattern too, unless the others make up the full number.
    let used = filled.last()?.0;
    if filled.len().is_multiple_of(PATTERNS) {
        lines = filled;
    } else {
        lines.truncate(used.next_multiple_of(PATTERNS));
    }
    if lines.len() > 2 * PATTERNS {
        return Some(Err(format!(
            "it is like a GATE-12 file, but has more than {} lines",
            2 * PATTERNS
        )));
    }
    let is_filter = lines.len() > PATTERNS;
    let entries = lines.iter().enumerate().map(|(index, &(number, line))| {
        let name = match (lines.len(), is_filter, index < PATTERNS) {
            (1, ..) => name.to_owned(),
            (_, false, _) => format!("pattern {}", index + 1),
            (_, true, true) => format!("cutoff {}", index + 1),
            (_, true, false) => format!("resonance {}", index + 1 - PATTERNS),
        };
        let envelope =
            corners(line).and_then(draw).map_err(|cause| format!("line {number}: {cause}"));
        let lane = is_filter.then_some(Lane::Filter);
        Entry { origin: Origin::Cycle, lane, ..Entry::foreign(&name, envelope, None) }
    });
    Some(Ok(entries.collect()))
}

fn corners(line: &str) -> Result<Vec<Corner>, String> {
    let number = |word| plain(word).ok_or_else(|| format!("{} is not a number", quoted(word)));
    let words = line.split_whitespace().take(4 * MAX_READ_POINTS + 1);
    let numbers = words.map(number).collect::<Result<Vec<f64>, String>>()?;
    let (fours, rest) = numbers.as_chunks::<4>();
    if !rest.is_empty() {
        let cut_off = format!("it has {} numbers, and each point needs four", numbers.len());
        return Err(if fours.len() == MAX_READ_POINTS {
            too_many(MAX_READ_POINTS)
        } else {
            cut_off
        });
    }
    let corner = |(&[x, y, tension, kind], number): (&[f64; 4], usize)| {
        let is_share = |share: f64| (-1e-3..=1.001).contains(&share);
        let is_kind = kind.fract() == 0.0 && (0.0..=8.0).contains(&kind);
        match [x, y, tension.abs()].into_iter().all(is_share) && is_kind {
            true => Ok(Corner { x: x.clamp(0.0, 1.0), y: 1.0 - y, tension, kind: kind as u8 }),
            false => Err(format!(
                "point {number}: x and y must be 0 to 1, the tension -1 to 1, and the type 0 to 8"
            )),
        }
    };
    fours.iter().zip(1..).map(corner).collect()
}

fn draw(mut corners: Vec<Corner>) -> Result<Envelope, String> {
    corners.sort_by(|a, b| a.x.total_cmp(&b.x));
    let flat = |y: f64| [0.0, 1.0].map(|x| Corner { x, y, tension: 0.0, kind: 1 }).to_vec();
    let corners = match corners[..] {
        [] => flat(0.5),
        [only] => flat(only.y),
        // The last point leads on to the first.
        [first, .., last] => [
            &[Corner { x: last.x - 1.0, ..last }],
            &corners[..],
            &[Corner { x: first.x + 1.0, ..first }],
        ]
        .concat(),
    };
    let mut outline = Outline::new(corners[0].x, corners[0].y);
    for pair in corners.windows(2) {
        draw_segment(&mut outline, pair[0], pair[1]);
    }
    Ok(outline.part(0.0, 1.0).finish(None, None)?.with_restarts(true))
}

fn draw_segment(outline: &mut Outline, from: Corner, Corner { x, y, .. }: Corner) {
    let is_positive = from.tension >= 0.0;
    let power = 1.1_f64.powf(50.0 * from.tension.abs());
    let curve = move |power: f64, p: f64| {
        if is_positive { p.powf(power) } else { 1.0 - (1.0 - p).powf(power) }
    };
    let s_curve = |outline: &mut Outline, x: f64, y: f64, power: f64| {
        let start = outline.end();
        outline.curve_to(start.x.midpoint(x), start.y.midpoint(y), |p| curve(power, p));
        outline.curve_to(x, y, |p| 1.0 - curve(power, 1.0 - p));
    };
    let count = |most: f64| (from.tension.powi(2) * most) as usize;
    let turn = |leg: usize| if leg.is_multiple_of(2) { y } else { from.y };
    match from.kind {
        _ if from.y == y => outline.bend_to(x, y, 0.0),
        0 => outline.hold_to(x, y),
        1 => outline.curve_to(x, y, |p| curve(power, p)),
        2 => s_curve(outline, x, y, power),
        3 => outline.stairs_to(x, y, 2 * count(100.0).max(1), |half| {
            (half + f64::from(!is_positive)) % 2.0
        }),
        4 => outline.in_parts(x, 2 * count(100.0) + 1, |outline, leg, x| {
            outline.curve_to(x, turn(leg), half_cosine)
        }),
        5 => outline.in_parts(x, 2 * count(100.0) + 1, |outline, leg, x| {
            outline.bend_to(x, turn(leg), 0.0)
        }),
        6 => {
            let steps = count(150.0).max(2);
            match is_positive {
                true => outline.stairs_to(x, y, steps, |step| step / (steps - 1) as f64),
                false => outline.stairs_to(x, y, steps - 1, |step| (step + 1.0) / steps as f64),
            }
        }
        7 => {
            let steps = count(150.0).max(1);
            outline.in_parts(x, steps, |outline, step, x| {
                s_curve(outline, x, blend(from.y, y, (step + 1) as f64 / steps as f64), 4.0);
            });
        }
        _ => outline.curve_to(x, y, |p| curve(power, half_cosine(p))),
    }
    outline.jump_to(y);
}
