//! Splits text into numbers, names and symbols.

use super::error::{Place, TextError, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Name,
    /// A string, or any other single character.
    Other,
    /// A `/*` that takes the rest of the text with it.
    OpenComment,
    End,
}

/// A cursor on one token. A copy is a cheap way to look ahead.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub place: Place,
    rest: &'a str,
    rest_place: Place,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Self {
        let place = Place { line: 1, column: 1 };
        let rest = source.trim_start_matches('\u{feff}');
        Self { kind: Kind::End, text: "", place, rest, rest_place: place }.next()
    }

    /// The cursor on the token after this one.
    pub fn next(mut self) -> Self {
        self.advance();
        self
    }

    pub fn advance(&mut self) {
        self.skip_space_and_comments();
        self.place = self.rest_place;
        let (kind, length) = measure(self.rest);
        self.kind = kind;
        self.text = self.take(length);
    }

    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn is_before(&self, other: &Self) -> bool {
        self.rest.len() + self.text.len() > other.rest.len() + other.text.len()
    }

    /// Passes the token if it is `text`.
    pub fn accept(&mut self, text: &str) -> bool {
        let found = self.is(text);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, text: &str) -> Result<(), TextError> {
        if self.accept(text) { Ok(()) } else { Err(self.unexpected(&quoted(text))) }
    }

    pub fn unexpected(&self, expected: &str) -> TextError {
        self.place.error(match self.kind {
            Kind::OpenComment => "this comment is never closed with `*/`".to_owned(),
            Kind::End => format!("expected {expected}, but the text ends"),
            _ => format!("expected {expected}, but found {}", quoted(self.text)),
        })
    }

    fn skip_space_and_comments(&mut self) {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let length = if self.rest.starts_with("//") {
                self.rest.find(is_line_end).unwrap_or(self.rest.len())
            } else if let Some(end) = self.rest.strip_prefix("/*").and_then(|rest| rest.find("*/"))
            {
                end + "/**/".len()
            } else {
                return;
            };
            self.take(length);
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        let mut previous = ' ';
        for character in taken.chars() {
            let Place { line, column } = self.rest_place;
            self.rest_place = match character {
                '\n' if previous == '\r' => self.rest_place,
                '\n' | '\r' => Place { line: line + 1, column: 1 },
                _ => Place { line, column: column + 1 },
            };
            previous = character;
        }
        self.rest = rest;
        taken
    }
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

/// The kind of the token at the start of `text`, and its length in bytes.
fn measure(text: &str) -> (Kind, usize) {
    let Some(first) = text.chars().next() else { return (Kind::End, 0) };
    match text.as_bytes() {
        [b'/', b'*', ..] => (Kind::OpenComment, text.len()),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(text)),
        [b'"', ..] => (Kind::Other, string_length(text)),
        _ if first.is_alphabetic() || first == '_' => {
            let end = text.find(|c: char| !c.is_alphanumeric() && c != '_');
            (Kind::Name, end.unwrap_or(text.len()))
        }
        _ => (Kind::Other, first.len_utf8()),
    }
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let past_digits =
        |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = past_digits(0);
    if bytes.get(end) == Some(&b'.') {
        end = past_digits(end + 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            past_digits(end + 2)
        }
        _ => end,
    }
}

/// A string also ends with its line, so that a stray quotation mark hides nothing below it.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (index, character) in text.char_indices().skip(1) {
        match character {
            '"' if !is_escaped => return index + 1,
            _ if is_line_end(character) => return index,
            _ => is_escaped = character == '\\' && !is_escaped,
        }
    }
    text.len()
}
