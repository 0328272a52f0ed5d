//! What a scorefile's note statements say.

use super::expression::evaluate;
use super::tokens::{Kind, Tokens};
use super::variables::Variables;

/// How far the brackets after a part's name are searched for their end.
const MAX_HEAD_TOKENS: usize = 64;

/// Far more than the MusicKit defines.
const MAX_PARAMETERS: usize = 1024;

/// Words that brackets may follow, and that are no parts.
const KEYWORDS: [&str; 8] = ["do", "else", "envelope", "if", "print", "repeat", "t", "while"];

/// A statement such as `bell (noteOn 1) freq:a4 ampEnv:pluck;`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NoteStatement<'a> {
    /// The name of the part that it is for.
    pub part: &'a str,
    /// `noteOn`, `noteOff`, `noteUpdate`, `mute`, or `noteDur` where a duration is given. `None`
    /// without brackets, which is information about the part.
    pub note_type: Option<&'a str>,
    /// The number that ties the notes of a phrase together.
    pub tag: Option<i64>,
    /// By name, in the file's order.
    pub parameters: Vec<(&'a str, Parameter<'a>)>,
}

/// The value of a note's parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Parameter<'a> {
    /// An expression with a certain value.
    Number(f64),
    /// An index into the declarations that are returned.
    Envelope(usize),
    /// The first word of anything else: a string, a wave table, or a number that is not certain.
    Other(&'a str),
}

impl<'a> NoteStatement<'a> {
    /// The statement that starts at `tokens`, if any, without its parameters.
    pub(super) fn starting_at(mut tokens: Tokens<'a>, variables: &Variables) -> Option<Self> {
        if tokens.kind != Kind::Name || KEYWORDS.contains(&tokens.text) {
            return None;
        }
        let mut note = Self { part: tokens.text, note_type: None, tag: None, parameters: vec![] };
        tokens.advance();
        if !tokens.accept("(") {
            return is_parameter(tokens).then_some(note);
        }
        let is_typed = matches!(tokens.text, "noteOn" | "noteOff" | "noteUpdate" | "mute");
        note.note_type = Some(if is_typed { tokens.text } else { "noteDur" });
        let (mut depth, mut tag) = (0_usize, is_typed.then(|| tokens.next()));
        for _ in 0..MAX_HEAD_TOKENS {
            match tokens.text {
                "(" => depth += 1,
                ")" if depth == 0 => {
                    let tag = tag.and_then(|mut tag| evaluate(&mut tag, variables).ok());
                    return Some(Self { tag: tag.map(|tag| tag as i64), ..note });
                }
                ")" => depth -= 1,
                "," if depth == 0 => tag = Some(tokens.next()),
                ";" => break,
                _ => {}
            }
            tokens.advance();
        }
        None
    }

    /// Takes the parameter that starts at `tokens`, if one does. `envelope` finds one by its name.
    pub(super) fn take_parameter(
        &mut self,
        tokens: Tokens<'a>,
        variables: &Variables,
        envelope: impl Fn(&str) -> Option<usize>,
    ) {
        if !is_parameter(tokens) || self.parameters.len() == MAX_PARAMETERS {
            return;
        }
        let mut value = tokens.next().next();
        let word = value.text;
        let parameter = envelope(word).map(Parameter::Envelope).or_else(|| {
            let number = evaluate(&mut value, variables).ok()?;
            let is_whole = value.kind != Kind::Other || value.is(",") || value.is(";");
            is_whole.then_some(Parameter::Number(number))
        });
        self.parameters.push((tokens.text, parameter.unwrap_or(Parameter::Other(word))));
    }
}

fn is_parameter(tokens: Tokens) -> bool {
    tokens.kind == Kind::Name && tokens.next().is(":")
}
