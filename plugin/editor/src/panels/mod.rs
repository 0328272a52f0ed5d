//! The strips around the canvas.

mod activity;
mod advice;
mod deck;
mod figures;
pub mod header;
pub mod inspector;
mod notices;
mod sizing;
pub mod status;
mod strip;
pub mod toolbar;

pub use activity::Activity;
pub use deck::Deck;
pub use notices::Notices;
pub use sizing::Sizing;
pub use strip::Strip;
