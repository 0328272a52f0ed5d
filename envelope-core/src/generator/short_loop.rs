//! Renders a loop whose segments last only a few samples, or far less than one.
//!
//! Starting each segment would cost more than its samples. So each sample is looked up in the loop's
//! steady state, and the note's decaying offset from that state is added.

use std::f64::consts::{LN_2, LOG2_E};

use fearless_simd::{dispatch, f64x8, prelude::*};

use super::segments::{ON_THE_SAMPLE, SHORTEST_SEGMENT};
use super::{Generator, Stage};
use crate::curve::{EXPREL, INSTANT, exprel};
use crate::point::decay;
use crate::{Morph, Segment};

const MOST_LEGS: usize = 16;

/// Segments that are longer than this on average, in samples, are quicker one by one.
const LONGEST_MEAN_LEG: f64 = 8.0;

/// A distance below this is lost in a sample's rounding.
const NEGLIGIBLE: f64 = 1e-11;
/// The logarithm of a share so small that even the largest offset vanishes.
const NOTHING_LEFT: f64 = -80.0;
/// In place of a bend of 0, so that a line is a curve like the others.
const LEAST_BEND: f64 = 1e-15;

const WIDTH: usize = 8;

#[derive(Clone, Copy, Default)]
struct PassSegment {
    /// In envelope time from the pass's start.
    start: f64,
    end: f64,
    /// The share of the way that is covered after `time` is `scale * (exp(growth * time) - 1)`.
    scale: f64,
    growth: f64,
    /// That share at the segment's end.
    covered: f64,
    from: f64,
    target: f64,
    /// The logarithm of the share of an offset that remains after the segments before this one.
    left_before: f64,
}

/// A loop's steady state: the pass that it settles into.
struct Pass<'a> {
    segments: &'a [PassSegment],
    duration: f64,
    /// The logarithm of the share of an offset that remains after a pass.
    left: f64,
}

/// A moment in a [`Pass`].
#[derive(Clone, Copy)]
struct Place {
    segment: usize,
    time: f64,
    value: f64,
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
    fn try_short_loop(&mut self, out: &mut [f32], step: f64, ratio: f64) -> bool {
        let (Stage::Segment(index), Some(shape), None) =
            (self.stage, self.held.get(), self.portamento)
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
        let mut segments = [PassSegment::default(); MOST_LEGS];
        let pass = self.settle_pass(shape, first, &mut segments[..count]);
        let segment = index - first - 1;
        let PassSegment { start, end, .. } = pass.segments[segment];
        let time = end - (end - start) * self.share_left();
        let place = Place { segment, time, value: self.curve.value };
        let place = dispatch!(self.level, simd => pass.render(simd, place, [step, ratio], out));
        let PassSegment { start, end, .. } = pass.segments[place.segment];
        let share_left = (end - place.time) / (end - start).max(SHORTEST_SEGMENT);
        self.curve.value = place.value;
        self.enter_segment(first + 1 + place.segment, share_left.clamp(0.0, 1.0), None);
        true
    }

    /// Fills in the segments after point `first`.
    fn settle_pass<'a>(
        &self,
        shape: Morph,
        first: usize,
        segments: &'a mut [PassSegment],
    ) -> Pass<'a> {
        // A pass takes a value `v` to `reached + v * (1 - covered)`.
        let (mut start, mut reached, mut covered, mut left) = (0.0, 0.0, 0.0, 0.0);
        for (segment, index) in segments.iter_mut().zip(first + 1..) {
            let point = shape.point(index);
            let duration =
                ((point.x - shape.x(index - 1)) * self.scaling.attack).max(SHORTEST_SEGMENT);
            let curve = point.segment.smoothed_by(self.scaling.smoothing);
            let (scale, exponent, leaves) = match curve {
                Segment::Bend(bend) => {
                    let bend = if bend.abs() < LEAST_BEND { LEAST_BEND } else { bend };
                    ((bend * exprel(bend)).recip(), bend, NOTHING_LEFT)
                }
                Segment::Smoothing(smoothing) => {
                    let decay = decay(smoothing).unwrap_or(-INSTANT);
                    (-1.0, -decay, NOTHING_LEFT.max(-decay))
                }
            };
            *segment = PassSegment {
                start,
                end: start + duration,
                scale,
                growth: exponent / duration,
                covered: curve.progress(1.0),
                from: 0.0,
                target: self.scaling.map(point.y),
                left_before: left,
            };
            reached += (segment.target - reached) * segment.covered;
            covered += (1.0 - covered) * segment.covered;
            (start, left) = (segment.end, left + leaves);
        }
        let mut value = match shape.loop_jumps() {
            true => self.scaling.map(shape.replay_to(first, self.scaling.smoothing)),
            false if covered > NEGLIGIBLE => reached / covered,
            false => self.curve.value,
        };
        for segment in &mut *segments {
            segment.from = value;
            value += (segment.target - value) * segment.covered;
        }
        Pass {
            segments,
            duration: start,
            left: left + if shape.loop_jumps() { NOTHING_LEFT } else { 0.0 },
        }
    }
}

impl Pass<'_> {
    /// Renders the samples after `place`, and returns the place of the last.
    #[inline(always)]
    fn render<S: Simd>(
        &self,
        simd: S,
        mut place: Place,
        [step, ratio]: [f64; 2],
        out: &mut [f32],
    ) -> Place {
        let now = self.segments[place.segment];
        let age = (place.time - now.start).max(0.0);
        // How far from the settled pass the present segment has set out.
        let left = 1.0 - now.scale * exp_m1(f64x8::splat(simd, now.growth * age))[0];
        let off = place.value - (now.target + (now.from - now.target) * left);
        let mut distance = if off.abs().min(left) > NEGLIGIBLE { off / left } else { 0.0 };

        let (mut sums, mut leap) = ([step; WIDTH], ratio);
        for index in 1..WIDTH {
            (sums[index], leap) = (sums[index - 1] + step * leap, leap * ratio);
        }
        let (mut before, mut sums) = (place.time, f64x8::load_array(simd, sums));
        let (slack, rate) = (ON_THE_SAMPLE * step.min(self.duration), self.duration.recip());
        for samples in out.chunks_mut(WIDTH) {
            let elapsed = sums + before;
            (before, sums) = (elapsed[WIDTH - 1], sums * leap);
            let passes = ((elapsed - slack) * rate).floor().max(0.0);
            let time = passes.mul_add(-self.duration, elapsed).max(0.0).min(self.duration + slack);

            let mut fields = [f64x8::splat(simd, 0.0); 7];
            for (index, segment) in self.segments.iter().enumerate() {
                let has_begun = time.simd_gt(if index == 0 { -1.0 } else { segment.start + slack });
                let own = [
                    segment.start,
                    segment.end,
                    segment.scale,
                    segment.growth,
                    segment.from,
                    segment.target,
                    segment.left_before,
                ];
                for field in 0..fields.len() {
                    fields[field] = has_begun.select(f64x8::splat(simd, own[field]), fields[field]);
                }
            }
            let [start, end, scale, growth, mut from, target, left_before] = fields;
            if distance != 0.0 {
                let left = passes.mul_add(self.left, left_before - now.left_before).min(0.0);
                let distances = exp_m1(left).mul_add(distance, distance);
                from += distances;
                distance = if distances[WIDTH - 1].abs() > NEGLIGIBLE { distance } else { 0.0 };
            }
            let progress = scale * exp_m1(growth * (time.min(end) - start));
            let values = progress.mul_add(target - from, from);
            for (sample, value) in samples.iter_mut().zip(values.as_array()) {
                *sample = *value as f32;
            }
            (place.time, place.value) = (time[samples.len() - 1], values[samples.len() - 1]);
        }
        place.segment =
            self.segments[1..].iter().filter(|segment| place.time > segment.start + slack).count();
        place
    }
}

/// `exp(x) - 1` to 1e-12 of itself, for `x` up to 700.
#[inline(always)]
fn exp_m1<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    /// Adding this rounds to a whole number, and leaves that in the low bits as an exponent.
    const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64 + 1023.0;
    let x = x.max(NOTHING_LEFT);
    let rounded = x.mul_add(LOG2_E, ROUNDER);
    let rest = (rounded - ROUNDER).mul_add(-LN_2, x);
    let mut series = f64x8::splat(x.simd, EXPREL[EXPREL.len() - 1]);
    for power in (0..EXPREL.len() - 1).rev() {
        series = series.mul_add(rest, EXPREL[power]);
    }
    let whole = f64x8::from_bits(rounded.to_bits() << 52);
    (series * rest).mul_add(whole, whole - 1.0)
}
