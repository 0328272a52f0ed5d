//! Works out constant expressions. As in SuperCollider, operators go strictly from left to right.

use std::collections::HashMap;
use std::f64::consts::PI;

use envelope_core::text::MAX_NESTING;

use super::tokens::{Token, Tokens};
use super::value::Value;
use crate::text::{MAX_BYTES, quoted};

/// How many values one file may make. A few signs can ask for thousands.
const MAX_WORK: usize = 4_000_000;

/// How much text may be read more than once.
const MAX_BYTES_AHEAD: usize = 4 * MAX_BYTES;

/// A value, and the keyword before it.
pub type Argument<'a> = (Option<&'a str>, Value<'a>);

pub struct Reader<'a> {
    pub tokens: Tokens<'a>,
    /// Those whose values are constant.
    variables: HashMap<&'a str, Value<'a>>,
    depth: usize,
    work: usize,
    bytes_ahead: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            tokens: Tokens::new(text),
            variables: HashMap::new(),
            depth: 0,
            work: 0,
            bytes_ahead: 0,
        }
    }

    /// Reads on, and comes back: what was read may hold envelopes and assignments of its own.
    pub fn ahead<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Result<T, String> {
        if self.bytes_ahead > MAX_BYTES_AHEAD {
            return Err(too_much());
        }
        let start = self.tokens;
        let result = read(self);
        self.bytes_ahead += start.remaining_bytes() - self.tokens.remaining_bytes();
        (self.tokens, self.depth) = (start, 0);
        result
    }

    /// The value that comes next, if it is constant. It stays unread.
    pub fn constant(&mut self) -> Result<Value<'a>, String> {
        self.ahead(|reader| {
            let value = reader.expression()?;
            match reader.tokens.next() {
                Token::Sign("," | ";" | "|" | ")" | "}") | Token::Name(_) | Token::End => Ok(value),
                other => Err(unexpected(other)),
            }
        })
    }

    /// Gives `variable` the value that comes next, if that is constant.
    pub fn assign(&mut self, variable: &'a str) {
        match self.constant() {
            Ok(value) => drop(self.variables.insert(variable, value)),
            Err(_) => self.forget(variable),
        }
    }

    pub fn forget(&mut self, variable: &str) {
        self.variables.remove(variable);
    }

    /// Those in the round brackets that come next, if any do.
    pub fn arguments(&mut self) -> Result<Vec<Argument<'a>>, String> {
        if self.tokens.take("(") { self.until(")") } else { Ok(Vec::new()) }
    }

    /// Passes an argument's name, if one comes next.
    pub fn keyword(&mut self) -> Option<&'a str> {
        let Token::Keyword(keyword) = self.tokens.peek() else { return None };
        self.tokens.next();
        Some(keyword)
    }

    fn until(&mut self, closing: &str) -> Result<Vec<Argument<'a>>, String> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(format!("the nesting is deeper than the limit of {MAX_NESTING} levels"));
        }
        let mut arguments = Vec::new();
        while !self.tokens.take(closing) {
            arguments.push((self.keyword(), self.expression()?));
            if !self.tokens.take(",") && self.tokens.peek() != Token::Sign(closing) {
                return Err(unexpected(self.tokens.next()));
            }
        }
        self.depth -= 1;
        Ok(arguments)
    }

    fn expression(&mut self) -> Result<Value<'a>, String> {
        let mut value = self.operand()?;
        while let Token::Sign(operator) = self.tokens.peek()
            && Value::is_operator(operator)
        {
            self.tokens.next();
            let other = self.operand()?;
            value = self.counted(value.operate(operator, &other)?)?;
        }
        Ok(value)
    }

    fn operand(&mut self) -> Result<Value<'a>, String> {
        self.tokens.take("#");
        let is_negative = self.tokens.take("-");
        let values = |arguments: Vec<Argument<'a>>| arguments.into_iter().map(|(_, value)| value);
        let mut value = match self.tokens.next() {
            Token::Number(number) => Value::Number(number),
            Token::Name("pi") => Value::Number(PI),
            Token::Name("inf") => Value::Number(f64::INFINITY),
            Token::Name("nil") => Value::Nil,
            Token::Name(name) => (self.variables.get(name).cloned()).ok_or_else(|| {
                format!("{} has no constant value: write a number in its place", quoted(name))
            })?,
            Token::Symbol(symbol) => Value::Symbol(symbol),
            Token::Sign("[") => Value::list(values(self.until("]")?))?,
            Token::Sign("(") => match &self.until(")")?[..] {
                [(None, value)] => value.clone(),
                _ => return Err("round brackets must hold one value".to_owned()),
            },
            other => return Err(unexpected(other)),
        };
        if is_negative {
            value = value.call("neg", &[])?;
        }
        while self.tokens.take(".") {
            value = match self.tokens.next() {
                Token::Name(method) => {
                    let arguments: Vec<Value> = values(self.arguments()?).collect();
                    self.counted(value.clone())?.call(method, &arguments)?
                }
                other => return Err(unexpected(other)),
            };
        }
        self.counted(value)
    }

    fn counted(&mut self, value: Value<'a>) -> Result<Value<'a>, String> {
        self.work += value.items().len().max(1);
        if self.work > MAX_WORK { Err(too_much()) } else { Ok(value) }
    }
}

fn too_much() -> String {
    "there is too much to work out in this file: import the envelope by itself".to_owned()
}

fn unexpected(token: Token) -> String {
    match token {
        Token::End => "the text ends in the middle of it".to_owned(),
        Token::Sign("{") => "a function is not run: write numbers in its place".to_owned(),
        Token::Sign(".") => "a number needs a digit before its point".to_owned(),
        Token::Number(number) => format!("a comma is missing before {number}"),
        Token::Name(text) | Token::Keyword(text) | Token::Symbol(text) | Token::Sign(text) => {
            format!("{} is not understood here", quoted(text))
        }
    }
}
