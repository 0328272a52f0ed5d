//! Flat lists, `(x y x y …)`, and lists of pairs, `((x y) (x y))` or `[[x, y], [x, y]]`.

use envelope_core::Segment;
use stickpoint_sound::{MAX_POINTS, check_nesting};

use super::entry::Entry;
use super::heading::Heading;
use super::meaning::describe_column;
use super::number::{Numbers, Unit, parse};
use super::pitch::{frames_of, is_dense, is_track};
use super::rows::Rows;
use super::thin::{MAX_READ_POINTS, too_many};

const OPENING: [char; 2] = ['(', '['];
const CLOSING: [char; 2] = [')', ']'];

/// Whether it is a list in brackets that is not the text form, or one bare line of several points.
pub fn is_list(text: &str) -> bool {
    let text = unquoted(text).trim();
    let Some(inside) = text.strip_prefix(OPENING).map(str::trim_start) else {
        // Split at commas, `0,5;0,5` would pass for four numbers.
        let by_commas =
            !text.contains([';', '\t', ' ']) || text.contains('.') || text.contains(", ");
        let words = text.split(|c: char| c.is_whitespace() || c == ';' || (c == ',' && by_commas));
        let numbers = words.filter(|word| !word.is_empty()).take(4);
        return !text.contains('\n')
            && numbers.filter_map(|word| parse(word, Unit::Plain)).count() == 4;
    };
    let starts_with_number = inside
        .trim_start_matches(|c: char| c.is_whitespace() || OPENING.contains(&c))
        .starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    let is_flat = !inside.contains(OPENING);
    let is_text_form = text.contains('(') && text.contains(',') && !text.starts_with("((");
    starts_with_number && (is_flat || !is_text_form)
}

pub fn read(text: &str, name: &str) -> Result<Entry, String> {
    let blank_lines = text.lines().take_while(|line| line.trim().is_empty()).count();
    let text = unquoted(text);
    let has_decimal_commas = has_decimal_commas(text)?;
    let is_separator = |c: char| c.is_whitespace() || c == ';' || (c == ',' && !has_decimal_commas);
    let words = text.split(|c| is_separator(c) || OPENING.contains(&c) || CLOSING.contains(&c));
    let numbers = Numbers::of(words.filter(|word| !word.is_empty()).take(3 * MAX_POINTS));
    let mut list = List { numbers, ..List::default() };
    for (content, line) in text.lines().zip(blank_lines + 1..) {
        for piece in content.split_inclusive(|c: char| OPENING.contains(&c) || CLOSING.contains(&c))
        {
            let words = piece.trim_end_matches(OPENING).trim_end_matches(CLOSING);
            for word in words.split(is_separator).filter(|word| !word.is_empty()) {
                list.push(line, word)?;
            }
            if piece.ends_with(OPENING) {
                list.open(line)?;
            } else if piece.ends_with(CLOSING) {
                list.close(line)?;
            }
        }
    }
    list.finish(name)
}

/// Without the `'` or `#` that Lisp and SuperCollider put before a list.
fn unquoted(text: &str) -> &str {
    text.trim_start().trim_start_matches(['\'', '#'])
}

fn has_decimal_commas(text: &str) -> Result<bool, String> {
    let is_digit = |c: char| c.is_ascii_digit();
    let has_inner_comma =
        (text.as_bytes().windows(3)).any(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']));
    if !has_inner_comma || text.contains('.') {
        return Ok(false);
    }
    if text.trim_end().trim_end_matches(';').contains(';') {
        return Ok(true);
    }
    let mut neighbours = text.split_whitespace().zip(text.split_whitespace().skip(1));
    if neighbours.any(|(word, next)| word.ends_with(is_digit) && next.starts_with(is_digit)) {
        return Err("the commas could be decimal commas or separators: write decimal points, or \
                    semicolons between the numbers"
            .to_owned());
    }
    Ok(false)
}

#[derive(Default)]
struct List {
    rows: Rows,
    numbers: Numbers,
    /// The numbers since the last bracket, with their lines.
    group: Vec<(usize, f64)>,
    depth: usize,
}

impl List {
    fn push(&mut self, line: usize, word: &str) -> Result<(), String> {
        if self.group.len() == 2 * MAX_READ_POINTS {
            return Err(format!("line {line}: {}", too_many(MAX_READ_POINTS)));
        }
        self.group.push((line, self.numbers.read(line, word, Unit::Plain)?));
        Ok(())
    }

    fn open(&mut self, line: usize) -> Result<(), String> {
        self.depth += 1;
        check_nesting(line, self.depth)?;
        self.end_group()
    }

    fn close(&mut self, line: usize) -> Result<(), String> {
        let unopened = || format!("line {line}: a bracket is closed that was not opened");
        self.depth = self.depth.checked_sub(1).ok_or_else(unopened)?;
        self.end_group()
    }

    fn end_group(&mut self) -> Result<(), String> {
        match std::mem::take(&mut self.group)[..] {
            [(line, x), (_, y), (_, smoothing)] if self.depth > 0 => {
                self.rows.push(line, x, y, Some(Segment::Smoothing(smoothing)))
            }
            ref group @ [.., (line, _)] if group.len() % 2 == 1 => Err(format!(
                "line {line}: the list has {} numbers, so its last x has no y",
                group.len()
            )),
            ref group => group
                .chunks_exact(2)
                .try_for_each(|pair| self.rows.push(pair[0].0, pair[0].1, pair[1].1, None)),
        }
    }

    fn finish(mut self, name: &str) -> Result<Entry, String> {
        if self.depth > 0 {
            return Err("the list has no closing bracket, so it may be cut off".to_owned());
        }
        self.end_group()?;
        let mut entry = self.rows.finish(name)?;
        entry.notes.extend(self.numbers.note);
        let frames = frames_of(&entry);
        Ok(match is_dense(&frames) && is_track(&frames) {
            true => describe_column(entry, &Heading::NONE, Unit::Plain, "y"),
            false => entry,
        })
    }
}
