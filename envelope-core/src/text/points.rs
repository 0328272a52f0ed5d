//! Reads one envelope's points and marks.

use std::str::FromStr;

use super::MAX_POINTS;
use super::error::{Place, TextError};
use super::expression::evaluate;
use super::tokens::{Kind, Tokens};
use super::variables::Variables;
use crate::{Envelope, EnvelopeError, Moves, Point, Segment, Tie};

/// Reads exactly one envelope in the [text form](crate::text).
impl FromStr for Envelope {
    type Err = TextError;

    fn from_str(text: &str) -> Result<Self, TextError> {
        let mut tokens = Tokens::new(text);
        tokens.accept("envelope");
        if tokens.kind == Kind::Name && tokens.next().is("=") {
            tokens.advance();
        }
        tokens.accept("=");
        let envelope = read_envelope(&mut tokens, &Variables::default(), MAX_POINTS)?;
        tokens.accept(";");
        match tokens.kind {
            Kind::End => Ok(envelope),
            _ => Err(tokens.unexpected("nothing more after the envelope")),
        }
    }
}

/// The stick point or the loop point, and where its sign stands.
type Mark = Option<(usize, Place)>;

/// Reads points, with or without square brackets. It never passes a `;`.
pub(super) fn read_envelope(
    tokens: &mut Tokens,
    variables: &Variables,
    max_points: usize,
) -> Result<Envelope, TextError> {
    let start = tokens.place;
    let is_bracketed = tokens.accept("[");
    let (mut points, mut places) = (Vec::<Point>::new(), Vec::<Place>::new());
    let (mut stick, mut loop_point): (Mark, Mark) = (None, None);
    while points.is_empty() || tokens.is("(") {
        if points.len() == max_points {
            let cause = format!("there are more points than the limit of {max_points}");
            return Err(tokens.place.error(cause));
        }
        places.push(tokens.place);
        let inherited = points.last().map_or(Segment::default(), |point| point.segment);
        points.push(read_point(tokens, variables, inherited)?);
        tokens.accept(",");
        while tokens.is("|") {
            let place = tokens.place;
            tokens.advance();
            let (mark, name) =
                if tokens.accept(":") { (&mut loop_point, "loop") } else { (&mut stick, "stick") };
            if mark.replace((points.len() - 1, place)).is_some() {
                return Err(place.error(format!("an envelope can have only one {name} point")));
            }
            tokens.accept(",");
        }
    }
    let (mut unread, mut setters) = (SWITCHES.to_vec(), Vec::new());
    let (mut ties, mut tie_places) = (Vec::new(), Vec::new());
    loop {
        if let Some(index) = unread.iter().position(|(word, ..)| tokens.accept(word)) {
            setters.push(unread.remove(index).2);
        } else if let Some(Ok(number)) = tokens.text.strip_prefix("macro").map(str::parse) {
            tie_places.push(tokens.place);
            ties.push(read_tie(tokens, variables, number)?);
        } else {
            break;
        }
    }
    // Without brackets, only a clear end shows that no point has been cut off by a slip.
    let is_closed = match is_bracketed {
        true => tokens.accept("]"),
        false => tokens.kind == Kind::End || tokens.is(";") || tokens.is("envelope"),
    };
    if !is_closed {
        return Err(tokens.unexpected(if is_bracketed { "a point or `]`" } else { "a point" }));
    }
    let index = |mark: Mark| mark.map(|(index, _)| index);
    Envelope::new(points)
        .and_then(|envelope| {
            envelope.with_stick(index(stick))?.with_loop(index(loop_point))?.with_ties(ties)
        })
        .map(|envelope| setters.iter().fold(envelope, |envelope, set| set(envelope, true)))
        .map_err(|error| {
            let place = match error {
                EnvelopeError::Coordinate { index }
                | EnvelopeError::Order { index, .. }
                | EnvelopeError::Smoothing { index, .. }
                | EnvelopeError::Bend { index, .. } => places.get(index).copied(),
                EnvelopeError::TieCount => tie_places.get(Tie::MAX_COUNT).copied(),
                EnvelopeError::TieMacro { index }
                | EnvelopeError::TiePoints { index, .. }
                | EnvelopeError::TieAmount { index, .. } => tie_places.get(index).copied(),
                _ => loop_point.map(|(_, place)| place),
            };
            place.unwrap_or(start).error(error.to_string())
        })
}

fn read_point(
    tokens: &mut Tokens,
    variables: &Variables,
    inherited: Segment,
) -> Result<Point, TextError> {
    if !tokens.accept("(") {
        return Err(tokens.unexpected("a point such as `(0, 1)`"));
    }
    let x = evaluate(tokens, variables)?;
    tokens.expect(",")?;
    let y = evaluate(tokens, variables)?;
    let segment = if tokens.accept(",") { read_segment(tokens, variables)? } else { inherited };
    tokens.expect(")")?;
    Ok(Point { x, y, segment })
}

/// Reads `macro1:time(first, last, amount)`, whose macro has `number`.
fn read_tie(tokens: &mut Tokens, variables: &Variables, number: usize) -> Result<Tie, TextError> {
    tokens.advance();
    tokens.expect(":")?;
    let moves = Moves::ALL.into_iter().find(|moves| tokens.accept(moves.id()));
    let moves = moves.ok_or_else(|| tokens.unexpected("`time` or `level`"))?;
    let mut index_after = |sign: &str| {
        tokens.expect(sign)?;
        let index = tokens.text.parse().map_err(|_| tokens.unexpected("a point's index from 0"));
        tokens.advance();
        index
    };
    let (first, last) = (index_after("(")?, index_after(",")?);
    tokens.expect(",")?;
    let amount = evaluate(tokens, variables)?;
    tokens.expect(")")?;
    Ok(Tie { macro_index: number.wrapping_sub(1), moves, first, last, amount })
}

/// `bend` and `inf` are not the MusicKit's keywords, so its files may have variables by these names.
fn read_segment(tokens: &mut Tokens, variables: &Variables) -> Result<Segment, TextError> {
    if tokens.is("bend") && (tokens.next().is(":") || !variables.contains("bend")) {
        tokens.advance();
        tokens.accept(":");
        evaluate(tokens, variables).map(Segment::Bend)
    } else if !variables.contains("inf") && tokens.accept("inf") {
        Ok(Segment::Smoothing(f64::INFINITY))
    } else {
        evaluate(tokens, variables).map(Segment::Smoothing)
    }
}

/// A word that may follow the last point, and how to read and set what it says.
type Switch = (&'static str, fn(&Envelope) -> bool, fn(Envelope, bool) -> Envelope);

pub(super) const SWITCHES: [Switch; 4] = [
    ("restarts", Envelope::restarts, Envelope::with_restarts),
    ("loop_jumps", Envelope::loop_jumps, Envelope::with_loop_jumps),
    ("rings_out", Envelope::rings_out, Envelope::with_rings_out),
    ("steady", Envelope::is_steady, Envelope::with_steady),
];
