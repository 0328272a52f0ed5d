//! The kinds of segment in Surge XT's MSEG.

use envelope_core::Segment;

use super::xml::Element;
use crate::import::outline::{Outline, blend, half_cosine};

/// The steepest that a control point makes a line.
const MAX_BEND: f64 = 23.025_850_929_940_457;

const BROWNIAN: u8 = 6;

pub struct MsegSegment {
    kind: u8,
    pub duration: f64,
    /// From 0 to 1, like `end`.
    pub start: f64,
    /// It only counts in the last segment.
    pub end: f64,
    /// The control point: how far along it lies, and its height from -1 to 1.
    control: (f64, f64),
    /// From -1 to 1.
    deform: f64,
}

impl MsegSegment {
    pub fn read(element: &Element, deform: f64) -> Result<Self, String> {
        let number = |key: &str, default: f64| element.number(key, Some(default));
        let (kind, duration) = (number("type", 1.0)?, element.number("duration", None)?);
        if kind.fract() != 0.0 || !(1.0..=13.0).contains(&kind) || kind == 11.0 {
            return Err(format!("its type, {kind}, is not known"));
        } else if duration < 0.0 {
            return Err(format!("its duration, {duration}, is negative"));
        }
        let start = element.number("v0", None)?;
        let sign = if number("invertDeform", 0.0)? == 0.0 { 1.0 } else { -1.0 };
        Ok(Self {
            kind: kind as u8,
            duration,
            start: unipolar(start),
            end: unipolar(number("nv1", start)?),
            control: (
                number("cpduration", 0.5)?.clamp(0.0, 1.0),
                number("cpv", 0.0)?.clamp(-1.0, 1.0),
            ),
            deform: if number("useDeform", 1.0)? == 0.0 {
                0.0
            } else {
                sign * deform.clamp(-1.0, 1.0)
            },
        })
    }

    pub fn is_random(&self) -> bool {
        self.kind == BROWNIAN
    }

    pub fn draw(&self, outline: &mut Outline, y: f64) {
        let (from, x) = (self.start, outline.end().x + self.duration);
        let (_, height) = self.control;
        let bend = (2.0 * ((1.0 - height) / (1.0 + height)).ln()).clamp(-MAX_BEND, MAX_BEND);
        let bent = |p: f64| Segment::Bend(bend).progress(p);
        // How many cycles or steps the control point adds.
        let more = (100.0 * Segment::Bend(5.0).progress(unipolar(height))) as usize;
        let turn = |leg: usize| if leg.is_multiple_of(2) { y } else { from };
        // Deform moves a wave toward the same side on the way there and on the way back.
        let leg = |outline: &mut Outline, index: usize, x: f64, shape: fn(f64) -> f64| {
            outline.curve_to(x, turn(index), |p| match index.is_multiple_of(2) {
                true => 1.0 - self.bulged(1.0 - shape(p)),
                false => self.bulged(shape(p)),
            });
        };
        match self.kind {
            2 => outline.trace_to(x, y, self.bezier(y)),
            12 => outline.trace_to(x, y, self.bump(y)),
            _ if from == y => outline.bend_to(x, y, 0.0),
            1 if self.deform == 0.0 => outline.bend_to(x, y, bend),
            1 => outline.curve_to(x, y, |p| self.bulged(bent(p))),
            3 if self.deform == 0.0 => {
                outline.bend_to(outline.end().x.midpoint(x), from.midpoint(y), bend);
                outline.bend_to(x, y, -bend);
            }
            3 => outline.curve_to(x, y, |p| match Segment::Bend(10.0 * self.deform).progress(p) {
                p @ ..=0.5 => bent(2.0 * p) / 2.0,
                p => 1.0 - bent(2.0 - 2.0 * p) / 2.0,
            }),
            4 => outline
                .in_parts(x, 2 * more + 1, |outline, index, x| leg(outline, index, x, half_cosine)),
            8 => {
                outline.in_parts(x, 2 * more + 1, |outline, index, x| leg(outline, index, x, |p| p))
            }
            10 => outline.in_parts(x, more + 1, |outline, _, x| {
                outline.jump_to(from);
                leg(outline, 0, x, |p| p);
            }),
            7 => outline.in_parts(x, more + 1, |outline, _, x| {
                outline.jump_to(from);
                outline.hold_to(blend(outline.end().x, x, unipolar(self.deform)), y);
                outline.bend_to(x, y, 0.0);
            }),
            5 => outline
                .stairs_to(x, y, more + 2, |step| (step / (more + 1) as f64).powf(self.power())),
            13 => self.draw_smooth_stairs(outline, y, (more + 2) as u32),
            9 => outline.hold_to(x, y),
            _ => outline.bend_to(x, y, 0.0),
        }
        outline.jump_to(y);
    }

    /// How deform lifts or lowers the middle of a way from 0 to 1.
    fn bulged(&self, share: f64) -> f64 {
        let once = |share: f64| share - self.deform * share * (1.0 - share);
        once(once(share))
    }

    /// How deform delays or hastens a segment.
    fn power(&self) -> f64 {
        1.0 + self.deform * if self.deform < 0.0 { 0.7 } else { 3.0 }
    }

    /// A quadratic curve through the control point.
    fn bezier(&self, end: f64) -> impl Fn(f64) -> f64 {
        let handle_x = 2.0 * self.control.0 - 0.5;
        let handle_y = 2.0 * unipolar(self.control.1) - self.start.midpoint(end);
        move |fraction| {
            let square = 1.0 - 2.0 * handle_x;
            let t = match square.abs() < 1e-6 {
                true => fraction,
                false => {
                    ((handle_x.powi(2) + square * fraction).max(0.0).sqrt() - handle_x) / square
                }
            };
            let t = t.max(0.0).powf(self.power());
            blend(blend(self.start, handle_y, t), blend(handle_y, end, t), t).clamp(0.0, 1.0)
        }
    }

    /// A line with a bell curve that reaches the control point's height.
    fn bump(&self, end: f64) -> impl Fn(f64) -> f64 {
        let narrowness = 20.0 + 500.0 * unipolar(-self.deform).powi(3);
        let height = unipolar(self.control.1) - self.start.midpoint(end);
        move |fraction| {
            let bell = (-narrowness * (fraction - 0.5).powi(2)).exp();
            (blend(self.start, end, fraction) + height * bell).clamp(0.0, 1.0)
        }
    }

    /// Each step is a cubic that is flat in its middle.
    fn draw_smooth_stairs(&self, outline: &mut Outline, y: f64, count: u32) {
        let (start, count_of) = (outline.end().x, f64::from(count));
        for step in (0..count).map(f64::from) {
            let [left, right] =
                [step, step + 1.0].map(|step| (step / count_of).powf(self.power().recip()));
            let climb = |p: f64| {
                let within = blend(left, right, p).powf(self.power()) * count_of - step;
                unipolar((2.0 * within - 1.0).powi(3))
            };
            outline.curve_to(
                start + self.duration * right,
                blend(self.start, y, (step + 1.0) / count_of),
                climb,
            );
        }
    }
}

pub fn unipolar(value: f64) -> f64 {
    (value.clamp(-1.0, 1.0) + 1.0) / 2.0
}
