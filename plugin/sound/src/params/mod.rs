//! The parameters: one table that hosts, presets, the editor and the engine all read.

mod choices;
mod roles;
mod settings;
mod spec;
mod table;
mod text;

pub use choices::*;
pub use roles::LaneParams;
pub use settings::Settings;
pub use spec::{Group, Kind, Range, Spec, Unit};
pub use table::Param;
