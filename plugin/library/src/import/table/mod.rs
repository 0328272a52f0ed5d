//! Tables of times and values, as a spreadsheet saves or copies them.

mod cells;
mod columns;
mod header;
mod meaning;

use std::collections::VecDeque;

pub use cells::MAX_CELLS;
use cells::{SEPARATORS, SPACES, comment, is_blank, is_missing, split};
use columns::{Column, Columns, REGIONS, cells, suffix};
use envelope_core::Segment;
use header::Header;
use stickpoint_sound::{Lane, MAX_POINTS, too_many_points};

use super::entry::{Entry, distinct, tidied};
use super::number::{Numbers, Unit, is_number, parse};
use super::rows::Rows;
use crate::text::{one_line, quoted};

/// The most lines of titles and notes above a table, not counting blank lines and comments.
const MAX_TITLE_LINES: usize = 1000;

/// The most comments above a table that are searched for its header.
const MAX_COMMENTS: usize = 32;

/// What Praat lists where a sound has no pitch.
const UNDEFINED: &str = "--undefined--";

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
    while titles.len() <= MAX_TITLE_LINES {
        let (number, line) = lines.next()?;
        if let Some(words) = comment(line) {
            comments.truncate(MAX_COMMENTS);
            comments.push_front((number, words));
        } else if let Some(separator) = separator_of(line) {
            // Tables that were joined or printed repeat their header.
            let is_row = |&(_, line): &Line| {
                comment(line).is_none() && titles.last().is_none_or(|&(_, title)| title != line)
            };
            let rows = std::iter::once((number, line)).chain(lines.filter(is_row));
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
        } else {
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
        let lines: Vec<Line> = rows.take(MAX_POINTS + 1).collect();
        if let Some((number, _)) = lines.get(MAX_POINTS) {
            return Err(format!("line {number}: {}", too_many_points()));
        }
        let cells = lines.iter().map(|(_, line)| split(line, separator)).collect();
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

    /// Audacity's labels are a start and an end with six decimals each, and a text that may be empty.
    fn lists_regions(&self) -> bool {
        let time = |cell: &&str| {
            let is_exact = cell.rsplit(['.', ',']).next().is_some_and(|end| end.len() == 6);
            parse(cell, Unit::Plain).filter(|_| is_exact)
        };
        // A backslash starts the frequencies of the label above.
        let rows = self.cells.iter().zip(&self.lines).filter(|(row, _)| row.first() != Some(&"\\"));
        let regions = rows.map(|(row, (_, line))| {
            let [start, end, text] = [0, 1, 2].map(|index| row.get(index).and_then(time));
            let has_text = line.matches('\t').count() > 1;
            Some(([start?, end?], has_text)).filter(|_| start <= end && text.is_none())
        });
        let Some(regions) = regions.collect::<Option<Vec<_>>>() else { return false };
        let times = regions.iter().flat_map(|(times, _)| times);
        self.separator == '\t'
            && (regions.iter().all(|&(_, has_text)| has_text)
                || regions.len() > 1 && times.is_sorted_by(|a, b| a < b))
    }

    /// An envelope for each column of values.
    fn read_under(&self, header: &Header, name: &str) -> Result<Vec<Entry>, String> {
        let columns = Columns::find(header, &self.cells)?;
        let numbers = Numbers::of(self.cells.iter().flatten().copied());
        let read = |&y: &Column| {
            let (heading, label) = (header.heading(y.index), header.label(y.index));
            let name = &one_line(if columns.values.len() > 1 { heading.text } else { name });
            let starts_silent =
                heading.lane().or(y.unit.lane()).is_none_or(|lane| lane == Lane::Amp);
            let mut entry = self.read_column(&columns, y, &numbers, starts_silent, name)?;
            let [x_unit, y_unit] = [columns.x, y]
                .map(|column| suffix(&self.cells, column.index).unwrap_or(column.unit));
            entry.time_unit = x_unit.time();
            meaning::describe(&mut entry, heading, y_unit, &label);
            Ok(entry)
        };
        let mut entries =
            columns.values.iter().map(read).collect::<Result<Vec<Entry>, String>>()?;
        entries[0].notes.splice(..0, columns.notes);
        Ok(distinct(entries))
    }

    fn read_column(
        &self,
        columns: &Columns,
        y: Column,
        numbers: &Numbers,
        starts_silent: bool,
        name: &str,
    ) -> Result<Entry, String> {
        let shapes = [columns.smoothing, columns.bend]
            .map(|index| index.map(|index| Column { index, unit: Unit::Plain }));
        let mut readers = [Some(columns.x), Some(y), shapes[0], shapes[1]].map(|column| {
            let column = column?;
            Some((column, numbers.in_column(cells(&self.cells, column.index), self.separator)))
        });
        let (mut rows, mut notes, mut sum, mut gap) = (Rows::default(), Vec::new(), None, None);
        for (&(line, _), row) in self.lines.iter().zip(&self.cells) {
            let cell = |index: usize| row.get(index).copied().filter(|cell| !cell.is_empty());
            // Lanes need not have their points at the same times.
            if columns.values.len() > 1 && !columns.adds_up && cell(y.index).is_none_or(is_missing)
            {
                gap.get_or_insert(line);
                continue;
            }
            let [x, y, smoothing, bend] = readers.each_mut().map(|reader| {
                let (column, numbers) = reader.as_mut()?;
                Some(numbers.read(line, cell(column.index)?, column.unit))
            });
            let missing = |name: &str| Err(format!("line {line}: {name} is missing"));
            let (mut x, y) =
                (x.unwrap_or_else(|| missing("x"))?, y.unwrap_or_else(|| missing("y"))?);
            let segment = match (smoothing.transpose()?, bend.transpose()?) {
                (Some(_), Some(_)) => {
                    return Err(format!("line {line}: it has a smoothing and a bend"));
                }
                (smoothing, bend) => smoothing.map(Segment::Smoothing).or(bend.map(Segment::Bend)),
            };
            if let Some((index, cell)) = columns.beyond.and_then(|at| Some((at, cell(at)?))) {
                return Err(format!(
                    "line {line}: {} in column {} is beyond x, y and smoothing: head the columns \
                     with those names, and separate numbers that have decimal commas with semicolons",
                    quoted(cell),
                    index + 1
                ));
            }
            if columns.adds_up {
                if sum.is_none() && x != 0.0 {
                    let start = if starts_silent { 0.0 } else { y };
                    rows.push(line, 0.0, start, None)?;
                    notes.push(format!(
                        "each duration leads to its row's value, starting from {start}"
                    ));
                }
                x += sum.unwrap_or(0.0);
                sum = Some(x);
            }
            rows.push(line, x, y, segment)?;
        }
        let mut entry = rows.finish(name)?;
        if columns.adds_up {
            entry.envelope = entry.envelope.map(tidied);
        }
        notes.extend(
            gap.map(|line| {
                format!("rows without its value are left out, the first in line {line}")
            }),
        );
        notes.extend(readers.into_iter().flatten().find_map(|(_, numbers)| numbers.note));
        entry.notes.extend(notes);
        Ok(entry)
    }
}
