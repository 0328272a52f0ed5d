//! Why points do not make an envelope.

use crate::{Point, Segment, Tie};

/// A rule of [`Envelope`](crate::Envelope) that was broken.
///
/// Fields count points from 0, and messages from 1, as people do.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages explain the fields")]
pub enum EnvelopeError {
    /// There are no points.
    #[error("an envelope needs at least one point")]
    Empty,
    /// An `x` or a `y` is not a number, or beyond [`Point::MAX_COORDINATE`].
    #[error("point {}: x and y must be numbers within ±{:e}", index + 1, Point::MAX_COORDINATE)]
    Coordinate { index: usize },
    /// An `x` is not greater than the one before.
    #[error("point {}: x is {x}, but must be greater than the {previous} before it", index + 1)]
    Order { index: usize, x: f64, previous: f64 },
    /// A smoothing is negative or not a number.
    #[error("point {}: smoothing is {smoothing}, but must be 0 or more", index + 1)]
    Smoothing { index: usize, smoothing: f64 },
    /// A bend is not a number, or beyond [`Segment::MAX_BEND`].
    #[error("point {}: bend is {bend}, but must be within ±{}", index + 1, Segment::MAX_BEND)]
    Bend { index: usize, bend: f64 },
    /// The stick point is not one of the points.
    #[error("the stick point is point {}, but there are only {count}", index.saturating_add(1))]
    Stick { index: usize, count: usize },
    /// The loop point does not lie before a stick point.
    #[error("the loop point (point {}) must lie before a stick point", index.saturating_add(1))]
    Loop { index: usize },
    /// There are more ties than [`Tie::MAX_COUNT`].
    #[error("there are more ties to macros than the limit of {}", Tie::MAX_COUNT)]
    TieCount,
    /// A tie's macro is not one of the [`Tie::MACROS`].
    #[error("tie {}: its macro must be from 1 to {}", index + 1, Tie::MACROS)]
    TieMacro { index: usize },
    /// A tie's points are not the envelope's, or not in order. The message has them as they are stored.
    #[error(
        "tie {}: first ({first}) and last ({last}) must be in order, and from 0 to {}",
        index + 1,
        count.saturating_sub(1)
    )]
    TiePoints { index: usize, first: usize, last: usize, count: usize },
    /// A tie's amount is not a number, or beyond [`Moves::max_amount`](crate::Moves::max_amount).
    #[error("tie {}: amount is {amount:?}, but must be within ±{most}", index + 1)]
    TieAmount { index: usize, amount: f64, most: f64 },
}
