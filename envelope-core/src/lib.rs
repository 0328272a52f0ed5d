#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod accelerando;
mod clock;
mod curve;
mod economised;
mod envelope;
mod error;
mod generator;
mod kernel;
mod morph;
mod point;
mod scaling;
mod series;
pub mod text;
mod tie;

pub use accelerando::Accelerando;
pub use clock::Clock;
pub use envelope::Envelope;
pub use error::EnvelopeError;
pub use generator::{DEFAULT_PREEMPT_DURATION, Generator, Phrase, PhraseStatus};
pub use morph::Morph;
pub use point::{Point, PointStatus, Segment};
pub use scaling::Scaling;
pub use tie::{Macros, Moves, Tie};
