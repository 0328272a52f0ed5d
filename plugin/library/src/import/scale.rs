//! Brings a file's values to 0…1, and finds the range with which a lane plays them.

use envelope_core::{Envelope, Moves, Point, Segment, Tie};
use stickpoint_sound::{Kind, Lane, Param, Product, Unit};

use super::approximate::bend_through;
use super::entry::{Entry, Origin, ValueUnit};

/// The hertz of C4, the key at which the instrument plays imported frequencies.
pub const MIDDLE_C: f64 = 261.625_565_300_598_6;

/// The lowest hertz that are heard as a pitch.
pub const LOWEST_TONE: f64 = 20.0;

/// Above the highest key of a piano, hertz are more likely a cutoff than a pitch.
pub const HIGHEST_PITCH: f64 = 4186.0;

/// `entry` in a unit for which `lane` has a range, or else as plain values, and what was guessed.
pub fn in_terms_of(lane: Lane, entry: &Entry) -> (Entry, Option<String>) {
    let (entry, [low, high]) = (entry.clone(), entry.span());
    let is_foreign = entry.origin != Origin::Own;
    let (unit, entry, guess) = match (lane, entry.unit) {
        (Lane::Freq, ValueUnit::Cents) => {
            (ValueUnit::Semitones, entry.with_values(|cents| cents / 100.0), None)
        }
        (Lane::Freq, ValueUnit::Keys) if high > 0.0 => {
            let hertz = |key: f64| if key > 0.0 { hertz_of_key(key.min(256.0)) } else { 0.0 };
            (ValueUnit::Hertz, entry.with_values(hertz), None)
        }
        (Lane::Pan, ValueUnit::Plain) if is_foreign && (low < 0.0 || high > 1.0) => {
            // As numbers, percentages or MIDI's values.
            let usual = [[-1.0, 1.0], [0.0, 100.0], [0.0, 128.0], [-100.0, 100.0]];
            let holds = |[left, right]: &[f64; 2]| *left <= low && high <= *right;
            let [left, right] =
                usual.into_iter().find(holds).unwrap_or([low.min(-high), high.max(-low)]);
            let guess =
                format!("in {}, {left} is taken for left and {right} for right", entry.name);
            let pan = |value: f64| 2.0 * (value - left) / (right - left) - 1.0;
            (ValueUnit::Pan, entry.with_values(pan), Some(guess))
        }
        (Lane::Freq | Lane::Filter, ValueUnit::Hertz) if high > 0.0 => (entry.unit, entry, None),
        (Lane::Freq, ValueUnit::Semitones | ValueUnit::Ratio)
        | (Lane::Fm, ValueUnit::Index)
        | (Lane::Pan, ValueUnit::Pan) => (entry.unit, entry, None),
        // MIDI has only whole numbers up to 127.
        (Lane::Freq | Lane::Filter, ValueUnit::Plain)
            if entry.is_audible()
                && (high > 127.0 || lane == Lane::Freq && entry.ys().any(|y| y.fract() != 0.0)) =>
        {
            (ValueUnit::Hertz, entry, None)
        }
        _ => (ValueUnit::Plain, entry, None),
    };
    (Entry { unit, ..entry }, guess)
}

/// The same for all slots of a lane, since they share its range.
#[derive(Default)]
pub struct Rescaling {
    /// The values that become 0 and 1, or `None` if all stay.
    ends: Option<[f64; 2]>,
    is_logarithmic: bool,
    /// Whether values beyond the ends are kept.
    overshoots: bool,
    pub values: Vec<(Param, f64)>,
    pub note: Option<String>,
}

impl Rescaling {
    /// `entries` are [in the lane's terms](in_terms_of), and in one unit.
    pub fn new(entries: &[&Entry], lane: Lane, product: Product) -> Self {
        let values = || entries.iter().flat_map(|entry| entry.ys());
        let [low, high] = [f64::min, f64::max].map(|pick| values().reduce(pick).unwrap_or(0.0));
        let tones = [values().filter(|&hertz| hertz > 0.0).fold(high, f64::min), high];
        let is_own = entries.iter().all(|entry| entry.origin == Origin::Own);
        match entries.first().map_or(ValueUnit::Plain, |entry| entry.unit) {
            ValueUnit::Hertz if lane == Lane::Freq => Self::pitch(tones, product),
            ValueUnit::Hertz => Self::ranged(lane, Unit::Hertz, tones).told("the cutoff", "Hz"),
            ValueUnit::Semitones => Self::interval([low, high]),
            ValueUnit::Ratio => Self::ranged(lane, Unit::Times, [low, high]),
            ValueUnit::Index => Self::ranged(lane, Unit::Number, [low, high]),
            ValueUnit::Pan => Self::ranged(lane, Unit::Pan, [-1.0, 1.0]),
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

    /// Chooses the lane's scale that is in `unit`, and sets its range as near to `ends` as it goes.
    fn ranged(lane: Lane, unit: Unit, ends: [f64; 2]) -> Self {
        let spec = lane.spec();
        let is_in_unit =
            |param: Param| matches!(param.spec().kind, Kind::Number(_, own) if own == unit);
        let scale = spec.scales.iter().position(|(params, _)| is_in_unit(params[0])).unwrap_or(0);
        let range = [0, 1].map(|end| {
            let param = spec.scales[scale].0[end];
            (param, param.spec().clamp(ends[end]))
        });
        let choice = spec.scale_choice.map(|choice| (choice, scale as f64));
        Self {
            ends: Some(range.map(|(_, end)| end)),
            is_logarithmic: unit == Unit::Hertz,
            overshoots: matches!(unit, Unit::Times | Unit::Number),
            values: choice.into_iter().chain(range).collect(),
            note: None,
        }
    }

    fn told(self, subject: &str, unit: &str) -> Self {
        let [low, high] = self.ends.unwrap_or_default().map(short);
        Self { note: Some(format!("{subject} runs from {low} to {high} {unit}")), ..self }
    }

    fn interval(semitones: [f64; 2]) -> Self {
        Self::ranged(Lane::Freq, Unit::Semitones, semitones).told("the freq lane", "semitones")
    }

    fn pitch(hertz: [f64; 2], product: Product) -> Self {
        let semitones_from = |base: f64| hertz.map(|hertz| 12.0 * (hertz / base).log2());
        let is_reachable =
            semitones_from(MIDDLE_C).iter().all(|&end| Param::Freq0.spec().clamp(end) == end);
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
        let interval = Self::interval(semitones_from(base));
        let ends = interval.ends.map(|ends| ends.map(|end| base * (end / 12.0).exp2()));
        let note = format!("{meaning} {} to {} Hz", short(hertz[0]), short(hertz[1]));
        Self { ends, is_logarithmic: true, note: Some(note), ..interval }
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

    /// A tie of levels lifts its first point as far as it did before.
    pub fn ties(&self, envelope: &Envelope) -> impl Iterator<Item = Tie> {
        envelope.ties().iter().map(|&tie| {
            let Some(ends) = self.ends.filter(|_| tie.moves == Moves::Level) else { return tie };
            let y = envelope.points()[tie.first].y;
            let rise = |amount: f64| self.place(ends, y + amount) - self.place(ends, y);
            // No cutoff lies at or below 0 Hz, so there the macro's other way counts.
            let amounts = [rise(tie.amount), -rise(-tie.amount)];
            Tie { amount: amounts.into_iter().find(|it| it.is_finite()).unwrap_or(0.0), ..tie }
        })
    }

    fn place(&self, [low, high]: [f64; 2], value: f64) -> f64 {
        match self.is_logarithmic {
            true => (value / low).ln() / (high / low).ln(),
            false => (value - low) / (high - low),
        }
    }

    fn share(&self, value: f64) -> f64 {
        let Some(ends) = self.ends else { return value };
        let share = self.place(ends, value);
        match share.is_finite() {
            true if self.overshoots => share,
            true => share.clamp(0.0, 1.0),
            false => 0.5,
        }
    }
}

pub fn hertz_of_key(key: f64) -> f64 {
    MIDDLE_C * ((key - 60.0) / 12.0).exp2()
}

/// With at most two decimals.
pub fn short(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}
