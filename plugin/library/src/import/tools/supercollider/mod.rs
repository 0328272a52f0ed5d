//! Finds each `Env` in SuperCollider text. Constants are worked out, and nothing is run.

mod constructors;
mod env;
mod expression;
mod scales;
mod tokens;
mod value;
mod write;

use std::collections::HashMap;
use std::rc::Rc;

use stickpoint_sound::TimeUnit;
pub use write::write;

use self::env::Env;
use self::expression::Reader;
use self::scales::Scales;
use self::tokens::Token;
use super::{Found, MAX_ENTRIES, distinct, too_many_entries};
use crate::import::entry::Entry;
use crate::import::meaning::describe_by_name;
use crate::import::thin::{MAX_READ_POINTS, too_many};

/// What only SuperCollider code has.
const MARKS: [&str; 9] =
    [".ar(", ".kr(", ".ar;", "SynthDef", "Synth(", "Pbind(", "}.play", "s.boot", ".postln"];

/// An `Env` of the text, and how it is played, once that is known.
#[derive(Clone)]
struct Use<'a> {
    variable: Option<&'a str>,
    line: usize,
    env: Result<Rc<Env>, String>,
    scales: Option<Scales>,
}

pub fn read(text: &str, name: &str) -> Found {
    let none = || {
        let is_variable = |line: &str| line.trim_start().starts_with('~') && line.contains('=');
        let is_code = MARKS.iter().any(|mark| text.contains(mark)) || text.lines().any(is_variable);
        is_code.then(|| Err("no `Env` was found in this SuperCollider code".to_owned()))
    };
    if !text.contains("Env") {
        return none();
    }
    let (mut reader, mut uses) = (Reader::new(text), Vec::<Use>::new());
    // What the current statement assigns to.
    let mut target = None;
    // How many brackets are open in the list of arguments or variables that is being declared.
    let mut declaring: Option<usize> = None;
    // The variables that hold one of `uses`, and the `EnvGen` whose `Env` is still to come.
    let (mut holders, mut player) = (HashMap::<&str, usize>::new(), None);
    let mut previous = Token::End;
    while reader.tokens.peek() != Token::End {
        let (token, line) = (reader.tokens.next(), reader.tokens.line);
        match token {
            Token::Name("EnvGen") => match scales_ahead(&mut reader, scales::OF_ENV_GEN) {
                Some((scales, Some((place, Token::Name("Env"))))) => player = Some((place, scales)),
                Some((scales, Some((_, Token::Name(variable))))) => {
                    if let Some(&index) = holders.get(variable) {
                        play(&mut uses, index, scales);
                    }
                }
                _ => {}
            },
            Token::Name("Env") => {
                let place = reader.tokens.remaining_bytes();
                let mut scales = player.take_if(|player| player.0 == place).map(|player| player.1);
                let found = reader.ahead(|reader| {
                    let env = constructors::read(reader)?;
                    scales =
                        Scales::read(reader, scales::OF_ENV).map(|read| read.0).or(scales.take());
                    Ok(env.map(Rc::new))
                });
                if let Some(env) = found.transpose() {
                    if let (Some(variable), Token::Sign("="), None) = (target, previous, &scales) {
                        holders.insert(variable, uses.len());
                    }
                    uses.push(Use { variable: target, line, env, scales });
                }
            }
            Token::Name("arg" | "var") => declaring = Some(0),
            Token::Name(_) if previous == Token::Sign(".") => {}
            Token::Name(variable) if reader.tokens.take("=") => {
                target = Some(variable);
                // In `env = EnvGen.kr(env)` it still holds its `Env`.
                if !matches!(reader.tokens.peek(), Token::Name(next) if next == "EnvGen" || next == variable)
                {
                    holders.remove(variable);
                }
                reader.assign(variable);
                previous = Token::Sign("=");
                continue;
            }
            // An argument's default needs no `=`.
            Token::Name(variable) if declaring == Some(0) && opens_declaration(previous) => {
                match reader.tokens.peek() {
                    Token::Number(_) | Token::Symbol(_) | Token::Sign("-" | "(" | "#") => {
                        reader.assign(variable)
                    }
                    _ => reader.forget(variable),
                }
            }
            Token::Name(variable) => {
                if let Some(&index) = holders.get(variable)
                    && let Some((scales, _)) = scales_ahead(&mut reader, scales::OF_ENV)
                {
                    play(&mut uses, index, scales);
                }
            }
            Token::Sign("|") if previous == Token::Sign("{") => declaring = Some(0),
            Token::Sign(";" | "|") => (target, declaring) = (None, None),
            Token::Sign("(" | "[" | "{") => declaring = declaring.map(|depth| depth + 1),
            Token::Sign(")" | "]" | "}") => {
                declaring = declaring.and_then(|depth| depth.checked_sub(1))
            }
            _ => {}
        }
        if uses.len() > MAX_ENTRIES {
            return Some(Err(too_many_entries(line)));
        }
        previous = token;
    }
    if uses.is_empty() {
        return none();
    }
    // One long `Env` can be played in many ways.
    let mut points = 0;
    let entries = uses.into_iter().map(|used| {
        let (line, entry) = (used.line, used.entry(name));
        points += entry.ys().count();
        let refusal = || format!("line {line}: {}", too_many(MAX_READ_POINTS));
        (points <= MAX_READ_POINTS).then_some(entry).ok_or_else(refusal)
    });
    Some(entries.collect::<Result<_, _>>().map(distinct))
}

fn scales_ahead<'a>(
    reader: &mut Reader<'a>,
    names: [&str; 5],
) -> Option<(Scales, Option<(usize, Token<'a>)>)> {
    reader.ahead(|reader| Ok(Scales::read(reader, names))).ok()?
}

/// An `Env` that is played in several ways gives an envelope for each.
fn play(uses: &mut Vec<Use>, index: usize, scales: Scales) {
    match &uses[index].scales {
        None => uses[index].scales = Some(scales),
        Some(first) if *first == scales => {}
        Some(_) => uses.push(Use { scales: Some(scales), ..uses[index].clone() }),
    }
}

impl Use<'_> {
    fn entry(self, fallback_name: &str) -> Entry {
        let (scales, line) = (self.scales.unwrap_or_default(), self.line);
        let envelope = self.env.and_then(|env| env.draw(&scales));
        let envelope = envelope.map_err(|cause| format!("line {line}: {cause}"));
        let variable = self.variable.map(|variable| variable.trim_start_matches('~'));
        let entry =
            Entry::foreign(variable.unwrap_or(fallback_name), envelope, Some(TimeUnit::Seconds));
        let mut entry = Entry { notes: scales.notes, ..entry };
        describe_by_name(&mut entry, variable.unwrap_or_default());
        entry
    }
}

fn opens_declaration(previous: Token) -> bool {
    !matches!(previous, Token::Sign(sign) if !matches!(sign, "|" | "," | ")" | "]"))
}
