//! Numbers as spreadsheets write them.

use stickpoint_sound::{Lane, TimeUnit};

use super::entry::ValueUnit;
use crate::text::quoted;

/// Enough for any number written out in full. A longer cell is not even copied.
const MAX_CELL_BYTES: usize = 400;

const DECIMAL_MARKS: [char; 2] = ['.', ','];

/// What else stands between thousands.
const GROUP_MARKS: [char; 4] = ['\'', '’', '\u{a0}', '\u{202f}'];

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
    Octaves,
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
            "oct" | "octave" | "octaves" => Some(Self::Octaves),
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
            Self::Semitones | Self::Octaves => ValueUnit::Semitones,
            Self::Cents => ValueUnit::Cents,
            _ => ValueUnit::Plain,
        }
    }

    /// The lane that values in this unit suggest.
    pub fn lane(self) -> Option<Lane> {
        match self.value() {
            ValueUnit::Plain => None,
            ValueUnit::Gain => Some(Lane::Amp),
            _ => Some(Lane::Freq),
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
            Self::Octaves => number * 12.0,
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
    Written::new(cell).map(|written| (written.number, written.suffix))
}

struct Written {
    /// With a doubtful mark taken as the decimal mark.
    number: f64,
    suffix: Option<Unit>,
    marks: Marks,
}

/// What a number shows about the decimal mark of its file.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Marks {
    None,
    Decimal(char),
    /// As in `1,250`, which may as well be thousands.
    Doubtful(char),
}

impl Written {
    fn new(cell: &str) -> Option<Self> {
        if cell.len() > MAX_CELL_BYTES {
            return None;
        }
        // Most cells are plain, and a long table has millions.
        if let Some(number) = plain(cell) {
            let marks = match cell.contains('.') {
                true if is_grouped(cell, '.') => Marks::Doubtful('.'),
                true => Marks::Decimal('.'),
                false => Marks::None,
            };
            return Some(Self { number, suffix: None, marks });
        }
        // A leading apostrophe marks a number that a spreadsheet holds as text.
        let cell =
            cell.trim_matches('\'').to_lowercase().replace("infinity", "inf").replace('∞', "inf");
        // Audacity writes silence so.
        let cell = if cell == "[-inf]" { &cell[1..5] } else { &cell };
        let digits_end = cell.rfind(|c: char| c.is_ascii_digit() || c == '.').map(|last| last + 1);
        let (digits, suffix) =
            cell.split_at(digits_end.or(cell.find("inf").map(|start| start + 3))?);
        let suffix =
            if suffix.is_empty() { None } else { Some(Unit::of_suffix(suffix.trim_start())?) };
        let mut found =
            digits.chars().filter(|c| DECIMAL_MARKS.contains(c) || GROUP_MARKS.contains(c));
        let (text, marks) = match (found.next(), found.next_back()) {
            (None, _) => (digits.to_owned(), Marks::None),
            (Some(mark @ ('.' | ',')), None) if is_grouped(digits, mark) => {
                (digits.to_owned(), Marks::Doubtful(mark))
            }
            (Some(mark @ ('.' | ',')), None) => (digits.to_owned(), Marks::Decimal(mark)),
            (Some(group), last) => {
                let decimal = last.filter(|&last| last != group);
                let whole = decimal
                    .and_then(|mark| digits.rsplit_once(mark))
                    .map_or(digits, |parts| parts.0);
                let other = DECIMAL_MARKS.into_iter().find(|&mark| mark != group);
                let decimal = decimal.or(other.filter(|_| DECIMAL_MARKS.contains(&group)));
                let text = is_grouped(whole, group).then(|| digits.replace(group, ""))?;
                (text, decimal.map_or(Marks::None, Marks::Decimal))
            }
        };
        Some(Self { number: text.replace(',', ".").parse().ok()?, suffix, marks })
    }
}

/// Whether `mark` stands between groups of three digits.
fn is_grouped(digits: &str, mark: char) -> bool {
    let mut groups = digits.trim_start_matches(['-', '+']).split(mark);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && is_digits(first)
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// A finite number as programs write it.
pub fn plain(word: &str) -> Option<f64> {
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

pub fn is_number(cell: &str) -> bool {
    with_suffix(cell).is_some()
}

/// Reads the numbers of one file, in which the others tell what `1,250` and `8.000` are.
#[derive(Default)]
pub struct Numbers {
    /// Whether any number surely has a decimal point, and whether any has a decimal comma.
    has_point: bool,
    has_comma: bool,
    /// How many signs there are, besides the numbers' marks, that points separate thousands.
    signs: u8,
    /// On the first number whose mark was taken to separate thousands.
    pub note: Option<String>,
}

impl Numbers {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let mut numbers = Self::default();
        for Written { marks, .. } in cells.filter_map(Written::new) {
            numbers.has_point |= marks == Marks::Decimal('.');
            numbers.has_comma |= marks == Marks::Decimal(',');
        }
        numbers
    }

    /// Semicolons go with decimal commas. A column that has 200 would have 8 and not 8.000, and 8 Hz
    /// is no tone.
    pub fn in_column<'a>(
        &self,
        cells: impl Iterator<Item = &'a str>,
        separator: char,
        unit: Unit,
    ) -> Self {
        let is_large = |cell: Written| cell.marks == Marks::None && cell.number.abs() >= 20.0;
        let is_large = unit == Unit::Hertz || cells.filter_map(Written::new).any(is_large);
        let signs = u8::from(separator == ';') + u8::from(is_large && separator != ',');
        Self { signs, note: None, ..*self }
    }

    pub fn read(&mut self, line: usize, cell: &str, unit: Unit) -> Result<f64, String> {
        let Some(Written { mut number, suffix, marks }) = Written::new(cell) else {
            return Err(format!("line {line}: {} is not a number", quoted(cell)));
        };
        let is_thousands = match (marks, self.has_point, self.has_comma, self.signs) {
            (Marks::Doubtful(','), true, false, _)
            | (Marks::Doubtful('.'), false, true, _)
            | (Marks::Doubtful('.'), false, false, 2) => true,
            (Marks::Doubtful(','), false, false, _)
            | (Marks::Doubtful('.'), true, true, _)
            | (Marks::Doubtful('.'), false, false, 1) => {
                return Err(format!(
                    "line {line}: {} could be a decimal or thousands: write the numbers with a \
                     decimal point and without thousands separators",
                    quoted(cell)
                ));
            }
            _ => false,
        };
        if is_thousands {
            number = (number * 1e3).round();
            let note = || format!("line {line}: {} is read as {number}", quoted(cell));
            self.note.get_or_insert_with(note);
        }
        Ok(suffix.unwrap_or(unit).convert(number))
    }
}

/// The lower one, or 0 if there are no values.
pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    match values.len().checked_sub(1) {
        Some(last) => *values.select_nth_unstable_by(last / 2, f64::total_cmp).1,
        None => 0.0,
    }
}
