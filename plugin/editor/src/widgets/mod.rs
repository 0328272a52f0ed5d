//! The controls, one a file. Each draws itself into the rectangle that it is given.

mod button;
pub mod entry;
pub mod field;
mod icon;
pub mod knob;
pub mod menu;
pub mod modal;
mod text;
pub mod thumbnail;
mod turning;
pub mod waves;

pub use button::Button;
pub use icon::Icon;
pub use text::{caption, paragraph, text};
