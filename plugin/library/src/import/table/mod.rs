//! Tables of x, y and optional smoothing, as a spreadsheet saves or copies them.

mod cells;
mod columns;

use cells::{SEPARATORS, SPACES, is_blank, split};
use columns::Columns;
use envelope_core::Envelope;

use super::number::{Numbers, Unit, parse};
use super::rows::Rows;
use crate::text::quoted;

/// The most lines of titles and notes above a table, not counting blank lines and comments.
const MAX_TITLE_LINES: usize = 1000;

/// `None` if no line looks like a row of numbers.
pub fn read(text: &str) -> Option<Result<Envelope, String>> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, content)| !is_blank(content));
    let mut above: Option<(usize, &str)> = None;
    for _ in 0..=MAX_TITLE_LINES {
        let line = lines.next()?;
        if let Some(separator) = separator_of(line.1) {
            return Some(read_rows(above, line, lines, separator));
        }
        above = Some(line);
    }
    None
}

/// What separates the cells, if the line is a row of numbers.
fn separator_of(line: &str) -> Option<char> {
    let is_row = |separator: char, may_have_words: bool| {
        let cells = split(line, separator);
        let filled = || cells.iter().filter(|cell| !cell.is_empty());
        let numbers = filled().filter(|cell| is_number(cell)).count();
        // A title is words with spaces between them, and may have numbers among them.
        let is_prose = separator == SPACES && !cells.iter().take(2).all(|cell| is_number(cell));
        numbers >= 2 && !is_prose && (may_have_words || numbers == filled().count())
    };
    // Split at its commas, `0,5 1,5` would be two numbers with a word between them.
    [false, true].into_iter().find_map(|may_have_words| {
        SEPARATORS.into_iter().find(|&separator| is_row(separator, may_have_words))
    })
}

fn is_number(cell: &str) -> bool {
    parse(cell, Unit::Plain).is_some()
}

fn read_rows<'a>(
    above: Option<(usize, &str)>,
    first: (usize, &'a str),
    others: impl Iterator<Item = (usize, &'a str)>,
    separator: char,
) -> Result<Envelope, String> {
    let (header_line, header_text) = above.unwrap_or_default();
    let header = split(header_text, separator);
    // A first row with a slip in it must not pass for a header.
    let is_title = separator == SPACES && header.first().is_some_and(|word| is_word(word));
    if !is_title && header.iter().any(|cell| is_number(cell)) {
        return Err(format!(
            "line {header_line}: {} is neither a header nor a row with x and y",
            quoted(header_text)
        ));
    }
    let header = if separator == SPACES { split_headings(header_text) } else { header };
    let columns = Columns::find(&header, &split(first.1, separator))
        .map_err(|cause| format!("line {header_line}: {cause}"))?;
    let (mut rows, mut numbers) = (Rows::default(), Numbers::default());
    for (line, content) in std::iter::once(first).chain(others) {
        // Tables that were joined or printed repeat their header.
        if content != header_text {
            let cells = split(content, separator);
            rows.push(line, columns.read(line, &cells, &mut numbers, rows.inherited_segment())?)?;
        }
    }
    numbers.check()?;
    rows.finish()
}

fn is_word(cell: &str) -> bool {
    cell.chars().filter(|c| c.is_alphabetic()).count() > 3
}

/// Splits at spaces, but keeps a unit in brackets with its heading, as in "time (ms)".
fn split_headings(header: &str) -> Vec<&str> {
    let mut rest = header.trim();
    let mut headings = Vec::new();
    while !rest.is_empty() && headings.len() < 8 {
        let ends_heading = |&(index, c): &(usize, char)| {
            c.is_whitespace()
                && !rest[index + c.len_utf8()..]
                    .starts_with(|next: char| next.is_whitespace() || next == '(' || next == '[')
        };
        let end = rest.char_indices().find(ends_heading).map_or(rest.len(), |(index, _)| index);
        headings.push(&rest[..end]);
        rest = rest[end..].trim_start();
    }
    headings
}
