//! SuperCollider's constants, and the sums that people do with them.

use std::rc::Rc;

use crate::import::thin::{MAX_MADE_POINTS, too_many};
use crate::text::quoted;

/// The most items of a list in a list.
const MAX_INNER_ITEMS: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Nil,
    Number(f64),
    Symbol(&'a str),
    List(Rc<[Value<'a>]>),
}

impl<'a> Value<'a> {
    pub fn number(&self) -> Result<f64, String> {
        match self {
            Self::Number(number) if number.is_finite() => Ok(*number),
            Self::Number(number) => Err(format!("{number} cannot be part of an envelope")),
            Self::List(_) => Err("a list in place of a number makes several channels".to_owned()),
            Self::Symbol(symbol) => Err(format!("{} is not a number", quoted(symbol))),
            Self::Nil => Err("a number is missing".to_owned()),
        }
    }

    /// One value counts as a list of one.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            single => std::slice::from_ref(single),
        }
    }

    pub fn numbers(&self) -> Result<Vec<f64>, String> {
        self.items().iter().map(Self::number).collect()
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Result<Self, String> {
        let items: Rc<[Self]> = items.into_iter().take(MAX_MADE_POINTS + 1).collect();
        // Points are lists in a list. Any deeper, and dropping one could overflow the stack.
        let is_nested = |item: &Self| matches!(item, Self::List(inner) if inner.len() > MAX_INNER_ITEMS || inner.iter().any(|item| matches!(item, Self::List(_))));
        match items.len() > MAX_MADE_POINTS {
            true => Err(too_many(MAX_MADE_POINTS)),
            false if items.iter().any(is_nested) => {
                Err("lists in lists make several channels".to_owned())
            }
            false => Ok(Self::List(items)),
        }
    }

    pub fn is_operator(sign: &str) -> bool {
        matches!(sign, "+" | "-" | "*" | "/" | "**" | "++" | "!")
    }

    /// The shorter of two lists is repeated.
    pub fn operate(&self, operator: &str, other: &Self) -> Result<Self, String> {
        let sum: fn(f64, f64) -> f64 = match operator {
            "++" => return Self::list(self.items().iter().chain(other.items()).cloned()),
            "!" => return self.repeated(other.number()? as usize),
            "+" => |a, b| a + b,
            "-" => |a, b| a - b,
            "*" => |a, b| a * b,
            "/" => |a, b| a / b,
            _ => f64::powf,
        };
        if let (Self::Number(a), Self::Number(b)) = (self, other) {
            return Ok(Self::Number(sum(*a, *b)));
        }
        let (left, right) = (self.numbers()?, other.numbers()?);
        let pairs = left.iter().cycle().zip(right.iter().cycle()).take(left.len().max(right.len()));
        Self::list(pairs.map(|(&a, &b)| Self::Number(sum(a, b))))
    }

    fn repeated(&self, count: usize) -> Result<Self, String> {
        match count > MAX_MADE_POINTS {
            true => Err(too_many(MAX_MADE_POINTS)),
            false => Self::list(std::iter::repeat_n(self.clone(), count)),
        }
    }

    pub fn call(&self, method: &str, arguments: &[Self]) -> Result<Self, String> {
        let total = || Ok::<f64, String>(self.numbers()?.iter().sum());
        let each: &dyn Fn(f64) -> f64 = match (method, self, arguments) {
            // A named control stands for its default.
            ("kr" | "ar" | "ir", Self::Symbol(_), [default, ..]) => return Ok(default.clone()),
            ("dup", _, [count]) => return self.repeated(count.number()? as usize),
            ("reverse", Self::List(items), []) => return Self::list(items.iter().rev().cloned()),
            ("sum", Self::List(_), []) => return total().map(Self::Number),
            ("normalizeSum", Self::List(_), []) => {
                return self.operate("/", &Self::Number(total()?));
            }
            ("dbamp", _, []) => &|decibels| 10_f64.powf(decibels / 20.0),
            ("midicps", _, []) => &|key| 440.0 * ((key - 69.0) / 12.0).exp2(),
            ("midiratio", _, []) => &|semitones| (semitones / 12.0).exp2(),
            ("neg", _, []) => &|number| -number,
            ("reciprocal", _, []) => &f64::recip,
            ("sqrt", _, []) => &f64::sqrt,
            ("squared", _, []) => &|number| number * number,
            _ => return Err(format!("the method {} is not worked out", quoted(method))),
        };
        match self {
            Self::List(_) => Self::list(self.numbers()?.into_iter().map(each).map(Self::Number)),
            _ => Ok(Self::Number(each(self.number()?))),
        }
    }
}
