//! The strips around the canvas, from top to bottom.

mod activity;
mod audition;
mod cards;
mod deck;
pub mod header;
pub mod inspector;
mod notices;
pub mod ramp;
mod sizing;
pub mod status;
pub mod toolbar;

pub use activity::Activity;
pub use audition::Audition;
pub use deck::Deck;
pub use notices::Notices;
pub use sizing::Sizing;
