//! The words and signs of SuperCollider's language.

use std::f64::consts::PI;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Number(f64),
    /// Of a variable, with its `~`, a class or a method.
    Name(&'a str),
    /// An argument's name, without its colon.
    Keyword(&'a str),
    /// `\lin` or `'lin'`, without the marks.
    Symbol(&'a str),
    /// An operator, a bracket, a string or anything else.
    Sign(&'a str),
    End,
}

/// A place in the text. A copy reads on by itself.
#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    rest: &'a str,
    /// That of the latest token.
    pub line: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    pub fn remaining_bytes(&self) -> usize {
        self.rest.len()
    }

    pub fn peek(mut self) -> Token<'a> {
        self.next()
    }

    /// Passes `sign`, if that comes next.
    pub fn take(&mut self, sign: &str) -> bool {
        let is_next = self.peek() == Token::Sign(sign);
        if is_next {
            self.next();
        }
        is_next
    }

    pub fn next(&mut self) -> Token<'a> {
        self.skip_blanks();
        let rest = self.rest;
        let Some(first) = rest.chars().next() else { return Token::End };
        match first {
            '0'..='9' => self.number(),
            '\\' => Token::Symbol(&self.cut(1 + word_length(&rest[1..]))[1..]),
            '\'' => {
                let length = rest[1..].find(['\'', '\n']).map_or(rest.len(), |end| end + 2);
                Token::Symbol(self.cut(length).trim_matches('\''))
            }
            '"' => Token::Sign(self.cut(string_length(rest))),
            '$' => Token::Sign(self.cut(rest.chars().take(2).map(char::len_utf8).sum())),
            '~' | 'a'..='z' | 'A'..='Z' => {
                let name = self.cut(1 + word_length(&rest[1..]));
                match self.rest.strip_prefix(':') {
                    Some(rest) => {
                        self.rest = rest;
                        Token::Keyword(name)
                    }
                    None => Token::Name(name),
                }
            }
            _ => {
                let pair = ["**", "++", "==", "!=", "<=", ">=", "||", ".."]
                    .into_iter()
                    .find(|pair| rest.starts_with(pair));
                Token::Sign(self.cut(pair.map_or(first.len_utf8(), str::len)))
            }
        }
    }

    fn cut(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        (self.rest, self.line) = (rest, self.line + taken.matches('\n').count());
        taken
    }

    fn skip_blanks(&mut self) {
        loop {
            self.cut(self.rest.len() - self.rest.trim_start().len());
            match self.rest.get(..2) {
                Some("//") => self.cut(self.rest.find('\n').unwrap_or(self.rest.len())),
                Some("/*") => self.cut(comment_length(self.rest)),
                _ => return,
            };
        }
    }

    /// A point belongs to a number only before a digit: `60.midicps` calls a method.
    fn number(&mut self) -> Token<'a> {
        let digits =
            |from: usize| self.rest.bytes().skip(from).take_while(u8::is_ascii_digit).count();
        let mut length = digits(0);
        for marks in [&["."][..], &["e-", "e+", "e", "E-", "E+", "E"]] {
            let mark = marks.iter().find(|&&mark| self.rest[length..].starts_with(mark));
            if let Some(end) = mark.map(|mark| length + mark.len()).filter(|&end| digits(end) > 0) {
                length = end + digits(end);
            }
        }
        let number: f64 = self.cut(length).parse().unwrap_or(f64::NAN);
        match self.rest.strip_prefix("pi") {
            Some(rest) => {
                self.rest = rest;
                Token::Number(number * PI)
            }
            None => Token::Number(number),
        }
    }
}

fn word_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count()
}

fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let end = text.bytes().position(|byte| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    });
    end.map_or(text.len(), |end| end + 1)
}

/// Comments may hold comments.
fn comment_length(text: &str) -> usize {
    let (mut length, mut depth) = (2, 1);
    while depth > 0 {
        (length, depth) = match text.as_bytes().get(length..length + 2) {
            Some(b"/*") => (length + 2, depth + 1),
            Some(b"*/") => (length + 2, depth - 1),
            Some(_) => (length + 1, depth),
            None => return text.len(),
        };
    }
    length
}
