//! Parameter values as people read and type them.

use super::{Kind, Param, Spec, Unit};

const KEY_NAMES: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

/// What hosts called these parameters in formats 1 and 2.
const FORMER_NAMES: [(Param, &str); 19] = [
    (Param::Amp0, "Amp at 0"),
    (Param::Amp1, "Amp at 1"),
    (Param::Freq0, "Freq at 0"),
    (Param::Freq1, "Freq at 1"),
    (Param::Ratio0, "Ratio at 0"),
    (Param::Ratio1, "Ratio at 1"),
    (Param::Filter0, "Cutoff at 0"),
    (Param::Filter1, "Cutoff at 1"),
    (Param::FilterTracking, "Key tracking"),
    (Param::AccelStart, "Start speed"),
    (Param::AccelEnd, "End speed"),
    (Param::Portamento, "Portamento"),
    (Param::MpeRange, "MPE bend range"),
    (Param::Trigger, "Trigger"),
    (Param::TriggerRate, "Trigger rate"),
    (Param::CcChannel, "CC channel"),
    (Param::TriggerGrid, "Trigger grid"),
    (Param::DetectLow, "Detect from"),
    (Param::DetectHigh, "Detect up to"),
];

impl Param {
    /// By its id, or by the name that any release has given it. In a name, case does not matter and
    /// `_` stands for a space.
    pub fn from_id_or_name(text: &str) -> Option<Self> {
        let wanted = text.trim().replace('_', " ");
        let mut names =
            Self::ALL.iter().map(|&param| (param, param.spec().name)).chain(FORMER_NAMES);
        Self::from_id(text)
            .or_else(|| Some(names.find(|(_, name)| name.eq_ignore_ascii_case(&wanted))?.0))
    }
}

impl Spec {
    /// The value with its unit.
    pub fn format(&self, value: f64) -> String {
        let value = self.clamp(value);
        match self.kind {
            Kind::Number(_, unit) => format_number(value, unit),
            Kind::Integer(_, _, unit) => format_integer(value as i32, unit),
            Kind::Choice { names, .. } => names[value as usize].to_owned(),
            Kind::Switch => if value == 0.0 { "Off" } else { "On" }.to_owned(),
        }
    }

    /// As [`Self::parse`], but a bare number is in the unit that is shown: decibels for a gain.
    pub fn parse_shown(&self, text: &str) -> Option<f64> {
        let is_gain = matches!(self.kind, Kind::Number(_, Unit::Gain));
        is_gain.then(|| self.parse(&format!("{text} dB"))).flatten().or_else(|| self.parse(text))
    }

    /// Reads typed text, with or without its unit, and clamps it to the range.
    pub fn parse(&self, text: &str) -> Option<f64> {
        let text = text.trim().to_lowercase();
        let value = match self.kind {
            Kind::Number(_, unit) | Kind::Integer(_, _, unit) => parse_number(&text, unit)?,
            Kind::Choice { ids, names, .. } => {
                let is_meant =
                    |(id, name): (&&str, &&str)| *id == text || name.to_lowercase() == text;
                ids.iter().zip(names).position(is_meant)? as f64
            }
            Kind::Switch => match text.as_str() {
                "on" | "true" | "yes" | "1" => 1.0,
                "off" | "false" | "no" | "0" => 0.0,
                _ => return None,
            },
        };
        Some(self.clamp(value))
    }
}

fn format_number(value: f64, unit: Unit) -> String {
    match unit {
        Unit::Gain if value == 0.0 => "-∞ dB".to_owned(),
        Unit::Gain => format_number(20.0 * value.log10(), Unit::Decibels),
        Unit::Times if value == 0.0625 => "1/16 ×".to_owned(),
        Unit::Times => format!("{} ×", rounded(value, 3)),
        Unit::Semitones => format!("{} st", rounded(value, 2)),
        Unit::Hertz if value >= 999.5 => format!("{} kHz", rounded(value / 1000.0, 2)),
        Unit::Hertz => format!("{} Hz", rounded(value, 1)),
        Unit::Milliseconds => format!("{} ms", rounded(value, 2)),
        Unit::Decibels => format!("{} dB", rounded(value, 1)),
        Unit::Share => format!("{} %", rounded(value * 100.0, 1)),
        Unit::Pan => match rounded(value * 100.0, 0) {
            0.0 => "C".to_owned(),
            percent => format!("{} {}", if percent < 0.0 { "L" } else { "R" }, percent.abs()),
        },
        Unit::Beats if rounded(value, 3) == 1.0 => "1 beat".to_owned(),
        Unit::Beats => format!("{} beats", rounded(value, 3)),
        // A time is in seconds, beats or bars, as other parameters say.
        _ => rounded(value, 2).to_string(),
    }
}

/// At most `decimals` of them, one fewer for each digit past the second, and no trailing zeros.
fn rounded(value: f64, decimals: i32) -> f64 {
    let spare_digits = (value.abs().log10().max(0.0) as i32 - 1).max(0);
    let scale = 10_f64.powi((decimals - spare_digits).max(0));
    // Adding 0 turns -0 into 0.
    (value * scale).round() / scale + 0.0
}

fn format_integer(value: i32, unit: Unit) -> String {
    match (unit, value) {
        (Unit::Channel, 0) => "Any".to_owned(),
        (Unit::Channel, _) => format!("Ch {value}"),
        (Unit::Controller, 0) => "Off".to_owned(),
        (Unit::Controller, _) => format!("CC {value}"),
        (Unit::Key, _) => format!("{}{}", KEY_NAMES[value as usize % 12], value / 12 - 1),
        (Unit::Bar, _) => format!("Bar {value}"),
        (Unit::Slot, _) => format!("Slot {value}"),
        (Unit::Voices, 1) => "1 voice".to_owned(),
        (Unit::Voices, _) => format!("{value} voices"),
        _ => format!("{value} st"),
    }
}

fn parse_number(text: &str, unit: Unit) -> Option<f64> {
    match (unit, text) {
        (Unit::Channel, "any" | "all" | "omni") | (Unit::Controller, "off" | "none") => {
            return Some(0.0);
        }
        (Unit::Gain, _) if is_silence(text) => return Some(0.0),
        (Unit::Key, _) if text.starts_with(char::is_alphabetic) => return parse_key(text),
        (Unit::Pan, _) => return parse_pan(text),
        _ => {}
    }
    let text = ["ch", "cc", "bar", "slot", "x", "×"]
        .iter()
        .fold(text, |text, label| text.trim_start_matches(label));
    let text = text.trim_start().replace(',', ".").replace('−', "-");
    let end = text.rfind(|c: char| c.is_ascii_digit()).map_or(0, |last| last + 1);
    let (number, suffix) = text.split_at(end);
    let value = match number.split_once('/') {
        Some((above, below)) => {
            above.trim().parse::<f64>().ok()? / below.trim().parse::<f64>().ok()?
        }
        None => number.parse().ok()?,
    };
    let value = match (unit, suffix.trim_start_matches('.').trim()) {
        (Unit::Share, "" | "%") | (Unit::Gain | Unit::Times, "%") => value / 100.0,
        (Unit::Gain, "db") => 10_f64.powf(value / 20.0),
        (Unit::Hertz, "k" | "khz") | (Unit::Milliseconds, "s") => value * 1000.0,
        (Unit::Time, "ms") => value / 1000.0,
        (Unit::Semitones, "ct" | "cents") => value / 100.0,
        (Unit::Semitones, "oct") => value * 12.0,
        (_, "")
        | (Unit::Gain | Unit::Times, "x" | "×")
        | (Unit::Semitones, "st" | "semitones")
        | (Unit::Hertz, "hz")
        | (Unit::Milliseconds, "ms")
        | (Unit::Decibels, "db")
        // Formats 1 and 2 showed `s/beats`.
        | (Unit::Time, "s/beats" | "s" | "beat" | "beats" | "bar" | "bars")
        | (Unit::Beats, "beat" | "beats")
        | (Unit::Voices, "voice" | "voices") => value,
        _ => return None,
    };
    value.is_finite().then_some(value)
}

/// `L 30`, `30 R`, `C`, a percentage, or the bare value from -1 to 1.
fn parse_pan(text: &str) -> Option<f64> {
    let amount = text.trim_matches(char::is_alphabetic);
    let percent = || parse_number(amount.trim(), Unit::Share);
    match text.replacen(amount, "", 1).as_str() {
        "c" | "centre" | "center" if amount.is_empty() => Some(0.0),
        side @ ("l" | "left" | "r" | "right") => {
            let amount = if amount.is_empty() { 1.0 } else { percent()?.abs() };
            Some(if side.starts_with('l') { -amount } else { amount })
        }
        "" => percent().map(|share| {
            if share.abs() <= 0.01 && !text.ends_with('%') { share * 100.0 } else { share }
        }),
        _ => None,
    }
}

fn is_silence(text: &str) -> bool {
    let level = text.trim_end_matches("db").trim_end();
    matches!(level.strip_prefix(['-', '−']), Some("∞" | "inf"))
}

fn parse_key(text: &str) -> Option<f64> {
    let (letter, rest) = text.split_at_checked(1)?;
    let natural = KEY_NAMES.iter().position(|name| name.eq_ignore_ascii_case(letter))? as f64;
    let (accidental, octave) = match rest.split_at_checked(1)? {
        ("#", octave) => (1.0, octave),
        ("b", octave) => (-1.0, octave),
        _ => (0.0, rest),
    };
    Some(natural + accidental + 12.0 * (f64::from(octave.parse::<i8>().ok()?) + 1.0))
}
