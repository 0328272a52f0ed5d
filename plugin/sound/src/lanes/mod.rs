//! The lanes: one table that storage, the engine, the importers and the editor all read.

mod per_lane;
mod range;
mod spec;
mod table;

pub use per_lane::PerLane;
pub use range::LaneRange;
pub use spec::{LaneSpec, Neutral};
pub use table::Lane;
