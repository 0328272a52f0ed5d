//! An `Env`, and how it becomes an envelope.

use std::f64::consts::FRAC_PI_2;

use envelope_core::{Envelope, Segment};

use super::scales::Scales;
use super::value::Value;
use crate::import::outline::{Outline, blend, half_cosine};
use crate::text::quoted;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Curve {
    Bend(f64),
    Step,
    Hold,
    Exponential,
    Sine,
    Welch,
    /// Straight in the level's square root or cube root.
    Root(i32),
}

impl Curve {
    pub fn read(value: &Value) -> Result<Self, String> {
        Ok(match value {
            Value::Nil | Value::Symbol("lin" | "linear") => Self::Bend(0.0),
            Value::Symbol("step") => Self::Step,
            Value::Symbol("hold") => Self::Hold,
            Value::Symbol("exp" | "exponential") => Self::Exponential,
            Value::Symbol("sin" | "sine") => Self::Sine,
            Value::Symbol("wel" | "welch") => Self::Welch,
            Value::Symbol("sqr" | "squared") => Self::Root(2),
            Value::Symbol("cub" | "cubed") => Self::Root(3),
            Value::Symbol(other) => return Err(format!("there is no curve {}", quoted(other))),
            number => Self::Bend(number.number()?),
        })
    }

    fn draw(self, outline: &mut Outline, x: f64, y: f64) -> Result<(), String> {
        let from = outline.end().y;
        match self {
            _ if x == outline.end().x => outline.jump_to(y),
            Self::Bend(bend) if bend.abs() <= Segment::MAX_BEND => outline.bend_to(x, y, bend),
            Self::Bend(bend) if bend < 0.0 => outline.curve_to(x, y, |p| -(bend * p).exp_m1()),
            Self::Bend(bend) => outline.curve_to(x, y, |p| (bend * (p - 1.0)).exp()),
            Self::Step => outline.segment_to(x, y, Segment::Smoothing(0.0)),
            Self::Hold => outline.hold_to(x, y),
            _ if from == y => outline.bend_to(x, y, 0.0),
            Self::Exponential if from * y > 0.0 => {
                Self::Bend((y / from).ln()).draw(outline, x, y)?
            }
            Self::Exponential => {
                return Err(format!(
                    "\\exp cannot lead from {from} to {y}: both need one sign, and neither may be 0"
                ));
            }
            Self::Sine => outline.curve_to(x, y, half_cosine),
            Self::Welch if y > from => outline.curve_to(x, y, |p| (FRAC_PI_2 * p).sin()),
            Self::Welch => outline.curve_to(x, y, |p| 1.0 - (FRAC_PI_2 * p).cos()),
            Self::Root(2) if from.min(y) < 0.0 => {
                return Err("\\sqr needs levels of 0 or more".to_owned());
            }
            Self::Root(power) => {
                let [start, end] = [from, y].map(if power == 2 { f64::sqrt } else { f64::cbrt });
                outline.trace_to(x, y, |p| blend(start, end, p).powi(power));
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct Node {
    level: f64,
    /// The duration and the curve of the segment that leads here, which the first node has not.
    time: f64,
    curve: Curve,
}

pub struct Env {
    /// At least one.
    nodes: Vec<Node>,
    pub release: Option<usize>,
    pub loop_node: Option<usize>,
    pub offset: f64,
}

impl Env {
    /// `times` and `curves` are repeated to cover the segments.
    pub fn new(levels: &[f64], times: &[f64], curves: &[Curve]) -> Result<Self, String> {
        let ([first, levels @ ..], [_, ..], [_, ..]) = (levels, times, curves) else {
            return Err("a list of levels, times or curves is empty".to_owned());
        };
        let segments = levels.iter().zip(times.iter().cycle()).zip(curves.iter().cycle());
        let nodes = segments.map(|((&level, &time), &curve)| Node { level, time, curve });
        let nodes =
            [Node { level: *first, time: 0.0, curve: Curve::Step }].into_iter().chain(nodes);
        Ok(Self { nodes: nodes.collect(), release: None, loop_node: None, offset: 0.0 })
    }

    /// From `[x, y]` or `[x, y, curve]` in any order. Points without a curve take `curves` in turn.
    pub fn through(points: &[Value], curves: &[Curve]) -> Result<Self, String> {
        let read = |(point, &usual): (&Value, &Curve)| match point.items() {
            [x, y] => Ok((x.number()?, y.number()?, usual)),
            [x, y, curve] => Ok((x.number()?, y.number()?, Curve::read(curve)?)),
            _ => Err("each point must be [x, y] or [x, y, curve]".to_owned()),
        };
        let mut points =
            points.iter().zip(curves.iter().cycle()).map(read).collect::<Result<Vec<_>, _>>()?;
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (xs, levels, curves): (Vec<f64>, Vec<f64>, Vec<Curve>) = points.into_iter().collect();
        let times: Vec<f64> = xs.windows(2).map(|pair| pair[1] - pair[0]).chain([0.0]).collect();
        let env = Self::new(&levels, &times, &curves)?;
        Ok(Self { offset: xs[0], ..env })
    }

    pub fn delay(&mut self, time: f64) {
        self.nodes.insert(1, Node { time, curve: Curve::Bend(0.0), ..self.nodes[0] });
        [self.release, self.loop_node] =
            [self.release, self.loop_node].map(|node| node?.checked_add(1));
    }

    /// Leads from the release node, or the end, back to the first level, again and again.
    pub fn circle(&mut self, time: f64, curve: Curve) {
        let turn = self.release.unwrap_or(usize::MAX).min(self.nodes.len() - 1) + 1;
        self.nodes.insert(turn, Node { time, curve, ..self.nodes[0] });
        (self.release, self.loop_node) = (Some(turn), Some(0));
    }

    /// `level` gets each level's share of the way from the lowest to the highest.
    pub fn rescale(&mut self, level: impl Fn(f64) -> f64) {
        let levels = || self.nodes.iter().map(|node| node.level);
        let [low, high] = [f64::min, f64::max].map(|pick| levels().fold(self.nodes[0].level, pick));
        for node in &mut self.nodes {
            node.level = level(if high > low { (node.level - low) / (high - low) } else { 0.0 });
        }
    }

    pub fn draw(&self, scales: &Scales) -> Result<Envelope, String> {
        let scaled = |level: f64| level * scales.level + scales.bias;
        let mut outline = Outline::new(self.offset * scales.time, scaled(self.nodes[0].level));
        // Each node's point.
        let mut points = vec![0];
        for &Node { level, time, curve } in &self.nodes[1..] {
            let (level, time) = (scaled(level), time * scales.time);
            if time < 0.0 {
                return Err(format!("the time {time} is negative"));
            }
            let x = outline.end().x + time;
            curve.draw(&mut outline, x, level)?;
            points.push(outline.end_index());
        }
        let point = |node: Option<usize>| {
            let beyond =
                |node| format!("there is no node {node}: the last is {}", points.len() - 1);
            node.map(|node| points.get(node).copied().ok_or_else(|| beyond(node))).transpose()
        };
        let loop_node = self.release.and(self.loop_node);
        // A loop that goes back to its own level in no time is how `loop_jumps` is written.
        let opening = loop_node.and_then(|node| self.nodes.get(node..)?.first_chunk());
        let loop_jumps =
            opening.is_some_and(|[start, next]| next.time == 0.0 && next.level == start.level);
        Ok(outline.finish(point(self.release)?, point(loop_node)?)?.with_loop_jumps(loop_jumps))
    }
}
