//! Finds a table's headings among the titles and comments above it.

use super::Line;
use super::cells::{SEPARATORS, SPACES, has_failed_cells, split};
use crate::import::heading::{Heading, TIME, X, Y};
use crate::import::number::{Unit, is_number};
use crate::text::quoted;

#[derive(Default)]
pub struct Header<'a> {
    /// None, if the table has no header.
    pub headings: Vec<Heading<'a>>,
    /// Words with spaces between them may as well be a title.
    pub may_be_prose: bool,
    /// A line above the table that has the name of a unit in it.
    pub unit_line: Option<usize>,
}

impl<'a> Header<'a> {
    /// `widths` are the cells in the first row and in the longest.
    pub fn find(
        titles: &[Line<'a>],
        comments: &[Line<'a>],
        separator: char,
        widths: [usize; 2],
    ) -> Result<Self, String> {
        // A first row with a slip in it must not pass for a header or a title.
        let nearest = titles.last().filter(|(_, text)| has_numbers(text, separator));
        if let Some((line, text)) =
            titles.iter().find(|(_, text)| has_failed_cells(text)).or(nearest)
        {
            let text = quoted(text);
            return Err(format!("line {line}: {text} is neither a header nor a row with x and y"));
        }
        let mut titled =
            titles.iter().rev().map(|(_, text)| Self::split(text, separator, widths[1]));
        let mut header = titled.next().unwrap_or_default();
        let mut commented = comments.iter().flat_map(|&(_, text)| {
            let ways = SEPARATORS
                .into_iter()
                .map(move |separator| Self::split(text, separator, widths[1]));
            ways.filter(|header| widths.contains(&header.headings.len()) && header.is_recognised())
        });
        if header.is_only_units() {
            if let Some(names) =
                titled.next().filter(Self::is_recognised).or_else(|| commented.next())
            {
                header = names.with_units(header);
            }
        } else if header.headings.len() > 1 && header.is_recognised() && !header.is_title(widths[1])
        {
            header = header.with_units(commented.find(Self::is_only_units).unwrap_or_default());
        } else {
            header = commented.next().unwrap_or(header);
        }
        if header.is_title(widths[1]) {
            header.headings.clear();
        }
        let above = comments.iter().chain(titles.iter().rev().take(comments.len().max(8)));
        header.unit_line = above.filter(|(_, text)| mentions_unit(text)).map(|line| line.0).max();
        Ok(header)
    }

    fn split(text: &'a str, separator: char, width: usize) -> Self {
        let cells = match separator {
            SPACES => split_at_spaces(text, width),
            _ => split(text, separator),
        };
        let headings = cells.into_iter().map(Heading::new).collect();
        Self { headings, may_be_prose: separator == SPACES, unit_line: None }
    }

    /// The first column that starts with the first of `names` that any does.
    pub fn named(&self, names: &str) -> Option<usize> {
        names.split(' ').find_map(|name| self.headings.iter().position(|heading| heading.is(name)))
    }

    fn is_title(&self, width: usize) -> bool {
        let is_worded = self.headings.iter().any(|heading| heading.is("envelope the of for my"))
            && !self.headings[0].is(X)
            && !self.headings[0].is(TIME);
        self.may_be_prose
            && (self.headings.len() > width || is_worded)
            && self.named(X).and(self.named(Y)).is_none()
    }

    fn is_recognised(&self) -> bool {
        let headings = || self.headings.iter();
        let has_unit = |heading: &Heading| heading.units().next().is_some();
        // In "time: ms" the unit is not a second column's.
        let is_one_heading = matches!(&self.headings[..], [_, last] if last.is_only_unit() && last.time_unit().time().is_some());
        // In "#,a,b" the sign heads the numbers of the rows.
        let numbers_rows = matches!(&self.headings[..], [first, _, _, ..] if first.text.is_empty());
        (numbers_rows
            || headings().any(Heading::has_name)
            || headings().filter(|heading| has_unit(heading)).count() > 1)
            && !headings().any(|heading| is_number(heading.text))
            && !is_one_heading
    }

    fn is_only_units(&self) -> bool {
        let headings = || self.headings.iter();
        headings().any(Heading::is_only_unit)
            && headings().all(|heading| heading.is_only_unit() || heading.is_empty())
    }

    fn with_units(mut self, units: Header) -> Self {
        self.headings
            .iter_mut()
            .zip(units.headings)
            .for_each(|(heading, unit)| heading.append(unit));
        self
    }
}

fn has_numbers(line: &str, separator: char) -> bool {
    let cells = split(line, separator);
    let is_word = |cell: &&str| cell.chars().filter(|c| c.is_alphabetic()).count() > 3;
    let is_title = separator == SPACES && cells.first().is_some_and(is_word);
    !is_title && cells.iter().any(|cell| is_number(cell))
}

/// Whether it names a unit that would change the numbers.
fn mentions_unit(line: &str) -> bool {
    let changes = |unit| matches!(unit, Unit::Milliseconds | Unit::Decibels | Unit::Percent);
    line.split_whitespace().take(64).any(|word| Heading::new(word).units().any(changes))
}

/// Keeps a unit in brackets with its heading, as in "time (ms)". If there are more words than
/// `width`, "time in ms" is one heading too.
fn split_at_spaces(header: &str, width: usize) -> Vec<&str> {
    let group = |joins_bare_units: bool| {
        let mut spans: Vec<(usize, usize)> = Vec::new();
        for word in header.split_whitespace().take(64) {
            let start = word.as_ptr().addr() - header.as_ptr().addr();
            let is_unit = matches!(word, "in" | "/") || Heading::new(word).is_only_unit();
            match spans.last_mut() {
                Some(span) if word.starts_with(['(', '[']) || is_unit && joins_bare_units => {
                    span.1 = start + word.len();
                }
                _ => spans.push((start, start + word.len())),
            }
        }
        spans.into_iter().map(|(start, end)| &header[start..end]).collect::<Vec<&str>>()
    };
    let headings = group(false);
    Some(group(true))
        .filter(|joined| headings.len() > width && joined.len() == width)
        .unwrap_or(headings)
}
