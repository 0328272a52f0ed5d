//! Edits, undo and measurement. Nothing here draws, so all of it is tested without a window.

mod brush;
mod build;
mod choices;
mod cycle;
mod draft;
mod history;
mod levels;
mod memo;
mod overview;
mod pencil;
mod played;
mod played_cache;
mod rates;
mod readout;
mod reshape;
mod scale;
mod sentence;
mod session;
mod shapes;
mod snap;
#[cfg(test)]
mod tests;
mod time;
mod tools;
mod view;

pub use brush::{Brush, Stamp};
pub use cycle::Swing;
pub use draft::{Draft, Marker, Selection};
pub use levels::{Levels, as_drawn};
pub use memo::{Geometry, Memo};
pub use overview::Overview;
pub use pencil::{Stroke, merge_coincident};
pub use played::{Knot, Played, segment_through, value_at};
pub use played_cache::PlayedCache;
pub use rates::{SLACK, period};
pub use readout::{PitchUnit, Readout, format_note, parse_note};
pub use reshape::Side;
pub use scale::{Scale, number, split_number};
pub use sentence::{Sentence, has_sentence};
pub use session::{Change, MORPH_SOURCES, Notice, Session, is_morphing};
pub use shapes::{Duck, FILTER_RISE, Shape, first_drawing};
pub use snap::{TimeSnap, ValueSnap};
pub use time::{TimeBase, round_step};
pub use tools::{Tool, Tools};
pub use view::{Span, View};
