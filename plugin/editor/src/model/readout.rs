//! A lane's values as musicians say them: cents, notes and hertz for a reference key, and depths.

use stickpoint_sound::{LaneRange, Param};

use super::{LoopDepth, Scale, number, split_number};

const A4: (f64, f64) = (69.0, 440.0);

/// How the freq lane is labelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PitchUnit {
    /// From whichever key is played: semitones and cents, or multiples.
    #[default]
    Interval,
    Note,
    Hertz,
}

impl PitchUnit {
    pub const ALL: [Self; 3] = [Self::Interval, Self::Note, Self::Hertz];

    pub fn name(self) -> &'static str {
        match self {
            Self::Interval => "Interval",
            Self::Note => "Note",
            Self::Hertz => "Hertz",
        }
    }

    /// The unit in which `text` is written, if it names one.
    pub fn of(text: &str) -> Option<Self> {
        match split_number(text) {
            _ if parse_note(text).is_some() => Some(Self::Note),
            Some((_, suffix)) if hertz_in(&suffix).is_some() => Some(Self::Hertz),
            Some((_, suffix)) if !suffix.is_empty() => Some(Self::Interval),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Readout {
    pub scale: Scale,
    pub unit: PitchUnit,
    /// The pitch that the freq lane is taken to move, as a key.
    pub key: f64,
}

impl Readout {
    pub fn is_pitch(self) -> bool {
        matches!(self.scale, Scale::Semitones(_) | Scale::Ratio(_))
    }

    pub fn format(self, y: f64) -> String {
        let key = self.key + self.scale.level(y);
        match self.unit {
            PitchUnit::Note if self.is_pitch() && (0.0..=127.0).contains(&key) => format_note(key),
            PitchUnit::Note | PitchUnit::Hertz if self.is_pitch() => {
                format!("{} Hz", number(A4.1 * ((key - A4.0) / 12.0).exp2(), 4))
            }
            _ => self.scale.format(y),
        }
    }

    /// The y for typed text. A bare number is in the unit in which `shown` is written.
    pub fn parse(self, text: &str, shown: f64) -> Option<f64> {
        let text = with_unit(text, &self.format(shown));
        let origin = match self.scale {
            Scale::Semitones(_) | Scale::Ratio(_) => self.key,
            Scale::Hertz(_) => A4.0,
            Scale::Gain(_) | Scale::Other(_) | Scale::Plain => return self.scale.parse(&text),
        };
        let level = parse_note(&text).map(|key| key - origin).or_else(|| {
            let (value, suffix) = split_number(&text).filter(|_| self.is_pitch())?;
            let absolute = |unit: f64| A4.0 + 12.0 * (value * unit / A4.1).log2() - origin;
            hertz_in(&suffix).map(absolute).or(semitones_in(&suffix).map(|unit| value * unit))
        });
        let y = level.map(|level| self.scale.y_at_level(level));
        y.or_else(|| self.scale.parse(&text)).filter(|y| y.is_finite())
    }

    /// How far a loop swings: down from its top in decibels, or either way in pitch.
    pub fn format_depth(self, swing: LoopDepth) -> String {
        let depth = self.scale.level(swing.furthest) - self.scale.level(swing.pivot);
        match (self.scale, depth.abs()) {
            (_, size) if size.is_nan() => "0".to_owned(),
            (Scale::Gain(_), size) if size > 120.0 => "−∞ dB".to_owned(),
            (Scale::Gain(_), _) => format!("{} dB", number(depth, 3)),
            (Scale::Plain, size) => number(size, 4),
            (Scale::Other(range), size) if is_share(range) => {
                format!("±{} %", number(size * 100.0, 3))
            }
            (Scale::Other(_), size) => format!("±{}", number(size, 3)),
            (Scale::Hertz(_), size) if size >= 12.0 => format!("±{} oct", number(size / 12.0, 3)),
            (_, size) if size < 0.995 => format!("±{} ct", number(size * 100.0, 3)),
            (_, size) => format!("±{} st", number(size, 3)),
        }
    }

    /// The y that the loop must swing to for a typed depth.
    pub fn parse_depth(self, text: &str, swing: LoopDepth) -> Option<f64> {
        let text = with_unit(text.trim().trim_start_matches('±'), &self.format_depth(swing));
        let (value, suffix) = split_number(&text)?;
        let depth = match (self.scale, suffix.as_str()) {
            (Scale::Gain(_), "db") | (Scale::Plain | Scale::Other(_), "") => value.abs(),
            (Scale::Other(_), "%") => value.abs() / 100.0,
            (Scale::Gain(_), "%") => -20.0 * (1.0 - value.abs().min(100.0) / 100.0).log10(),
            (Scale::Gain(_) | Scale::Other(_) | Scale::Plain, _) => return None,
            _ => value.abs() * semitones_in(&suffix)?,
        };
        let [pivot, furthest] = [swing.pivot, swing.furthest].map(|y| self.scale.level(y));
        let y = self.scale.y_at_level(pivot + depth.copysign(furthest - pivot));
        y.is_finite().then_some(y)
    }
}

/// `text`, with the unit of `shown` if it has none.
fn with_unit(text: &str, shown: &str) -> String {
    match (split_number(text), split_number(shown.trim_start_matches('±'))) {
        (Some((_, own)), Some((_, unit))) if own.is_empty() => {
            // A cutoff of 500 is not meant in kilohertz.
            format!("{text} {}", unit.trim_start_matches('k'))
        }
        _ => text.to_owned(),
    }
}

/// Whether its values never pass 1, and so are spoken of in percent.
fn is_share(range: LaneRange) -> bool {
    range.params[0].spec().bounds().1 <= 1.0
}

fn hertz_in(suffix: &str) -> Option<f64> {
    match suffix {
        "hz" => Some(1.0),
        "k" | "khz" => Some(1e3),
        _ => None,
    }
}

fn semitones_in(suffix: &str) -> Option<f64> {
    match suffix {
        "c" | "ct" | "cent" | "cents" => Some(0.01),
        "st" | "semitone" | "semitones" => Some(1.0),
        "oct" | "octave" | "octaves" => Some(12.0),
        _ => None,
    }
}

/// The nearest note, and the cents from it. Keys go by the names that parameters give them.
pub fn format_note(key: f64) -> String {
    let name = Param::TriggerLowKey.spec().format(key.round());
    match ((key - key.round()) * 100.0).round() {
        0.0 => name,
        cents => format!("{name} {}{}", if cents > 0.0 { "+" } else { "" }, number(cents, 2)),
    }
}

/// The inverse of [`format_note`].
pub fn parse_note(text: &str) -> Option<f64> {
    let text = Some(text.trim()).filter(|text| text.starts_with(char::is_alphabetic))?;
    let (name, cents) = text.split_once(' ').unwrap_or((text, "0"));
    let (cents, _) = split_number(cents).filter(|(_, unit)| matches!(unit.as_str(), "" | "ct"))?;
    Some(Param::TriggerLowKey.spec().parse(name)? + cents / 100.0)
}
