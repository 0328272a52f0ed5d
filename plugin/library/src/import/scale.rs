//! Brings a file's values to 0…1, and finds the range with which a lane plays them.

use envelope_core::{Envelope, Point, Segment};
use stickpoint_sound::{FreqScale, Lane, Param, Product};

use super::approximate::bend_through;
use super::entry::{Entry, Origin, ValueUnit};

/// The hertz of C4, the key at which the instrument plays imported frequencies.
pub const MIDDLE_C: f64 = 261.625_565_300_598_6;

/// The same for all slots of a lane, since they share its range.
#[derive(Default)]
pub struct Rescaling {
    /// The values that become 0 and 1, or `None` if all stay.
    ends: Option<[f64; 2]>,
    is_logarithmic: bool,
    pub values: Vec<(Param, f64)>,
    pub note: Option<String>,
}

impl Rescaling {
    pub fn new<'a>(
        entries: impl Iterator<Item = &'a Entry> + Clone,
        lane: Lane,
        product: Product,
    ) -> Self {
        let values = || {
            let envelopes = entries.clone().flat_map(|entry| &entry.envelope);
            envelopes.flat_map(Envelope::points).map(|point| point.y)
        };
        let [low, high] = [f64::min, f64::max].map(|pick| values().reduce(pick).unwrap_or(0.0));
        // Pitch trackers write 0 where they find none.
        let lowest_tone = values().filter(|&hertz| hertz > 0.0).fold(high, f64::min);
        let is_own = entries.clone().all(|entry| entry.origin == Origin::Own);
        let unit = match entries.clone().next().map_or(ValueUnit::Plain, |entry| entry.unit) {
            // Audible, and too high to be from MIDI.
            ValueUnit::Plain if low >= 20.0 && high > 127.0 => ValueUnit::Hertz,
            unit => unit,
        };
        match (lane, unit) {
            (Lane::Freq, ValueUnit::Hertz) if high > 0.0 => {
                Self::pitch([lowest_tone, high], product)
            }
            (Lane::Filter, ValueUnit::Hertz) if high > 0.0 => Self::cutoff([lowest_tone, high]),
            (Lane::Freq, ValueUnit::Semitones) => Self::interval([low, high], 1.0),
            (Lane::Freq, ValueUnit::Cents) => Self::interval([low, high], 100.0),
            _ if low >= 0.0 && high <= 1.0 => Self::default(),
            // A drawing may overshoot the range, where that makes nothing louder.
            _ if lane != Lane::Amp && is_own && low >= -1.0 && high <= 2.0 => Self::default(),
            _ => Self {
                ends: Some([low.min(0.0), high.max(1.0)]),
                note: Some(format!(
                    "values from {} to {} are scaled into 0…1",
                    short(low),
                    short(high)
                )),
                ..Self::default()
            },
        }
    }

    fn pitch(hertz: [f64; 2], product: Product) -> Self {
        let semitones_from = |base: f64| hertz.map(|hertz| 12.0 * (hertz / base).log2());
        let is_reachable =
            semitones_from(MIDDLE_C).iter().all(|&end| within(Param::Freq0, end) == end);
        let (base, meaning) = match product == Product::Instrument && is_reachable {
            true => (MIDDLE_C, "the key C4 plays".to_owned()),
            false => {
                let middle = (hertz[0] * hertz[1]).sqrt();
                (
                    middle,
                    format!("with no change of pitch at {} Hz, the freq lane has", short(middle)),
                )
            }
        };
        let interval = Self::interval(semitones_from(base), 1.0);
        let ends = interval.ends.map(|ends| ends.map(|end| base * (end / 12.0).exp2()));
        let note = format!("{meaning} {} to {} Hz", short(hertz[0]), short(hertz[1]));
        Self { ends, is_logarithmic: true, note: Some(note), ..interval }
    }

    fn interval(ends: [f64; 2], per_semitone: f64) -> Self {
        let [low, high] = ends.map(|end| within(Param::Freq0, end / per_semitone));
        let semitones = f64::from(FreqScale::Semitones as u8);
        Self {
            ends: Some([low, high].map(|end| end * per_semitone)),
            is_logarithmic: false,
            values: vec![(Param::FreqScale, semitones), (Param::Freq0, low), (Param::Freq1, high)],
            note: Some(format!(
                "the freq lane runs from {} to {} semitones",
                short(low),
                short(high)
            )),
        }
    }

    fn cutoff(hertz: [f64; 2]) -> Self {
        let [low, high] = hertz.map(|hertz| within(Param::Filter0, hertz));
        Self {
            ends: Some([low, high]),
            is_logarithmic: true,
            values: vec![(Param::Filter0, low), (Param::Filter1, high)],
            note: Some(format!("the cutoff runs from {} to {} Hz", short(low), short(high))),
        }
    }

    pub fn apply(&self, envelope: &Envelope) -> impl Iterator<Item = Point> {
        let is_value = |y: &f64| *y > 0.0 || !self.is_logarithmic;
        let mut from = envelope.points().iter().map(|point| point.y).find(is_value).unwrap_or(0.0);
        envelope.points().iter().map(move |&Point { x, y, segment }| {
            // Where there is no pitch, the last one is held.
            let to = Some(y).filter(is_value).unwrap_or(from);
            let segment = match segment {
                // A curve keeps its middle, so that an exponential one becomes a line.
                Segment::Bend(bend) if self.is_logarithmic && bend != 0.0 => {
                    let middle = from + (to - from) * segment.progress(0.5);
                    Segment::Bend(bend_through([from, middle, to].map(f64::ln)))
                }
                _ => segment,
            };
            from = to;
            Point { x, y: self.share(to), segment }
        })
    }

    fn share(&self, value: f64) -> f64 {
        let Some([low, high]) = self.ends else { return value };
        let share = match self.is_logarithmic {
            true => (value / low).ln() / (high / low).ln(),
            false => (value - low) / (high - low),
        };
        if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.5 }
    }
}

fn within(param: Param, value: f64) -> f64 {
    param.spec().clamp(value)
}

/// With at most two decimals.
fn short(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}
