//! Edits, undo and measurement. Nothing here draws, so all of it is tested without a window.

mod draft;
mod history;
mod memo;
mod outline;
mod pencil;
mod played;
mod played_cache;
mod reshape;
mod scale;
mod session;
mod shapes;
mod snap;
#[cfg(test)]
mod tests;
mod time;
mod tools;
mod view;

pub use draft::{Draft, Marker, Selection};
pub use memo::{Geometry, Memo};
pub use outline::Outline;
pub use pencil::Stroke;
pub use played::{Knot, Played, segment_through, value_at};
pub use played_cache::PlayedCache;
pub use reshape::Side;
pub use scale::{Scale, number, split_number};
pub use session::{Change, Notice, Session};
pub use shapes::{Shape, first_drawing};
pub use snap::{TimeSnap, ValueSnap};
pub use time::{TimeBase, round_step};
pub use tools::Tools;
pub use view::{Span, View};
