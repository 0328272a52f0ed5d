//! What a lane's y means in real units.

use stickpoint_sound::{Lane, LaneRange, Settings, Unit};

use super::{Span, round_step};

/// Past this, decibels and hertz say nothing: the drawing was made in other units.
const MEANINGFUL_Y: f64 = 4.0;

/// A4, to which cutoffs are tuned when they snap.
const TUNING: f64 = 440.0;

/// Each holds a range whose ends differ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    Gain(LaneRange),
    Semitones(LaneRange),
    Ratio(LaneRange),
    Hertz(LaneRange),
    /// Shown and typed as the range's parameters are.
    Other(LaneRange),
    /// The bare y.
    Plain,
}

impl Scale {
    /// The scale for a drawing whose y covers `height`.
    pub fn new(lane: Lane, settings: &Settings, height: Span) -> Self {
        let range = settings.range(lane);
        match range.unit() {
            _ if range.ends[0] == range.ends[1] => Self::Plain,
            Unit::Times => Self::Ratio(range),
            _ if height.to.max(-height.from) > MEANINGFUL_Y => Self::Plain,
            Unit::Gain => Self::Gain(range),
            Unit::Semitones => Self::Semitones(range),
            Unit::Hertz => Self::Hertz(range),
            _ => Self::Other(range),
        }
    }

    pub fn format(self, y: f64) -> String {
        let value = self.value(y);
        match self {
            Self::Gain(_) if value.abs() < 1e-6 => "−∞ dB".to_owned(),
            Self::Gain(_) if value > 0.0 => format!("{} dB", signed(self.level(y))),
            Self::Gain(_) | Self::Ratio(_) => format!("{} ×", number(value, 4)),
            Self::Semitones(_) if (5e-4..0.995).contains(&value.abs()) => {
                format!("{} ct", signed(value * 100.0))
            }
            Self::Semitones(_) => format!("{} st", signed(value)),
            Self::Hertz(_) if value >= 999.5 => format!("{} kHz", number(value / 1e3, 3)),
            Self::Hertz(_) => format!("{} Hz", number(value, 3)),
            Self::Other(range) => range.params[0].spec().format(value),
            Self::Plain => number(y, 5),
        }
    }

    /// The y for typed text. A bare number is in the unit that the ruler shows.
    pub fn parse(self, text: &str) -> Option<f64> {
        if let Self::Other(range) = self {
            return Some(range.y(range.params[0].spec().parse(text)?));
        }
        let (value, suffix) = split_number(text)?;
        let y = match (self, suffix.as_str()) {
            (Self::Gain(_), "" | "db") | (Self::Ratio(_), "st") => self.y_at_level(value),
            (Self::Gain(_) | Self::Ratio(_), "%") => self.y(value / 100.0),
            (Self::Hertz(_), "k" | "khz") => self.y(value * 1e3),
            (_, "")
            | (Self::Gain(_) | Self::Ratio(_), "x" | "×")
            | (Self::Semitones(_), "st")
            | (Self::Hertz(_), "hz") => self.y(value),
            _ => return None,
        };
        y.is_finite().then_some(y)
    }

    /// Round values within `shown`, as y, and no closer together than `least`.
    pub fn ticks(self, shown: Span, least: f64) -> Vec<f64> {
        let values = Span::around([shown.from, shown.to].map(|y| self.value(y)));
        let multiples = |step: f64| {
            let first = (values.from / step - 1e-6).ceil();
            (0..100).map(move |count| self.y((first + f64::from(count)) * step))
        };
        let even_step = values.length() * least / shown.length();
        // The most wanted come first, and crowd out the others.
        let wanted: Vec<f64> = match self {
            Self::Gain(_) if values.from < values.to / 2.0 => {
                let levels =
                    [0.0, f64::MIN, -6.0, -12.0, 6.0, -24.0, -3.0, 3.0, -18.0, -36.0, 12.0];
                let rest = (1..10).map(|count| f64::from(count) * -6.0 - 24.0);
                levels.into_iter().chain(rest).map(|level| self.y_at_level(level)).collect()
            }
            Self::Hertz(_) if values.from < values.to / 3.0 => {
                let decades = |digit: f64| (1..=4).map(move |power| digit * 10_f64.powi(power));
                [1.0, 2.0, 5.0].into_iter().flat_map(decades).map(|hertz| self.y(hertz)).collect()
            }
            Self::Semitones(_) if even_step > 0.5 => {
                let step = [1.0, 3.0, 6.0, 12.0, 24.0].into_iter().find(|&step| step >= even_step);
                multiples(step.unwrap_or(48.0)).collect()
            }
            _ => multiples(round_step(even_step)).collect(),
        };
        let mut ticks: Vec<f64> = Vec::new();
        for y in wanted.into_iter().filter(|&y| (-1e-6..=1.000001).contains(&shown.share(y))) {
            if ticks.iter().all(|tick| (tick - y).abs() >= least * 0.7) {
                ticks.push(y);
            }
        }
        ticks
    }

    fn range(self) -> Option<LaneRange> {
        use Scale::*;
        match self {
            Gain(range) | Semitones(range) | Ratio(range) | Hertz(range) | Other(range) => {
                Some(range)
            }
            Plain => None,
        }
    }

    pub(super) fn value(self, y: f64) -> f64 {
        self.range().map_or(y, |range| range.value(y))
    }

    fn y(self, value: f64) -> f64 {
        self.range().map_or(value, |range| range.y(value))
    }

    /// The value in the unit in which it snaps: decibels or semitones.
    pub(super) fn level(self, y: f64) -> f64 {
        let value = self.value(y);
        match self {
            Self::Gain(_) => 20.0 * value.max(0.0).log10(),
            Self::Ratio(_) => 12.0 * value.max(0.0).log2(),
            Self::Hertz(_) => 12.0 * (value / TUNING).log2(),
            Self::Semitones(_) | Self::Other(_) | Self::Plain => value,
        }
    }

    pub(super) fn y_at_level(self, level: f64) -> f64 {
        self.y(match self {
            Self::Gain(_) => 10_f64.powf(level / 20.0),
            Self::Ratio(_) => (level / 12.0).exp2(),
            Self::Hertz(_) => TUNING * (level / 12.0).exp2(),
            Self::Semitones(_) | Self::Other(_) | Self::Plain => level,
        })
    }

    /// The lowest level worth stepping to.
    pub(super) fn floor(self) -> f64 {
        if matches!(self, Self::Gain(_) | Self::Ratio(_)) { -48.0 } else { f64::MIN }
    }
}

/// `value` to `digits` significant digits, without trailing zeros.
pub fn number(value: f64, digits: i32) -> String {
    let decimals = (digits - 1 - value.abs().log10().floor().max(-9.0) as i32).clamp(0, 9) as usize;
    let text = match value.abs() {
        f64::INFINITY => "∞".to_owned(),
        size if size >= 1e7 => format!("{size:.2e}"),
        size if decimals == 0 => format!("{size:.0}"),
        size => format!("{size:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned(),
    };
    if value < 0.0 && text != "0" { format!("−{text}") } else { text }
}

fn signed(value: f64) -> String {
    let value = (value * 100.0).round() / 100.0;
    format!("{}{}", if value > 0.0 { "+" } else { "" }, number(value, 4))
}

/// A typed number, fraction or infinity, and the unit after it in lower case.
pub fn split_number(text: &str) -> Option<(f64, String)> {
    let text = text.to_lowercase().replace(',', ".").replace('−', "-").replace('∞', "inf");
    let last_digit = text.rfind(|c: char| c.is_ascii_digit() || c == '.').map(|at| at + 1);
    let (digits, unit) =
        text.split_at_checked(last_digit.or(text.find("inf").map(|at| at + 3))?)?;
    let (above, below) = digits.split_once('/').unwrap_or((digits, "1"));
    let value = above.trim().parse::<f64>().ok()? / below.trim().parse::<f64>().ok()?;
    (!value.is_nan()).then(|| (value, unit.trim().to_owned()))
}
