//! What a new drawing must know of its lane, so that it sounds as it looks and ends well.

use envelope_core::Envelope;
use stickpoint_sound::{FilterType, Lane, Neutral, Param, Product, Settings};

use super::Span;

/// The least share of a lane, on one side of its neutral value, that is room to move in.
const ROOM: f64 = 0.1;

/// Each span takes a shape's 0 and 1 to the lane's y.
#[derive(Clone, Copy, Debug)]
pub struct Levels {
    /// For what rises from rest, such as a pluck.
    pub rise: Span,
    /// For what dips from rest.
    pub dip: Span,
    /// For what swings both ways.
    pub wave: Span,
    /// Where a release ends.
    pub rest: f64,
    pub restarts: bool,
}

impl Levels {
    pub fn new(product: Product, lane: Lane, settings: &Settings) -> Self {
        let (unit, restarts) = (Span::UNIT, restarts(product, lane));
        let plain = Self { rise: unit, dip: unit, wave: unit, rest: 0.0, restarts };
        let is_high_pass = settings.choice::<FilterType>(Param::FilterType) == FilterType::Highpass;
        match (lane.neutral(), product) {
            (Neutral::Value(_), _) => {
                let rest = settings.range(lane).neutral_y().unwrap_or(0.0);
                let [has_room_above, has_room_below] = [1.0 - rest, rest].map(|room| room >= ROOM);
                let rise = Span { from: rest, to: f64::from(has_room_above) };
                let dip = Span { from: f64::from(!has_room_below), to: rest };
                let reach = rest.min(1.0 - rest);
                let even = Span { from: rest - reach, to: rest + reach };
                Self { rise, dip, wave: if reach >= ROOM { even } else { rise }, rest, restarts }
            }
            (_, Product::Instrument) => plain,
            // An effect rests at its last point, where it must let the track through.
            (Neutral::Bypass, Product::Effect) if is_high_pass => {
                Self { dip: Span { from: 1.0, to: 0.0 }, ..plain }
            }
            (_, Product::Effect) => Self { rest: 1.0, ..plain },
        }
    }
}

/// `envelope`, played on every trigger and pass as the canvas shows it.
pub fn as_drawn(envelope: Envelope, product: Product, lane: Lane) -> Envelope {
    envelope.with_restarts(restarts(product, lane)).with_loop_jumps(true).with_rings_out(true)
}

/// A sounding note that jumped back to silence would stutter.
fn restarts(product: Product, lane: Lane) -> bool {
    (product, lane) != (Product::Instrument, Lane::Amp)
}
