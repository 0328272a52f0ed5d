//! The strips around the canvas.

mod activity;
mod audition;
mod deck;
mod figures;
pub mod header;
pub mod inspector;
mod notices;
mod sizing;
mod start;
pub mod status;
pub mod strip;
pub mod toolbar;

pub use activity::Activity;
pub use audition::AuditionKeys;
pub use deck::Deck;
pub use figures::ramp;
pub use notices::Notices;
pub use sizing::Sizing;
