//! Finds the envelopes in a scorefile, and follows its variables as far as that is certain.

use std::collections::HashMap;

use super::MAX_POINTS;
use super::error::TextError;
use super::expression::evaluate;
use super::notes::{NoteStatement, Parameter};
use super::points::read_envelope;
use super::tokens::{Kind, Tokens};
use super::variables::{Doubt, Variables};
use crate::Envelope;

/// An error takes far more memory than the two characters that can cause it.
const MAX_ERRORS: usize = 1000;

/// One envelope of a scorefile.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Declaration<'a> {
    /// Its own name or, failing that, the name of the note parameter whose value it is.
    pub name: Option<&'a str>,
    /// The envelope, or why this one could not be read.
    pub envelope: Result<Envelope, TextError>,
}

/// Reads every envelope of a scorefile in order, also those inside note statements.
///
/// Plain assignments to numeric variables are followed. All else is skipped, never run, so an
/// envelope is an error if it uses a variable that is random, or that skipped code (a loop, a
/// condition, a note statement, `tune`) changes. After 1,000 errors, only the envelopes that can be
/// read are still listed.
///
/// ```
/// let score = "var top = 1 / 2; envelope good = [(0, 0) (1, top)]; envelope bad = [(0, ran)];";
/// let found = envelope_core::text::read_scorefile(score);
/// assert_eq!(found[0].name, Some("good"));
/// assert_eq!(found[0].envelope, "(0, 0) (1, 0.5)".parse());
/// assert!(found[1].envelope.is_err());
/// ```
pub fn read_scorefile(text: &str) -> Vec<Declaration<'_>> {
    read_scorefile_with_notes(text, drop)
}

/// The same, and calls `visit` with each note statement, which tells what the envelopes are for.
/// One in a loop or a condition is visited once.
///
/// ```
/// use envelope_core::text::{Parameter, read_scorefile_with_notes};
///
/// let score = "envelope pluck = [(0, 1) (1, 0)]; bell (2) freq:a4 * 2 ampEnv:pluck;";
/// let mut parameters = Vec::new();
/// read_scorefile_with_notes(score, |note| parameters.extend(note.parameters));
/// assert_eq!(parameters, [("freq", Parameter::Number(880.0)), ("ampEnv", Parameter::Envelope(0))]);
/// ```
pub fn read_scorefile_with_notes<'a>(
    text: &'a str,
    visit: impl FnMut(NoteStatement<'a>),
) -> Vec<Declaration<'a>> {
    read_long_scorefile(text, MAX_POINTS, visit)
}

/// The same, for envelopes of up to `max_points` in place of [`MAX_POINTS`].
pub fn read_long_scorefile<'a>(
    text: &'a str,
    max_points: usize,
    mut visit: impl FnMut(NoteStatement<'a>),
) -> Vec<Declaration<'a>> {
    let mut reader = Reader {
        tokens: Tokens::new(text),
        variables: Variables::default(),
        found: Vec::new(),
        indices: HashMap::new(),
        note: None,
        errors: 0,
        max_points,
    };
    while reader.tokens.kind != Kind::End {
        reader.follow_assignments();
        let end = reader.doubt_changed_variables();
        reader.collect_envelopes(&end, &mut visit);
    }
    reader.note.into_iter().for_each(visit);
    reader.found
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    variables: Variables<'a>,
    found: Vec<Declaration<'a>>,
    /// The latest of each name in `found`.
    indices: HashMap<&'a str, usize>,
    /// The one that is being read.
    note: Option<NoteStatement<'a>>,
    errors: usize,
    max_points: usize,
}

impl<'a> Reader<'a> {
    /// Passes as much of a statement such as `var a = 1, b = a * 2;` as can be evaluated.
    fn follow_assignments(&mut self) {
        let is_integer = self.tokens.is("int");
        let is_declaration = is_integer || self.tokens.is("var") || self.tokens.is("double");
        if is_declaration {
            self.tokens.advance();
        }
        while self.tokens.kind == Kind::Name && !self.tokens.is("envelope") {
            let (name, line) = (self.tokens.text, self.tokens.place.line);
            if is_declaration {
                self.variables.declare(name, is_integer, line);
            }
            let mut ahead = self.tokens.next();
            if ahead.accept("=") && !ahead.is("[") {
                let value = evaluate(&mut ahead, &self.variables).ok();
                let value = value.filter(|_| ahead.is(";") || ahead.is(","));
                self.variables.set(name, value.ok_or(Doubt::Indefinite), line);
                if value.is_none() {
                    self.tokens.advance();
                    return;
                }
            } else if !(is_declaration && ahead.is(",")) {
                return;
            }
            self.tokens = ahead;
            if !self.tokens.accept(",") {
                return;
            }
        }
    }

    /// Looks over the rest of the statement, its block included, and returns the token after it.
    ///
    /// This comes first because a loop's last line changes what its first line sees.
    fn doubt_changed_variables(&mut self) -> Tokens<'a> {
        let (mut ahead, mut depth) = (self.tokens, 0_usize);
        while ahead.kind != Kind::End {
            let token = ahead;
            ahead.advance();
            match token.text {
                "{" => depth += 1,
                "}" | ";" if depth == 0 => break,
                "}" if depth == 1 => break,
                "}" => depth -= 1,
                "tune" => self.variables.retuned_on = Some(token.place.line),
                "+" | "-" if ahead.is(token.text) && ahead.next().kind == Kind::Name => {
                    self.variables.set(ahead.next().text, Err(Doubt::Skipped), token.place.line);
                }
                name if token.kind == Kind::Name && is_assignment(ahead) => {
                    self.variables.set(name, Err(Doubt::Skipped), token.place.line);
                }
                _ => {}
            }
        }
        ahead
    }

    fn collect_envelopes(&mut self, end: &Tokens, visit: &mut impl FnMut(NoteStatement<'a>)) {
        if self.tokens.is("(") {
            self.collect(None, self.tokens);
        }
        while self.tokens.is_before(end) {
            match &mut self.note {
                None => self.note = NoteStatement::starting_at(self.tokens, &self.variables),
                Some(_) if self.tokens.is(";") => {
                    self.note.take().into_iter().for_each(&mut *visit)
                }
                Some(note) => note.take_parameter(self.tokens, &self.variables, |name| {
                    self.indices.get(name).copied()
                }),
            }
            match envelope_at(self.tokens) {
                Some((name, points)) => self.collect(name, points),
                None if self.tokens.kind == Kind::OpenComment => {
                    let envelope = Err(self.tokens.unexpected("a statement"));
                    self.found.push(Declaration { name: None, envelope });
                    self.tokens.advance();
                }
                None => self.tokens.advance(),
            }
        }
    }

    fn collect(&mut self, name: Option<&'a str>, points: Tokens<'a>) {
        self.tokens = points;
        let mut envelope = read_envelope(&mut self.tokens, &self.variables, self.max_points);
        // The envelope's own error already names the comment.
        if envelope.is_err() && self.tokens.kind == Kind::OpenComment {
            self.tokens.advance();
        }
        if let Err(error) = &mut envelope {
            self.errors += 1;
            match self.errors {
                ..MAX_ERRORS => {}
                MAX_ERRORS => error.cause += "; later errors are not listed",
                _ => return,
            }
        }
        let index = self.found.len();
        if let Some((_, value)) = self.note.as_mut().and_then(|note| note.parameters.last_mut()) {
            *value = Parameter::Envelope(index);
        }
        self.indices.extend(name.map(|name| (name, index)));
        self.found.push(Declaration { name, envelope });
    }
}

/// Whether the operator after a name changes it: `=`, `+=`, `++` and the like, but not `==`.
fn is_assignment(operator: Tokens) -> bool {
    match operator.text {
        "=" => !operator.next().is("="),
        "+" | "-" => operator.next().is("=") || operator.next().is(operator.text),
        "*" | "/" | "%" | "^" => operator.next().is("="),
        _ => false,
    }
}

/// If an envelope starts at `tokens`, its name and where its points should begin.
fn envelope_at(mut tokens: Tokens<'_>) -> Option<(Option<&str>, Tokens<'_>)> {
    let has_keyword = tokens.accept("envelope");
    let name = (tokens.kind == Kind::Name).then_some(tokens.text);
    if name.is_some() {
        tokens.advance();
    }
    let is_assigned = (has_keyword || name.is_some()) && (tokens.accept("=") || tokens.accept(":"));
    let is_declared = has_keyword && (is_assigned || tokens.is("[") || tokens.is("("));
    // Wave tables also stand in square brackets, but their entries are in braces.
    let has_points = tokens.is("[") && tokens.next().is("(");
    (is_declared || has_points).then_some((name, tokens))
}
