//! Numbers as spreadsheets write them.

use crate::text::quoted;

/// Enough for any number written out in full. A longer cell is not even copied.
const MAX_CELL_BYTES: usize = 400;

/// What a cell's suffix, or its column's heading, says that a number is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    #[default]
    Plain,
    Milliseconds,
    Percent,
    Decibels,
}

impl Unit {
    /// From a word in lower case.
    pub fn named(word: &str) -> Option<Self> {
        match word {
            "s" | "sec" | "hz" => Some(Self::Plain),
            "ms" | "msec" | "millis" | "milliseconds" => Some(Self::Milliseconds),
            "%" | "percent" => Some(Self::Percent),
            "db" | "dbfs" => Some(Self::Decibels),
            _ => None,
        }
    }
}

/// Reads a number with a decimal point or comma. Its own suffix counts before `unit`.
pub fn parse(cell: &str, unit: Unit) -> Option<f64> {
    if cell.len() > MAX_CELL_BYTES {
        return None;
    }
    // A leading apostrophe marks a number that a spreadsheet holds as text.
    let cell =
        cell.trim_matches('\'').to_lowercase().replace("infinity", "inf").replace('∞', "inf");
    let digits_end = cell.rfind(|c: char| c.is_ascii_digit() || c == '.').map(|last| last + 1);
    let (digits, suffix) = cell.split_at(digits_end.or(cell.find("inf").map(|start| start + 3))?);
    let number: f64 = digits.replace(',', ".").parse().ok()?;
    Some(match if suffix.is_empty() { unit } else { Unit::named(suffix.trim_start())? } {
        Unit::Plain => number,
        Unit::Milliseconds => number / 1000.0,
        Unit::Percent => number / 100.0,
        Unit::Decibels => 10_f64.powf(number / 20.0),
    })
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
