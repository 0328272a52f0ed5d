//! Finds a table's headings among the titles and comments above it.

use stickpoint_sound::Lane;

use super::Line;
use super::cells::{SEPARATORS, SPACES, has_failed_cells, split};
use crate::import::heading::{FREQUENCY, Heading, Role};
use crate::import::number::{Unit, is_number};
use crate::text::quoted;

#[derive(Default)]
pub struct Header<'a> {
    /// None, if the table has no header.
    pub headings: Vec<Heading<'a>>,
    /// Whether they say what the columns are. Words with spaces between them may as well be a title.
    pub is_trusted: bool,
    has_spaces: bool,
    /// The units that titles name and no heading does, each with its line.
    pub title_units: Vec<(usize, Unit)>,
    titles: Vec<Heading<'a>>,
}

impl<'a> Header<'a> {
    pub fn of(headings: &[&'a str]) -> Self {
        let headings = headings.iter().copied().map(Heading::new).collect();
        Self { headings, is_trusted: true, ..Self::default() }
    }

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
        header.is_trusted = header.tells_columns();
        let above = || comments.iter().chain(titles.iter().rev().take(8));
        let is_headed = |unit: Unit| {
            header.is_trusted
                && header.headings.iter().flat_map(Heading::units).any(|own| own == unit)
        };
        let units = above().flat_map(|&(line, text)| units_in(text).map(move |unit| (line, unit)));
        header.title_units = units.filter(|&(_, unit)| !is_headed(unit)).collect();
        header.titles = above().map(|(_, text)| Heading::new(text)).collect();
        Ok(header)
    }

    /// What the column's heading says. It is empty where there is none to be trusted.
    pub fn heading(&self, index: usize) -> &Heading<'a> {
        static NONE: Heading = Heading::NONE;
        self.headings.get(index).filter(|_| self.is_trusted).unwrap_or(&NONE)
    }

    pub fn role(&self, index: usize) -> Option<Role> {
        self.heading(index).role()
    }

    pub fn titles_mention(&self, names: &str) -> bool {
        self.titles.iter().any(|title| title.mentions(names))
    }

    pub fn has_heading(&self, index: usize) -> bool {
        self.headings.get(index).is_some_and(|heading| !heading.is_empty())
    }

    /// How a message names the column.
    pub fn label(&self, index: usize) -> String {
        match self.heading(index) {
            heading if heading.is_empty() => format!("column {}", index + 1),
            heading => quoted(heading.text),
        }
    }

    fn split(text: &'a str, separator: char, width: usize) -> Self {
        let cells = match separator {
            SPACES => split_at_spaces(text, width),
            _ => split(text, separator),
        };
        let headings = cells.into_iter().map(Heading::new).collect();
        Self { headings, has_spaces: separator == SPACES, ..Self::default() }
    }

    /// The first column that starts with the first of `names` that any does.
    pub fn named(&self, names: &str) -> Option<usize> {
        names.split(' ').find_map(|name| self.headings.iter().position(|heading| heading.is(name)))
    }

    fn has(&self, role: Role) -> bool {
        self.headings.iter().any(|heading| heading.role() == Some(role))
    }

    fn is_title(&self, width: usize) -> bool {
        let starts_with_time = self.headings.first().and_then(Heading::role) == Some(Role::Time);
        let is_worded =
            self.headings.iter().any(|heading| heading.is("envelope the of for my over"));
        let is_prose = self.headings.len() > width || is_worded && !starts_with_time;
        let names_both = self.has(Role::Time) && self.has(Role::Value) && starts_with_time;
        self.headings.len() == 1 || self.has_spaces && is_prose && !names_both
    }

    fn tells_columns(&self) -> bool {
        let [first, others @ ..] = &self.headings[..] else { return false };
        let is_over_frequency = first.is(FREQUENCY)
            && others
                .iter()
                .any(|heading| heading.lane() == Some(Lane::Amp) || heading.is("db mag magnitude"));
        let has_x = self.has(Role::Time) || self.has(Role::Duration);
        !self.has_spaces
            || !self.is_one_heading()
                && (first.role() == Some(Role::Time)
                    || has_x && self.has(Role::Value)
                    || is_over_frequency
                    || self.has_several_units())
    }

    fn is_recognised(&self) -> bool {
        let headings = || self.headings.iter();
        // In "#,a,b" the sign heads the numbers of the rows.
        let numbers_rows = matches!(&self.headings[..], [first, _, _, ..] if first.text.is_empty());
        (numbers_rows
            || headings().any(|heading| heading.role().is_some())
            || self.has_several_units())
            && !headings().any(|heading| is_number(heading.text))
            && !self.is_one_heading()
    }

    fn has_several_units(&self) -> bool {
        self.headings.iter().filter(|heading| heading.units().next().is_some()).count() > 1
    }

    /// In "time: ms" the unit is not a second column's.
    fn is_one_heading(&self) -> bool {
        matches!(&self.headings[..], [first, last] if last.is_only_unit()
            && (last.time_unit().time().is_some() || first.lane().is_some() && !first.is(FREQUENCY)))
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

/// The units that a title names. One beside a number, as in "rate: 100 Hz", is that number's.
fn units_in(title: &str) -> impl Iterator<Item = Unit> {
    let words = title.split(|c: char| c.is_whitespace() || ",;:=".contains(c));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).take(64).collect();
    (0..words.len()).filter_map(move |at| {
        let mut around = words[at.saturating_sub(1)..].iter().take(2 + at.min(1));
        let is_alone =
            !around.any(|word| word.starts_with(|c: char| c.is_ascii_digit() || c == '-'));
        let word = Heading::new(words[at]);
        let is_everyday_word =
            word.mentions("s us st ct min second beat cent oct octave") || words[at] == "MS";
        word.last_unit().filter(|_| is_alone && !is_everyday_word)
    })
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
