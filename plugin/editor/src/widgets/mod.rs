//! The controls, one a file. Each draws itself into the rectangle that it is given.

pub mod access;
mod audition;
mod button;
pub mod entry;
pub mod field;
mod icon;
pub mod knob;
mod line;
pub mod menu;
pub mod modal;
pub mod own;
pub mod slot;
mod text;
pub mod thumbnail;
mod turning;
pub mod waves;

pub use audition::AuditionKeys;
pub use button::Button;
pub use icon::Icon;
pub use line::{Field, Line};
pub use text::{caption, paragraph, text};
