//! Evaluates one value.

use super::MAX_NESTING;
use super::error::TextError;
use super::tokens::{Kind, Tokens};
use super::variables::Variables;

/// Reads an expression, whose result is finite.
pub(super) fn evaluate(tokens: &mut Tokens, variables: &Variables) -> Result<f64, TextError> {
    Expression { tokens, variables }.sum(0)
}

struct Expression<'a, 'text> {
    tokens: &'a mut Tokens<'text>,
    variables: &'a Variables<'a>,
}

impl Expression<'_, '_> {
    fn sum(&mut self, depth: usize) -> Result<f64, TextError> {
        let place = self.tokens.place;
        let mut value = self.product(depth)?;
        loop {
            if self.tokens.accept("+") {
                value += self.product(depth)?;
            } else if self.tokens.accept("-") {
                value -= self.product(depth)?;
            } else if value.is_finite() {
                return Ok(value);
            } else {
                return Err(place.error("this value is not a finite number"));
            }
        }
    }

    fn product(&mut self, depth: usize) -> Result<f64, TextError> {
        let mut value = self.power(depth)?;
        loop {
            if self.tokens.accept("*") {
                value *= self.power(depth)?;
            } else if self.tokens.accept("/") {
                value /= self.power(depth)?;
            } else {
                return Ok(value);
            }
        }
    }

    fn power(&mut self, depth: usize) -> Result<f64, TextError> {
        if depth > MAX_NESTING {
            let cause = format!("the nesting is deeper than the limit of {MAX_NESTING} levels");
            return Err(self.tokens.place.error(cause));
        }
        let mut sign = 1.0;
        while self.tokens.is("-") || self.tokens.is("+") {
            sign *= if self.tokens.is("-") { -1.0 } else { 1.0 };
            self.tokens.advance();
        }
        let mut value = self.operand(depth)?;
        // The sign belongs to the decibels: -6dB is a half, not minus two.
        if self.tokens.text.eq_ignore_ascii_case("dB") {
            self.tokens.advance();
            (value, sign) = (10_f64.powf(sign * value / 20.0), 1.0);
        }
        if self.tokens.accept("^") {
            value = value.powf(self.power(depth + 1)?);
        }
        Ok(sign * value)
    }

    fn operand(&mut self, depth: usize) -> Result<f64, TextError> {
        if self.tokens.accept("(") {
            let value = self.sum(depth + 1)?;
            self.tokens.expect(")")?;
            return Ok(value);
        }
        let Tokens { kind, text, place, .. } = *self.tokens;
        let value = match (kind, text.parse::<f64>()) {
            (Kind::Number, Ok(number)) => number,
            (Kind::Name, _) => self.variables.get(text).map_err(|cause| place.error(cause))?,
            _ => return Err(self.tokens.unexpected("a number")),
        };
        self.tokens.advance();
        Ok(value)
    }
}
