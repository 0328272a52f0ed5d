//! Ready-made envelopes to start from.

use std::f64::consts::TAU;
use std::hash::{BuildHasher, RandomState};

use envelope_core::{Envelope, Point, Segment};

use super::draft::tidy;
use super::{Levels, Span, segment_through};

/// Beats from a loop's end to rest.
const RELEASE: f64 = 0.25;

/// The share of the filter lane that a rise climbs. A high-pass at the very top lets nothing through.
pub const FILTER_RISE: f64 = 0.8;

/// Times are in beats.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Duck {
    name: &'static str,
    /// When it is down, when it starts to recover, and when it has.
    times: [f64; 3],
    bend: f64,
    floor: f64,
}

impl Duck {
    pub const PLAIN: Self = Self::new("Duck", [0.02, 0.15, 0.75], -2.0, 0.0);
    pub const PUMP: Self = Self::new("Pump", [0.02, 0.125, 1.0], -4.0, 0.0);
    pub const ALL: [Self; 8] = [
        Self::PLAIN,
        Self::PUMP,
        Self::new("Short duck", [0.02, 0.06, 0.35], -2.0, 0.0),
        Self::new("Held duck", [0.02, 0.45, 0.55], 0.0, 0.0),
        Self::new("Straight duck", [0.02, 0.05, 1.0], 0.0, 0.0),
        Self::new("Late duck", [0.02, 0.1, 1.0], 3.0, 0.0),
        Self::new("Soft duck", [0.2, 0.22, 0.9], -1.0, 0.0),
        Self::new("Shallow duck", [0.02, 0.1, 0.75], -2.0, 0.5),
    ];

    const fn new(name: &'static str, times: [f64; 3], bend: f64, floor: f64) -> Self {
        Self { name, times, bend, floor }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Adsr,
    Pluck,
    Sweep,
    Swell,
    /// A straight line up, as long as it is told to be.
    Rise,
    Duck(Duck),
    Sine,
    Triangle,
    Saw,
    Ramp,
    Wobble,
    /// This many steps, each open for its first half.
    Gate(u8),
    /// A drum that is struck again and again.
    Hits,
    Random,
}

impl Shape {
    pub const ONE_SHOTS: [Self; 5] =
        [Self::Adsr, Self::Pluck, Self::Sweep, Self::Swell, Self::Rise];
    #[rustfmt::skip]
    pub const LOOPS: [Self; 9] = [
        Self::Sine, Self::Triangle, Self::Saw, Self::Ramp, Self::Wobble,
        Self::Gate(1), Self::Hits, Self::Gate(16), Self::Random,
    ];

    pub fn name(self) -> String {
        match self {
            Self::Adsr => "ADSR".into(),
            Self::Duck(duck) => duck.name.into(),
            Self::Gate(1) => "Square".into(),
            Self::Gate(steps) => format!("Gate, {steps} steps"),
            Self::Random => "Random steps".into(),
            _ => format!("{self:?}"),
        }
    }

    /// How many parts of equal length a cycle has.
    pub fn steps(self) -> f64 {
        match self {
            Self::Gate(steps) => steps.into(),
            Self::Random => 8.0,
            _ => 1.0,
        }
    }

    /// The beats of a cycle unless the user chooses: a quarter note, or steps of sixteenths.
    pub fn usual_cycle(self) -> f64 {
        (self.steps() / 4.0).max(1.0)
    }

    /// The shape for a lane on which a beat lasts `beat`. A loop or a rise takes `cycle` beats.
    pub fn envelope(self, levels: Levels, beat: f64, cycle: f64) -> Option<Envelope> {
        let span = match self {
            Self::Duck(_) => levels.dip,
            Self::Adsr | Self::Pluck | Self::Sweep | Self::Swell | Self::Rise => levels.rise,
            Self::Gate(2..) | Self::Hits => levels.rise,
            _ => levels.wave,
        };
        let is_looped = Self::LOOPS.contains(&self);
        let stretch = if is_looped || self == Self::Rise { cycle / self.steps() } else { 1.0 };
        // A hasher with new random keys is all the chance that this needs.
        let seed = RandomState::new().hash_one(());
        let placed = |point: Point| Point { x: point.x * stretch, y: span.at(point.y), ..point };
        let mut points: Vec<Point> = self.points(seed).into_iter().map(placed).collect();
        let (last, end) = (points.len() - 1, points.last()?.x);
        let (stick, release) = match self {
            Self::Adsr => (Some(2), None),
            Self::Swell => (Some(last), Some(1.0)),
            Self::Rise => (Some(last), Some(RELEASE)),
            _ => (is_looped.then_some(last), is_looped.then_some(RELEASE)),
        };
        points.extend(release.map(|beats| Point::new(end + beats, levels.rest)));
        let timed = |point: Point| Point { x: tidy(point.x * beat), y: tidy(point.y), ..point };
        let envelope = Envelope::new(points.into_iter().map(timed)).ok()?;
        let envelope = envelope.with_stick(stick).ok()?.with_loop(is_looped.then_some(0)).ok()?;
        Some(envelope.with_restarts(levels.restarts).with_loop_jumps(true).with_rings_out(true))
    }

    /// In beats or cycles, from 0 to 1, and without a release to rest.
    pub fn points(self, seed: u64) -> Vec<Point> {
        let (smooth, bent) = (Point::new, Point::bent);
        let lines =
            |corners: &[(f64, f64)]| corners.iter().map(|&(x, y)| bent(x, y, 0.0)).collect();
        match self {
            Self::Adsr => {
                vec![smooth(0.0, 0.0), smooth(0.125, 1.0), smooth(1.0, 0.5), smooth(2.0, 0.0)]
            }
            Self::Pluck => vec![smooth(0.0, 0.0), smooth(0.01, 1.0), smooth(1.5, 0.0)],
            Self::Sweep => vec![smooth(0.0, 1.0), bent(0.25, 0.0, -5.0)],
            Self::Swell => vec![smooth(0.0, 0.0), bent(2.0, 1.0, 3.0)],
            Self::Duck(Duck { times: [down, up, end], bend, floor, .. }) => {
                vec![smooth(0.0, 1.0), smooth(down, floor), smooth(up, floor), bent(end, 1.0, bend)]
            }
            Self::Sine => (0..=8).map(|eighth| sine(f64::from(eighth) / 8.0)).collect(),
            Self::Triangle => lines(&[(0.0, 0.5), (0.25, 1.0), (0.75, 0.0), (1.0, 0.5)]),
            Self::Saw => lines(&[(0.0, 1.0), (1.0, 0.0)]),
            Self::Hits => vec![smooth(0.0, 1.0), bent(1.0, 0.0, -5.0)],
            Self::Ramp | Self::Rise => lines(&[(0.0, 0.0), (1.0, 1.0)]),
            Self::Wobble => {
                let quarters = [(0.5, 0.0), (1.0, -2.4), (0.5, 2.4), (0.0, -2.4), (0.5, 2.4)];
                (0..).zip(quarters).map(|(n, (y, k))| bent(f64::from(n) / 4.0, y, k)).collect()
            }
            Self::Gate(steps) => {
                let half = |n: u16| Point::smoothed(f64::from(n) / 2.0, f64::from(n % 2), 0.1);
                (0..=2 * u16::from(steps)).map(half).collect()
            }
            Self::Random => {
                let height =
                    |n: u8| f64::from(seed.to_le_bytes()[usize::from(n.max(1) - 1)]) / 255.0;
                (0..=8).map(|n| Point::smoothed(n.into(), height(n), 0.0)).collect()
            }
        }
    }
}

/// The point at `phase`, with the bend that meets the sine halfway through the eighth before it.
fn sine(phase: f64) -> Point {
    let [from, middle, to] = [0.125, 0.0625, 0.0].map(|back| (TAU * (phase - back)).sin());
    let segment = segment_through(Segment::Bend(0.0), Span { from, to }.share(middle));
    Point { x: phase, y: 0.5 + to / 2.0, segment }
}
