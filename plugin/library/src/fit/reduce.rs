//! From a point at every frame down to two, by taking out those that matter least.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::curve::{Knot, MAX_BEND, Target};

/// The most points that a lane is polished with. More are close enough to the frames as they are.
const MOST_POLISHED: usize = 400;

/// Of equal errors the shortest segment goes first. Otherwise a level stretch would take square time.
const COST_OF_A_FRAME: f32 = 1e-9;

/// A curve, and its mean square error in tolerances.
#[derive(Clone, Debug, PartialEq)]
pub struct Rung {
    pub knots: Vec<Knot>,
    pub error: f32,
}

/// Curves of at most `most` points, from the fewest up, each with about a quarter more.
/// One has `wanted` points, if there are as many frames.
pub fn ladder(target: &Target, wanted: usize, most: usize) -> Vec<Rung> {
    let mut knots: Vec<Knot> = (0..target.values.len()).map(|frame| target.knot(frame)).collect();
    let mut count = most.saturating_mul(2).min(knots.len());
    let mut rungs = Vec::new();
    loop {
        knots = thin(target, &knots, count);
        if count <= MOST_POLISHED {
            // The few that are left have far to move.
            (0..if count <= 12 { 3 } else { 2 }).for_each(|_| polish(target, &mut knots));
        }
        if knots.len() <= most {
            let error = knots.windows(2).map(|pair| target.cost(pair[0], pair[1])).sum();
            rungs.push(Rung { knots: knots.clone(), error });
        }
        if knots.iter().all(|&knot| target.is_pinned(knot)) {
            rungs.reverse();
            return rungs;
        }
        let fewer = count - (count / 5).max(1);
        count = [wanted, most].into_iter().filter(|&stop| stop < count).fold(fewer, usize::max);
    }
}

/// Takes knots out, the cheapest first, until `count` are left.
fn thin(target: &Target, knots: &[Knot], count: usize) -> Vec<Knot> {
    // By frame, each with the price of taking it out, and the bend that the next one then gets.
    let mut left: BTreeMap<usize, (Knot, Option<(u32, f32)>)> =
        knots.iter().map(|&knot| (knot.frame, (knot, None))).collect();
    let mut queue = BinaryHeap::new();
    let mut stale: Vec<usize> = left.keys().copied().collect();
    while left.len() > count {
        for frame in stale.drain(..) {
            let knot = left[&frame].0;
            let offer = around(&left, frame)
                .filter(|_| !target.is_pinned(knot))
                .map(|[before, after]| price(target, before, knot, after));
            left.insert(frame, (knot, offer));
            queue.extend(offer.map(|(price, _)| Reverse((price, frame))));
        }
        let Some(Reverse((price, frame))) = queue.pop() else { break };
        if let Some(&(_, Some((current, bend)))) = left.get(&frame)
            && current == price
            && let Some([before, after]) = around(&left, frame)
        {
            left.remove(&frame);
            left.insert(after.frame, (Knot { bend, ..after }, None));
            stale.extend([before.frame, after.frame]);
        }
    }
    left.into_values().map(|(knot, _)| knot).collect()
}

fn around<T>(knots: &BTreeMap<usize, (Knot, T)>, frame: usize) -> Option<[Knot; 2]> {
    let (before, after) = (knots.range(..frame).next_back()?, knots.range(frame + 1..).next()?);
    Some([before.1.0, after.1.0])
}

/// What it costs to do without `knot`, as bits that sort as the number does, and the bend for that.
fn price(target: &Target, before: Knot, knot: Knot, after: Knot) -> (u32, f32) {
    let mut joined = Knot { bend: knot.bend + after.bend, ..after };
    let straight = Knot { bend: 0.0, ..after };
    if joined.bend.abs() > MAX_BEND || target.cost(before, straight) <= target.cost(before, joined)
    {
        joined = straight;
    }
    let rise =
        target.bend(before, &mut joined) - target.cost(before, knot) - target.cost(knot, after);
    let frames = (after.frame - before.frame) as f32;
    ((rise.max(0.0) + frames * COST_OF_A_FRAME).to_bits(), joined.bend)
}

/// Moves each knot in turn, up or down and along the target, while that lowers the cost.
fn polish(target: &Target, knots: &mut [Knot]) {
    for index in 0..knots.len() {
        let before = index.checked_sub(1).map(|before| knots[before]);
        let (mut knot, mut after) = (knots[index], knots.get(index + 1).copied());
        let cost = |knot: Knot, after: Option<Knot>| {
            before.map_or(0.0, |before| target.cost(before, knot))
                + after.map_or(0.0, |after| target.cost(knot, after))
        };
        let bend = |knot: &mut Knot, after: &mut Option<Knot>| {
            before.map_or(0.0, |before| target.bend(before, knot))
                + after.as_mut().map_or(0.0, |after| target.bend(*knot, after))
        };
        let mut least = bend(&mut knot, &mut after);
        if let Some((from, to)) = before.zip(after).filter(|_| !target.is_pinned(knot)) {
            for parts in [3, 12] {
                let (earlier, later) = (knot.frame - from.frame, to.frame - knot.frame);
                for frame in
                    [knot.frame - earlier.div_ceil(parts), knot.frame + later.div_ceil(parts)]
                {
                    let y = knot.y + target.values[frame] - target.values[knot.frame];
                    let mut moved = (Knot { frame, y: target.allowed(frame, y), ..knot }, after);
                    if from.frame < frame && frame < to.frame {
                        let cost = bend(&mut moved.0, &mut moved.1);
                        if cost < least {
                            (least, (knot, after)) = (cost, moved);
                            break;
                        }
                    }
                }
            }
        }
        for step in [4.0, -4.0, 2.0, -2.0, 1.0, -1.0, 0.4, -0.4, 0.15, -0.15] {
            let y = knot.y + step * target.slack(knot.frame, knot.y);
            let moved = Knot { y: target.allowed(knot.frame, y), ..knot };
            let cost = cost(moved, after);
            if cost < least {
                (least, knot) = (cost, moved);
            }
        }
        knots[index] = knot;
        knots.iter_mut().skip(index + 1).zip(after).for_each(|(next, after)| *next = after);
    }
}
