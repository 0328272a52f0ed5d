//! Finds each `Env` in SuperCollider text. Constants are worked out, and nothing is run.

mod constructors;
mod env;
mod expression;
mod tokens;
mod value;
mod write;

use stickpoint_sound::TimeUnit;
pub use write::write;

use self::expression::Reader;
use self::tokens::Token;
use super::{Found, MAX_ENTRIES, distinct, too_many_entries};
use crate::import::entry::Entry;

pub fn read(text: &str, name: &str) -> Found {
    if !text.contains("Env") {
        return None;
    }
    let (mut reader, mut entries) = (Reader::new(text), Vec::new());
    // What the current statement assigns to.
    let mut target = None;
    // How many brackets are open in the list of arguments or variables that is being declared.
    let mut declaring: Option<usize> = None;
    let mut previous = Token::End;
    while reader.tokens.peek() != Token::End {
        let (token, line) = (reader.tokens.next(), reader.tokens.line);
        match token {
            Token::Name("Env") => {
                let found = reader.ahead(constructors::read);
                let envelope = found.and_then(|env| env.map(|env| env.draw()).transpose());
                if let Some(envelope) =
                    envelope.map_err(|cause| format!("line {line}: {cause}")).transpose()
                {
                    entries.push(Entry::foreign(
                        target.unwrap_or(name),
                        envelope,
                        Some(TimeUnit::Seconds),
                    ));
                }
            }
            Token::Name("arg" | "var") => declaring = Some(0),
            Token::Name(variable) if previous != Token::Sign(".") && reader.tokens.take("=") => {
                target = Some(variable.trim_start_matches('~'));
                reader.assign(variable);
            }
            Token::Name(variable) if declaring == Some(0) && opens_declaration(previous) => {
                reader.forget(variable)
            }
            Token::Sign("|") if previous == Token::Sign("{") => declaring = Some(0),
            Token::Sign(";" | "|") => (target, declaring) = (None, None),
            Token::Sign("(" | "[" | "{") => declaring = declaring.map(|depth| depth + 1),
            Token::Sign(")" | "]" | "}") => {
                declaring = declaring.and_then(|depth| depth.checked_sub(1))
            }
            _ => {}
        }
        if entries.len() > MAX_ENTRIES {
            return Some(Err(too_many_entries(line)));
        }
        previous = token;
    }
    (!entries.is_empty()).then(|| Ok(distinct(entries)))
}

fn opens_declaration(previous: Token) -> bool {
    matches!(previous, Token::Name(_) | Token::Sign("|" | ","))
}
