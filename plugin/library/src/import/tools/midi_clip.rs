//! The controllers and the pitch wheel of a MIDI clip, with few points.

use envelope_core::Segment;
use stickpoint_sound::{Lane, MAX_POINTS, TimeUnit};

use crate::import::approximate::bend_through;
use crate::import::entry::{Entry, ValueUnit};
use crate::import::number::median;
use crate::import::outline::{Outline, blend};
use crate::midi::{Clip, Control, read_controls};
use crate::text::listed;

/// How far the result may miss a value, as a share of the curve's height.
const TOLERANCE: f64 = 0.01;

/// A curve of no more values than this keeps them all.
const FEW_POINTS: usize = 8;

/// A value holds through a gap of more than this many usual ones.
const LONG_GAP: f64 = 4.0;

/// In beats. Values this close are always joined, as they are no rhythm.
const SHORT_GAP: f64 = 1.0 / 32.0;

/// In beats, a little more than a thirty-second note. Values farther apart are steps.
const DENSE_GAP: f64 = 0.13;

/// How many values the reduction may look at before it halves what does not fit, which is quicker.
const MAX_WORK: usize = 20_000_000;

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
    let curve = &curve[start..];
    let [low, high] =
        [f64::min, f64::max].map(|pick| curve.iter().map(|at| at[1]).fold(first, pick));
    let step = if is_wheel { (high - low) / 127.0 } else { 1.0 };
    let points = with_holds(clip, first, curve, start == 0, step);
    // A controller's values are rounded, so one step says nothing of the curve.
    let tolerance = (TOLERANCE * (high - low)).max(if is_wheel { 1e-9 } else { 1.001 });
    let tolerance = if points.len() > FEW_POINTS { tolerance } else { -1.0 };
    // What is too much for a lane goes whole to the thinning, whose note then has all of the error.
    let outline = reduced(&points, tolerance).unwrap_or_else(|| {
        let mut whole = Outline::new(0.0, first);
        points.iter().for_each(|&[x, y]| whole.bend_to(x, y, 0.0));
        whole
    });
    let envelope = outline.finish(None, None).map(|envelope| envelope.with_restarts(true));
    let entry = Entry::foreign(name, envelope, Some(clip.unit));
    let share =
        |lane: Option<Lane>| Entry { lane, ..entry.clone().with_values(|value| value / 127.0) };
    let entry = match control {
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
    entry.with_lane_told()
}

/// Adds a point where a value holds until the next, which is everywhere but in a curve. `step` is
/// the least by which values differ.
fn with_holds(
    clip: &Clip,
    first: f64,
    curve: &Curve,
    starts_late: bool,
    step: f64,
) -> Vec<[f64; 2]> {
    let values = Vec::from_iter([[0.0, first]].into_iter().chain(curve.iter().copied()));
    let beat = if clip.unit == TimeUnit::Beats { 1.0 } else { 0.5 };
    // In beats and in steps.
    let moves = values
        .windows(2)
        .map(|two| [(two[1][0] - two[0][0]) / beat, (two[1][1] - two[0][1]) / step]);
    let moves = Vec::from_iter(moves);
    let gaps = moves.iter().skip(usize::from(starts_late)).map(|[gap, _]| *gap);
    let usual_gap = median(gaps.filter(|&gap| gap > 0.0));
    let mut others = curve.iter().map(|point| point[1]).filter(|&value| value != first);
    let is_switch = others.next().is_none_or(|second| others.all(|value| value == second));
    let is_soon = |gap: f64| !is_switch && gap <= LONG_GAP * usual_gap;
    // A slow sweep has a value only when it has moved a step.
    let is_close = |&[gap, rise]: &[f64; 2]| is_soon(gap) && (gap <= DENSE_GAP || rise.abs() < 2.5);
    let joins = moves.chunk_by(|a, b| is_close(a) == is_close(b)).flat_map(|run| {
        let is_curve = is_close(&run[0]) && is_curve(run);
        run.iter().map(move |&[gap, _]| is_curve || gap <= SHORT_GAP && is_soon(gap))
    });
    let mut points = vec![[0.0, first]];
    for (&[x, y], is_joined) in curve.iter().zip(joins) {
        let holds = !is_joined || starts_late && points.len() == 1;
        let hold = holds.then_some([x, points[points.len() - 1][1]]);
        points.extend(hold.into_iter().chain([[x, y]]));
    }
    points.push([clip.length, points[points.len() - 1][1]]);
    points.dedup();
    points
}

/// Whether a run of close values traces a curve. A fast pattern leaps, and often turns.
fn is_curve(moves: &Curve) -> bool {
    let rises = Vec::from_iter(moves.iter().map(|[_, rise]| *rise).filter(|&rise| rise != 0.0));
    let count = rises.len() as f64;
    let turns = rises.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count() as f64;
    let rise = median(rises.iter().map(|rise| rise.abs()));
    let gap = median(moves.iter().map(|[gap, _]| *gap));
    count >= 3.0 && (rise < 3.0 || 3.0 * turns < count && (rise <= 12.0 || gap <= DENSE_GAP / 2.0))
}

/// Ramer, Douglas and Peucker's reduction, in which a stretch may also be a bend. `None` if
/// more points are left than a lane holds.
fn reduced(points: &Curve, tolerance: f64) -> Option<Outline> {
    let mut outline = Outline::new(0.0, points[0][1]);
    let (mut open, mut work) = (vec![points], 0);
    while let Some(stretch) = open.pop() {
        work += stretch.len();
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
            return None;
        } else {
            // Of equal misses the middle one, so that a long row of like steps is soon divided.
            let rank =
                |&at: &usize| ((miss(0.0, stretch[at]) * 1e6) as u64, at.min(stretch.len() - at));
            let worst = (1..stretch.len() - 1).max_by_key(rank).unwrap_or(1);
            let worst = if work > MAX_WORK { stretch.len() / 2 } else { worst };
            open.extend([&stretch[worst..], &stretch[..=worst]]);
        }
    }
    (outline.end_index() < MAX_POINTS).then_some(outline)
}
