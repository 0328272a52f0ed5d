//! The parameters: one table that hosts, presets, the editor and the engine all read.

mod choices;
mod json;
mod settings;
mod spec;
mod table;
mod text;

pub use choices::*;
pub use json::{read_values, write_values};
pub use settings::Settings;
pub use spec::{Group, Kind, Page, Range, Role, Spec, Unit};
pub use table::Param;
