//! Ready-made envelopes to start from.

use envelope_core::{Envelope, Point};
use stickpoint_sound::{FreqScale, Lane, Param, Product, Settings, TimeUnit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Adsr,
    Pluck,
    Swell,
    Duck,
    Wobble,
    /// This many sixteenth notes, looped.
    Gate(u8),
}

impl Shape {
    pub const ALL: [Self; 8] = [
        Self::Adsr,
        Self::Pluck,
        Self::Swell,
        Self::Duck,
        Self::Wobble,
        Self::Gate(1),
        Self::Gate(4),
        Self::Gate(16),
    ];

    pub fn name(self) -> String {
        match self {
            Self::Adsr => "ADSR".into(),
            Self::Pluck => "Pluck".into(),
            Self::Swell => "Swell".into(),
            Self::Duck => "Duck".into(),
            Self::Wobble => "Wobble".into(),
            Self::Gate(1) => "Gate, 1 step".into(),
            Self::Gate(steps) => format!("Gate, {steps} steps"),
        }
    }

    /// The shape, for a time unit in which a beat lasts `beat`.
    pub fn envelope(self, product: Product, beat: f64) -> Option<Envelope> {
        // An effect rests at its last point, and must not leave the track silent.
        let rest = if product == Product::Effect { 1.0 } else { 0.0 };
        let (smooth, bent) = (Point::new, Point::bent);
        let (points, loop_point, stick) = match self {
            Self::Adsr => (
                vec![smooth(0.0, 0.0), smooth(0.125, 1.0), smooth(1.0, 0.5), smooth(2.0, 0.0)],
                None,
                Some(2),
            ),
            Self::Pluck => {
                (vec![smooth(0.0, 0.0), smooth(0.01, 1.0), smooth(1.5, 0.0)], None, None)
            }
            Self::Swell => {
                (vec![smooth(0.0, 0.0), bent(2.0, 1.0, 3.0), smooth(3.0, rest)], None, Some(1))
            }
            Self::Duck => (
                vec![smooth(0.0, 1.0), smooth(0.02, 0.0), smooth(0.15, 0.0), bent(0.75, 1.0, -2.0)],
                None,
                None,
            ),
            Self::Wobble => {
                let quarters = [(1.0, -2.4), (0.5, 2.4), (0.0, -2.4), (0.5, 2.4)];
                let wave = (1..).zip(quarters).map(|(n, (y, k))| bent(f64::from(n) / 4.0, y, k));
                let points = [smooth(0.0, 0.5)].into_iter().chain(wave).chain([smooth(1.25, rest)]);
                (points.collect(), Some(0), Some(4))
            }
            Self::Gate(steps) => {
                let half = |n: u16| Point::smoothed(f64::from(n) / 8.0, f64::from(n % 2), 0.1);
                let halves = 2 * u16::from(steps);
                let release = smooth(f64::from(halves + 1) / 8.0, rest);
                ((0..=halves).map(half).chain([release]).collect(), Some(0), Some(halves.into()))
            }
        };
        let points = points.into_iter().map(|point: Point| Point { x: point.x * beat, ..point });
        Envelope::new(points).ok()?.with_stick(stick).ok()?.with_loop(loop_point).ok()
    }
}

/// What a lane holds when it is first switched on: something to hear, that ends where it does
/// no harm.
pub fn first_drawing(product: Product, lane: Lane, settings: &Settings) -> Option<Envelope> {
    let beat =
        if settings.choice::<TimeUnit>(Param::TimeUnit) == TimeUnit::Beats { 1.0 } else { 0.5 };
    let [start, middle, end] = match (lane, product) {
        (Lane::Amp, Product::Instrument) => return Shape::Adsr.envelope(product, beat),
        (Lane::Amp, Product::Effect) => return Shape::Duck.envelope(product, beat),
        (Lane::Filter, Product::Instrument) => [0.3, 0.9, 0.4],
        (Lane::Filter, Product::Effect) => [1.0, 0.3, 1.0],
        (Lane::Freq, _) => {
            let [low, high] = settings.lane_ends(lane).map(|param| settings[param]);
            let is_ratio = settings.choice::<FreqScale>(Param::FreqScale) == FreqScale::Ratio;
            let in_tune = (f64::from(is_ratio) - low) / (high - low);
            let y = if in_tune.is_finite() { in_tune.clamp(0.0, 1.0) } else { 0.5 };
            [y, if y < 0.25 { y + 0.25 } else { y - 0.25 }, y]
        }
    };
    let points = [(0.0, start), (0.1, middle), (1.0, end)];
    Envelope::new(points.map(|(beats, y)| Point::new(beats * beat, y))).ok()
}
