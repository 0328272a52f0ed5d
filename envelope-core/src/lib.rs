//! Asymptotic breakpoint envelopes for real-time audio.
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod accelerando;
mod curve;
mod envelope;
mod error;
mod point;
pub mod text;

pub use accelerando::Accelerando;
pub use envelope::Envelope;
pub use error::EnvelopeError;
pub use point::{Point, PointStatus, Segment};
