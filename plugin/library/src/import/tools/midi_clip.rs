//! The controllers and the pitch wheel of a MIDI clip, with few points.

use envelope_core::{Envelope, Segment};
use stickpoint_sound::{Lane, MAX_POINTS, too_many_points};

use crate::import::approximate::bend_through;
use crate::import::entry::{Entry, ValueUnit};
use crate::import::outline::{Outline, blend};
use crate::midi::{Clip, Control, read_controls};
use crate::text::listed;

/// How far the result may miss a value, as a share of the curve's height.
const TOLERANCE: f64 = 0.01;

/// A curve of no more values than this keeps them all.
const FEW_POINTS: usize = 8;

/// A value holds through a gap of more than this many usual ones.
const LONG_GAP: f64 = 4.0;

/// Times and values.
type Curve = [[f64; 2]];

pub fn read(bytes: &[u8]) -> Result<Vec<Entry>, String> {
    let clip = read_controls(bytes).map_err(|cause| format!("{cause:#}"))?;
    let (mut entries, mut steady) = (Vec::new(), Vec::new());
    for (&(control, channel), curve) in &clip.curves {
        let mut name = match control {
            Control::Controller(number) => format!("CC {number}"),
            Control::PitchWheel => "Pitch wheel".to_owned(),
        };
        if clip.curves.keys().any(|other| other.0 == control && other.1 != channel) {
            name += &format!(" on channel {}", channel + 1);
        }
        match curve.iter().all(|point| point[1] == curve[0][1]) {
            true => steady.push(name),
            false => entries.push(read_curve(&clip, control, curve, &name)),
        }
    }
    entries.sort_by_key(|entry| entry.lane.is_none());
    let Some(first) = entries.first_mut() else {
        return Err("it is a MIDI file in which no controller or pitch wheel moves: `stickpoint \
                    render --midi` plays its notes"
            .to_owned());
    };
    if !steady.is_empty() {
        first.notes.push(format!("what never moves is left out: {}", listed(steady)));
    }
    if clip.has_notes {
        first
            .notes
            .push("the notes are left out: `stickpoint render --midi` plays them".to_owned());
    }
    Ok(entries)
}

fn read_curve(clip: &Clip, control: Control, curve: &Curve, name: &str) -> Entry {
    let is_wheel = control == Control::PitchWheel;
    // Of several values at the very start, the last counts. The wheel rests until it is moved.
    let start = curve.partition_point(|point| point[0] == 0.0);
    let first = match start.checked_sub(1) {
        Some(last) => curve[last][1],
        None if is_wheel => 0.0,
        None => curve[0][1],
    };
    let (points, is_sparse) = with_holds(first, &curve[start..], start == 0, clip.length);
    let [low, high] =
        [f64::min, f64::max].map(|pick| points.iter().map(|at| at[1]).fold(first, pick));
    // A controller's values are rounded, so one step says nothing of the curve.
    let tolerance = (TOLERANCE * (high - low)).max(if is_wheel { 1e-9 } else { 1.001 });
    let envelope = reduced(&points, if points.len() > FEW_POINTS { tolerance } else { -1.0 });
    let entry = Entry::foreign(name, envelope, Some(clip.unit));
    let share =
        |lane: Option<Lane>| Entry { lane, ..entry.clone().with_values(|value| value / 127.0) };
    let mut entry = match control {
        Control::PitchWheel => {
            Entry { lane: Some(Lane::Freq), unit: ValueUnit::Semitones, ..entry }
        }
        Control::Controller(10) => {
            let entry = entry.with_values(|value| ((value - 64.0) / 63.0).max(-1.0));
            Entry { lane: Some(Lane::Pan), unit: ValueUnit::Pan, ..entry }
        }
        Control::Controller(7 | 11) => share(Some(Lane::Amp)),
        Control::Controller(74) => share(Some(Lane::Filter)),
        Control::Controller(_) => share(None),
    };
    if is_sparse {
        entry.notes.push("its values lie far apart, and are joined by lines".to_owned());
    }
    entry.with_lane_told()
}

/// Adds a point where a value holds until the next: in a switch, and through a long gap. Also
/// tells whether lines join values that are far apart.
fn with_holds(first: f64, curve: &Curve, starts_late: bool, length: f64) -> (Vec<[f64; 2]>, bool) {
    let gaps = curve.windows(2).map(|pair| pair[1][0] - pair[0][0]);
    let first_gap = curve.first().filter(|_| !starts_late).map(|point| point[0]);
    let mut gaps: Vec<f64> = gaps.chain(first_gap).filter(|&gap| gap > 0.0).collect();
    gaps.sort_by(f64::total_cmp);
    let usual_gap = gaps.get(gaps.len().saturating_sub(1) / 2).copied().unwrap_or(0.0);
    let mut others = curve.iter().map(|point| point[1]).filter(|&value| value != first);
    let is_switch = others.next().is_none_or(|second| others.all(|value| value == second));
    let mut points = vec![[0.0, first]];
    for &[x, y] in curve {
        let [last_x, last_y] = points[points.len() - 1];
        let holds =
            is_switch || x - last_x > LONG_GAP * usual_gap || starts_late && points.len() == 1;
        points.extend(holds.then_some([x, last_y]).into_iter().chain([[x, y]]));
    }
    points.push([length, points[points.len() - 1][1]]);
    points.dedup();
    (points, !is_switch && usual_gap >= 0.25)
}

/// Ramer, Douglas and Peucker's reduction, in which a stretch may also be a bend.
fn reduced(points: &Curve, tolerance: f64) -> Result<Envelope, String> {
    let mut outline = Outline::new(0.0, points[0][1]);
    let mut open = vec![points];
    while let Some(stretch) = open.pop() {
        let ([x0, y0], [x1, y1]) = (stretch[0], stretch[stretch.len() - 1]);
        let miss = |bend: f64, [x, y]: [f64; 2]| {
            (blend(y0, y1, Segment::Bend(bend).progress((x - x0) / (x1 - x0))) - y).abs()
        };
        let fits = |&bend: &f64| stretch.iter().all(|&point| miss(bend, point) <= tolerance);
        let bend = match stretch.len() <= 2 || x0 == x1 {
            true => Some(0.0),
            false => {
                let middle = x0.midpoint(x1);
                let after =
                    stretch.partition_point(|point| point[0] <= middle).min(stretch.len() - 1);
                let ([xa, ya], [xb, yb]) = (stretch[after - 1], stretch[after]);
                // A bend is only checked at the points, so it needs some all along its way.
                let is_dense =
                    stretch.windows(2).all(|pair| pair[1][0] - pair[0][0] < (x1 - x0) / 4.0);
                let curved = bend_through([y0, blend(ya, yb, (middle - xa) / (xb - xa)), y1]);
                [0.0].into_iter().chain(is_dense.then_some(curved)).find(fits)
            }
        };
        if let Some(bend) = bend {
            outline.bend_to(x1, y1, bend);
        } else if outline.end_index() + open.len() > 2 * MAX_POINTS {
            return Err(too_many_points());
        } else {
            // Of equal misses the middle one, so that a long row of like steps is soon divided.
            let rank =
                |&at: &usize| ((miss(0.0, stretch[at]) * 1e6) as u64, at.min(stretch.len() - at));
            let worst = (1..stretch.len() - 1).max_by_key(rank).unwrap_or(1);
            open.extend([&stretch[worst..], &stretch[..=worst]]);
        }
    }
    Ok(outline.finish(None, None)?.with_restarts(true))
}
