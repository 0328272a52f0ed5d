//! What `EnvGen` does to the `Env` that it plays.

use super::expression::Reader;
use super::tokens::Token;

/// The arguments of `EnvGen.kr`, and those of an `Env`'s own `kr`.
pub const OF_ENV_GEN: [&str; 5] = ["envelope", "gate", "levelScale", "levelBias", "timeScale"];
pub const OF_ENV: [&str; 5] = ["doneAction", "gate", "timeScale", "levelScale", "levelBias"];

#[derive(Clone, Debug, PartialEq)]
pub struct Scales {
    pub level: f64,
    pub bias: f64,
    pub time: f64,
    /// On those that are not constant.
    pub notes: Vec<String>,
}

impl Default for Scales {
    fn default() -> Self {
        Self { level: 1.0, bias: 0.0, time: 1.0, notes: Vec::new() }
    }
}

impl Scales {
    /// Reads `.kr(…)` or `.ar(…)`, if that comes next. Also gives the text's remaining bytes at
    /// the argument `envelope`, and its first token.
    pub fn read<'a>(
        reader: &mut Reader<'a>,
        names: [&str; 5],
    ) -> Option<(Self, Option<(usize, Token<'a>)>)> {
        if !reader.tokens.take(".") || !matches!(reader.tokens.next(), Token::Name("kr" | "ar")) {
            return None;
        }
        let (mut scales, mut envelope) = (Self::default(), None);
        let mut positional = names.into_iter();
        let mut goes_on = reader.tokens.take("(") && !reader.tokens.take(")");
        while goes_on {
            let name = reader.keyword().or_else(|| positional.next()).unwrap_or_default();
            let place = match name {
                "levelScale" => Some(&mut scales.level),
                "levelBias" => Some(&mut scales.bias),
                "timeScale" => Some(&mut scales.time),
                _ => None,
            };
            if let Some(place) = place {
                match reader.constant().and_then(|value| value.number()) {
                    Ok(number) => *place = number,
                    Err(_) => {
                        scales.notes.push(format!("its {name} is not constant, and is left out"))
                    }
                }
            } else if name == "envelope" {
                let mut ahead = reader.tokens;
                let token = ahead.next();
                envelope = Some((ahead.remaining_bytes(), token));
            }
            goes_on = skip_argument(reader) && !reader.tokens.take(")");
        }
        scales.notes.dedup();
        Some((scales, envelope))
    }
}

/// Whether a comma follows it.
fn skip_argument(reader: &mut Reader) -> bool {
    let mut depth = 0_usize;
    loop {
        match reader.tokens.next() {
            Token::Sign("(" | "[" | "{") => depth += 1,
            Token::Sign(")" | "]" | "}") if depth > 0 => depth -= 1,
            Token::Sign(",") if depth == 0 => return true,
            Token::Sign(")" | "]" | "}") | Token::End => return false,
            _ => {}
        }
    }
}
