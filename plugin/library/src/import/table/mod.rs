//! Tables of times and values, as a spreadsheet saves or copies them.

mod cells;
mod columns;
mod header;
mod pitches;
mod regions;
mod values;

use std::collections::VecDeque;

pub use cells::MAX_CELLS;
use cells::{SEPARATORS, SPACES, UNDEFINED, comment, is_blank, is_missing, split};
use header::Header;
use regions::REGIONS;

use super::entry::Entry;
use super::number::is_number;
use super::thin::MAX_READ_POINTS;

/// The most rows times columns.
pub const MAX_AREA: usize = 16 * MAX_READ_POINTS;

/// The most lines of titles and notes above a table, not counting blank lines and comments.
const MAX_TITLE_LINES: usize = 1000;

/// The most comments above a table that are searched for its header.
const MAX_COMMENTS: usize = 32;

/// A line's number from 1, and its text.
type Line<'a> = (usize, &'a str);

/// `None` if no line looks like a row of numbers. `opening` is the comments taken from its start.
pub fn read(opening: &str, text: &str, name: &str) -> Option<Result<Vec<Entry>, String>> {
    let is_defined = |line: &str| !line.trim_end().ends_with(UNDEFINED);
    let opening = (1..).zip(opening.lines()).filter(|(_, line)| comment(line).is_some());
    let mut lines = opening
        .chain((1..).zip(text.lines()))
        .filter(|(_, line)| !is_blank(line) && is_defined(line));
    let (mut titles, mut comments) = (Vec::new(), VecDeque::new());
    // The rows that have only one number, as when a pitch track starts in silence.
    let mut short_rows = Vec::new();
    while titles.len() <= MAX_TITLE_LINES {
        let Some((number, line)) = lines.next() else {
            titles.extend(comments);
            return pitches::read_untimed(&short_rows, &titles, name);
        };
        if let Some(words) = comment(line) {
            comments.truncate(MAX_COMMENTS);
            comments.push_front((number, words));
        } else if let Some(separator) = separator_of(line) {
            // Tables that were joined or printed repeat their header.
            let is_row = |&(_, line): &Line| {
                comment(line).is_none() && titles.last().is_none_or(|&(_, title)| title != line)
            };
            let rows = short_rows.into_iter().chain([(number, line)]).chain(lines.filter(is_row));
            let table = Table::new(rows, separator);
            let mut entries =
                table.and_then(|table| table.read(&titles, comments.make_contiguous(), name));
            if let (Ok(entries), Some(index)) =
                (&mut entries, text.lines().position(|line| !is_defined(line)))
            {
                entries[0]
                    .notes
                    .push(format!("undefined rows are left out, the first in line {}", index + 1));
            }
            return Some(entries);
        } else if short_rows.len() == MAX_READ_POINTS {
            return Some(Err(format!("line {number}: {}", too_large())));
        } else if is_short_row(line) {
            short_rows.push((number, line));
        } else {
            titles.append(&mut short_rows);
            titles.push((number, line));
        }
    }
    None
}

/// Reads rows that are split already. In messages, the first is line 1.
pub fn read_cells(
    headings: &[&str],
    cells: Vec<Vec<&str>>,
    name: &str,
) -> Result<Vec<Entry>, String> {
    let lines = (1..=cells.len()).map(|number| (number, "")).collect();
    Table { lines, cells, separator: ',' }.read_under(&Header::of(headings), name)
}

pub fn too_large() -> String {
    format!("the table is larger than the limit of {MAX_READ_POINTS} rows, or of {MAX_AREA} cells")
}

/// Whether it is a number alone, or a time and then no value.
fn is_short_row(line: &str) -> bool {
    SEPARATORS.into_iter().any(|separator| match split(line, separator)[..] {
        [only] => is_number(only) || is_missing(only),
        [time, value, ..] => is_number(time) && (value.is_empty() || is_missing(value)),
        [] => false,
    })
}

/// What separates the cells, if the line is a row of numbers.
fn separator_of(line: &str) -> Option<char> {
    let is_row = |separator: char, may_have_words: bool| {
        let cells = split(line, separator);
        let filled = || cells.iter().filter(|cell| !cell.is_empty());
        let numbers = filled().filter(|cell| is_number(cell)).count();
        // A title is words with spaces between them, and may have numbers among them.
        let is_prose = separator == SPACES && !cells.iter().take(2).all(|cell| is_number(cell));
        // In a program, brackets run across the commas.
        let is_code = filled().any(|cell| {
            cell.matches(['(', '[', '{']).count() != cell.matches([')', ']', '}']).count()
        });
        numbers >= 2 && !is_prose && !is_code && (may_have_words || numbers == filled().count())
    };
    // Split at its commas, `0,5 1,5` would be two numbers with a word between them.
    [false, true].into_iter().find_map(|may_have_words| {
        SEPARATORS.into_iter().find(|&separator| is_row(separator, may_have_words))
    })
}

/// The rows, of which there is at least one.
struct Table<'a> {
    lines: Vec<Line<'a>>,
    cells: Vec<Vec<&'a str>>,
    separator: char,
}

impl<'a> Table<'a> {
    fn new(rows: impl Iterator<Item = Line<'a>>, separator: char) -> Result<Self, String> {
        let lines: Vec<Line> = rows.take(MAX_READ_POINTS + 1).collect();
        if let Some((number, _)) = lines.get(MAX_READ_POINTS) {
            return Err(format!("line {number}: {}", too_large()));
        }
        let cells: Vec<_> = lines.iter().map(|(_, line)| split(line, separator)).collect();
        if cells.iter().any(|row| row.len() * cells.len() > MAX_AREA) {
            return Err(too_large());
        }
        Ok(Self { lines, cells, separator })
    }

    /// `comments` are those above the table, the nearest first.
    fn read(&self, titles: &[Line], comments: &[Line], name: &str) -> Result<Vec<Entry>, String> {
        let widths = [self.cells[0].len(), self.cells.iter().map(Vec::len).max().unwrap_or(0)];
        let mut header = Header::find(titles, comments, self.separator, widths)?;
        // R names its rows in quotation marks, and gives that column no heading.
        let first = self.lines[0].1.trim();
        if first.starts_with('"') && !first.ends_with('"') && header.headings.len() + 1 == widths[0]
        {
            header.headings.insert(0, Default::default());
        }
        if header.headings.is_empty() && self.lists_regions() {
            return Err(REGIONS.to_owned());
        }
        self.read_under(&header, name)
    }
}
