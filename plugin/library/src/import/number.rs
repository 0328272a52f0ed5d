//! Numbers as spreadsheets write them.

use stickpoint_sound::TimeUnit;

use super::entry::ValueUnit;
use crate::text::quoted;

/// Enough for any number written out in full. A longer cell is not even copied.
const MAX_CELL_BYTES: usize = 400;

/// What a cell's suffix, or its column's heading, says that a number is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    #[default]
    Plain,
    Minutes,
    Seconds,
    Milliseconds,
    Microseconds,
    Beats,
    Percent,
    Decibels,
    Hertz,
    Kilohertz,
    Semitones,
    Cents,
}

impl Unit {
    /// From a heading's word in lower case.
    pub fn named(word: &str) -> Option<Self> {
        Self::of_suffix(word).or(match word {
            "min" | "mins" | "minutes" => Some(Self::Minutes),
            "secs" | "second" | "seconds" => Some(Self::Seconds),
            "msecs" | "millisec" | "millisecond" => Some(Self::Milliseconds),
            "us" | "µs" | "μs" | "usec" | "micros" | "microseconds" => Some(Self::Microseconds),
            "beat" | "beats" => Some(Self::Beats),
            "pct" => Some(Self::Percent),
            "decibel" | "decibels" | "dba" | "dbspl" | "lufs" => Some(Self::Decibels),
            "hertz" => Some(Self::Hertz),
            "st" | "semitone" | "semitones" => Some(Self::Semitones),
            "ct" | "cent" | "cents" => Some(Self::Cents),
            _ => None,
        })
    }

    /// Fewer than in headings, so that a title such as "4 beats" is no number.
    fn of_suffix(word: &str) -> Option<Self> {
        match word {
            "s" | "sec" => Some(Self::Seconds),
            "ms" | "msec" | "millis" | "milliseconds" => Some(Self::Milliseconds),
            "%" | "percent" => Some(Self::Percent),
            "db" | "dbfs" => Some(Self::Decibels),
            "hz" => Some(Self::Hertz),
            "khz" => Some(Self::Kilohertz),
            _ => None,
        }
    }

    /// What a number is in once it is read, if this is a unit of time.
    pub fn time(self) -> Option<TimeUnit> {
        match self {
            Self::Minutes | Self::Seconds | Self::Milliseconds | Self::Microseconds => {
                Some(TimeUnit::Seconds)
            }
            Self::Beats => Some(TimeUnit::Beats),
            _ => None,
        }
    }

    /// What a value is in once it is read.
    pub fn value(self) -> ValueUnit {
        match self {
            Self::Decibels => ValueUnit::Gain,
            Self::Hertz | Self::Kilohertz => ValueUnit::Hertz,
            Self::Semitones => ValueUnit::Semitones,
            Self::Cents => ValueUnit::Cents,
            _ => ValueUnit::Plain,
        }
    }

    pub fn convert(self, number: f64) -> f64 {
        match self {
            Self::Minutes => number * 60.0,
            Self::Milliseconds => number / 1e3,
            Self::Microseconds => number / 1e6,
            Self::Percent => number / 100.0,
            Self::Decibels => 10_f64.powf(number / 20.0),
            Self::Kilohertz => number * 1e3,
            _ => number,
        }
    }
}

/// Reads a number with a decimal point or comma. Its own suffix counts before `unit`.
pub fn parse(cell: &str, unit: Unit) -> Option<f64> {
    with_suffix(cell).map(|(number, suffix)| suffix.unwrap_or(unit).convert(number))
}

/// The number as it is written, and the unit that follows it.
pub fn with_suffix(cell: &str) -> Option<(f64, Option<Unit>)> {
    if cell.len() > MAX_CELL_BYTES {
        return None;
    }
    // A leading apostrophe marks a number that a spreadsheet holds as text.
    let cell =
        cell.trim_matches('\'').to_lowercase().replace("infinity", "inf").replace('∞', "inf");
    let digits_end = cell.rfind(|c: char| c.is_ascii_digit() || c == '.').map(|last| last + 1);
    let (digits, suffix) = cell.split_at(digits_end.or(cell.find("inf").map(|start| start + 3))?);
    let number: f64 = digits.replace(',', ".").parse().ok()?;
    Some((
        number,
        if suffix.is_empty() { None } else { Some(Unit::of_suffix(suffix.trim_start())?) },
    ))
}

/// A finite number as programs write it.
pub fn plain(word: &str) -> Option<f64> {
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

pub fn is_number(cell: &str) -> bool {
    with_suffix(cell).is_some()
}

/// Reads the numbers of one file, and notices if its commas might separate thousands.
#[derive(Default)]
pub struct Numbers {
    /// The line and the text of the first number such as `1,250`.
    doubtful: Option<(usize, String)>,
    has_sure_decimal_comma: bool,
    /// The same for the first such as `1.250`.
    doubtful_point: Option<(usize, String)>,
}

impl Numbers {
    pub fn read(&mut self, line: usize, cell: &str, unit: Unit) -> Result<f64, String> {
        let Some(number) = parse(cell, unit) else {
            let hint = match cell.matches(['.', ',', '\'', '\u{a0}', '\u{202f}']).count() {
                0 | 1 => "",
                _ => ": write it without thousands separators",
            };
            return Err(format!("line {line}: {} is not a number{hint}", quoted(cell)));
        };
        if could_be_thousands(cell, ',') {
            self.doubtful.get_or_insert_with(|| (line, quoted(cell)));
        } else if could_be_thousands(cell, '.') {
            self.doubtful_point.get_or_insert_with(|| (line, quoted(cell)));
        } else if cell.contains(',') {
            self.has_sure_decimal_comma = true;
        }
        Ok(number)
    }

    /// Refuses a file in which a number can be read in two ways.
    pub fn check(self) -> Result<(), String> {
        match if self.has_sure_decimal_comma { self.doubtful_point } else { self.doubtful } {
            Some((line, cell)) => Err(format!(
                "line {line}: {cell} could be a decimal or thousands: write the numbers with a \
                 decimal point and without thousands separators"
            )),
            None => Ok(()),
        }
    }
}

fn could_be_thousands(cell: &str, separator: char) -> bool {
    cell.trim_start_matches(['-', '+']).split_once(separator).is_some_and(|(before, after)| {
        (1..=3).contains(&before.len())
            && !before.starts_with('0')
            && after.bytes().take_while(u8::is_ascii_digit).count() == 3
            && !after.contains(['e', 'E'])
    })
}
