//! The strips around the canvas.

mod activity;
mod advice;
mod deck;
mod figures;
pub mod header;
pub mod inspector;
mod notices;
mod sizing;
mod snapping;
mod song;
pub mod status;
mod strip;
pub mod toolbar;

pub use activity::Activity;
pub use deck::Deck;
pub use notices::Notices;
pub use sizing::Sizing;
pub use song::SongStrip;
pub use strip::Strip;
