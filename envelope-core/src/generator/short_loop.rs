//! Renders a loop whose segments last only a few samples, or far less than one.
//!
//! Setting out on each leg would cost more than its samples. So each sample is looked up in the pass
//! that the loop settles into, with what is left of the note's distance from that.

use super::legs::{ON_THE_SAMPLE, SHORTEST_LEG};
use super::{Generator, Stage};
use crate::curve::{INSTANT, exprel};
use crate::point::decay;
use crate::{Morph, Segment};

const MOST_LEGS: usize = 16;

/// Legs that are longer than this on average, in samples, are quicker one by one.
const LONGEST_MEAN_LEG: f64 = 8.0;

/// A distance below this is lost in a sample's rounding.
const NEGLIGIBLE: f64 = 1e-12;

#[derive(Clone, Copy, Default)]
struct Leg {
    /// In envelope time from the pass's start.
    start: f64,
    end: f64,
    /// The share of the way that is covered after `time` is `rate * time * exprel(growth * time)`.
    rate: f64,
    growth: f64,
    /// That share at the leg's end.
    covered: f64,
    from: f64,
    target: f64,
}

impl Leg {
    fn progress(&self, time: f64) -> f64 {
        self.rate * time * exprel(self.growth * time)
    }
}

impl Generator {
    /// Renders all of `out` if it is in such a loop, and says whether it is. The first sample is `step`
    /// long, and each other `ratio` times the one before.
    #[inline(always)]
    pub(super) fn render_short_loop(&mut self, out: &mut [f32], step: f64, ratio: f64) -> bool {
        self.duration < MOST_LEGS as f64 * LONGEST_MEAN_LEG * step
            && self.try_short_loop(out, step, ratio)
    }

    #[inline(never)]
    fn try_short_loop(&mut self, out: &mut [f32], mut step: f64, ratio: f64) -> bool {
        let (Stage::Leg(index), Some(shape), None) = (self.stage, self.held.get(), self.portamento)
        else {
            return false;
        };
        let (Some(first), Some(stick)) = (shape.loop_point(), shape.stick()) else { return false };
        let (count, drawn) =
            (stick - first, (shape.x(stick) - shape.x(first)) * self.scaling.attack);
        if index <= first
            || index > stick
            || count > MOST_LEGS
            || drawn >= count as f64 * LONGEST_MEAN_LEG * step
        {
            return false;
        }
        let mut legs = [Leg::default(); MOST_LEGS];
        let legs = &mut legs[..count];
        let kept_a_pass = self.settle_pass(shape, first, legs);
        let (pass, mut at) = (legs[count - 1].end, index - first - 1);
        let mut time = legs[at].end - (legs[at].end - legs[at].start) * self.share_left();
        // How far from the settled pass the present leg has set out.
        let mut distance = {
            let Leg { start, from, target, .. } = legs[at];
            let left = 1.0 - legs[at].progress(time - start);
            let off = self.curve.value - (target + (from - target) * left);
            if off.abs().min(left) > NEGLIGIBLE { off / left } else { 0.0 }
        };
        let mut value = self.curve.value;
        for sample in out {
            time += step;
            let (slack, was_at) = ((ON_THE_SAMPLE * step).min(ON_THE_SAMPLE * pass), at);
            let passes = if time - slack > pass { ((time - slack) / pass).floor() } else { 0.0 };
            time = (time - passes * pass).clamp(0.0, pass + slack);
            at = legs[..count - 1].iter().filter(|leg| leg.end < time - slack).count();
            if distance != 0.0 {
                let kept = |legs: &[Leg]| legs.iter().map(|leg| 1.0 - leg.covered).product::<f64>();
                distance *= match passes {
                    0.0 => kept(&legs[was_at.min(at)..at]),
                    _ if shape.loop_jumps() => 0.0,
                    _ => kept(&legs[was_at..]) * kept_a_pass.powf(passes - 1.0) * kept(&legs[..at]),
                };
                distance = if distance.abs() > NEGLIGIBLE { distance } else { 0.0 };
            }
            let leg = &legs[at];
            let from = leg.from + distance;
            value = from + (leg.target - from) * leg.progress(time.min(leg.end) - leg.start);
            *sample = value as f32;
            step *= ratio;
        }
        let share_left = (legs[at].end - time) / (legs[at].end - legs[at].start).max(SHORTEST_LEG);
        self.curve.value = value;
        self.enter_leg(first + 1 + at, share_left.clamp(0.0, 1.0), None);
        true
    }

    /// Fills in the legs after point `first`, and returns the share of a distance that a pass leaves.
    fn settle_pass(&self, shape: Morph, first: usize, legs: &mut [Leg]) -> f64 {
        // A pass takes a value `v` to `reached + v * (1 - covered)`.
        let (mut start, mut reached, mut covered) = (0.0, 0.0, 0.0);
        for (leg, index) in legs.iter_mut().zip(first + 1..) {
            let point = shape.point(index);
            let duration = ((point.x - shape.x(index - 1)) * self.scaling.attack).max(SHORTEST_LEG);
            let segment = point.segment.smoothed_by(self.scaling.smoothing);
            let (rate, growth) = match segment {
                Segment::Bend(bend) => ((duration * exprel(bend)).recip(), bend / duration),
                Segment::Smoothing(smoothing) => {
                    let growth = decay(smoothing).map_or(INSTANT, |decay| -decay / duration);
                    (-growth, growth)
                }
            };
            let (end, target) = (start + duration, self.scaling.map(point.y));
            *leg =
                Leg { start, end, rate, growth, covered: segment.progress(1.0), from: 0.0, target };
            reached += (target - reached) * leg.covered;
            (start, covered) = (end, covered + (1.0 - covered) * leg.covered);
        }
        let mut value = match shape.loop_jumps() {
            true => self.scaling.map(shape.replay_to(first, self.scaling.smoothing)),
            false if covered > NEGLIGIBLE => reached / covered,
            false => self.curve.value,
        };
        for leg in legs {
            leg.from = value;
            value += (leg.target - value) * leg.covered;
        }
        1.0 - covered
    }
}
