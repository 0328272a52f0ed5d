//! Envelopes as text, in the notation of the MusicKit's scorefiles.
//!
//! ```
//! use envelope_core::{Envelope, Point};
//!
//! let envelope: Envelope = "[(0, 0) (.1, -20dB, 2) (.2, .5) | (.3, 0, 1)]".parse()?;
//! assert_eq!(envelope.points()[2], Point::smoothed(0.2, 0.5, 2.0));
//! assert_eq!(envelope.to_string(), "[(0, 0) (0.1, 0.1, 2) (0.2, 0.5) | (0.3, 0, 1)]");
//! # Ok::<(), envelope_core::text::TextError>(())
//! ```
//!
//! | Notation | Meaning |
//! | --- | --- |
//! | `envelope name = [ … ];` | The keyword, the name, the brackets and the semicolon are optional. |
//! | `(x, y, smoothing)` | A point. Commas between points are optional. |
//! | `(x, y)` | It has the smoothing or bend of the point before; the first has smoothing 1. |
//! | `(x, y, inf)`, `(x, y, bend:-2)` | Infinite smoothing, and a bend. |
//! | <code>&#124;</code>, <code>&#124;:</code> | Follow the stick point, and the loop point. |
//! | `restarts`, `loop_jumps` | After the last point: [a retrigger restarts](crate::Envelope::with_restarts), and [the loop jumps back](crate::Envelope::with_loop_jumps). |
//! | `rings_out`, `steady` | In the same place: [the release rings out](crate::Envelope::with_rings_out), and [it keeps out of an accelerando](crate::Envelope::with_steady). |
//! | `macro1:time(2, 3, 1.5)`, `macro4:level(1, 1, -.5)` | In the same place: a [tie](crate::Tie), with its first and last point and its amount. |
//! | `/* … */`, `// …` | Comments. |
//!
//! A value is an expression of numbers, `+ - * / ^`, brackets, postfix `dB`, pitch names (`a4` is
//! 440; `fs5`, `bf2`, `c00`), key numbers (`a4k` is 69) and,
//! in a [scorefile](read_scorefile), variables.
//!
//! The MusicKit reads what [`Envelope`](crate::Envelope)'s `Display` writes, unless it has `inf`,
//! a bend, a loop point, a tie or one of those four words. Parsing it gives back exactly the same
//! envelope, up to [`MAX_POINTS`].
//! Reading takes time in proportion to the text's length.

mod error;
mod expression;
mod notes;
mod points;
mod scorefile;
#[cfg(test)]
mod tests;
mod tokens;
mod variables;
mod write;

pub use error::TextError;
pub use notes::{NoteStatement, Parameter};
pub use scorefile::{Declaration, read_long_scorefile, read_scorefile, read_scorefile_with_notes};

/// The most points that are read for one envelope.
pub const MAX_POINTS: usize = 4096;

/// How deep brackets and powers may nest in one value.
pub const MAX_NESTING: usize = 64;
