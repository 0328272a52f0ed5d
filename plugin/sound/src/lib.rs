//! What a sound is: the tables of parameters and lanes, the document, their limits and their stored forms.

mod document;
mod json_limits;
mod lanes;
mod params;
mod product;
mod quoting;

pub use document::json::{read_lane, read_own_and_label, write_lane, write_own_and_label};
pub use document::{
    Cue, Cues, Document, FORMAT, Label, MAX_CUES, MAX_POINTS, OwnValues, Playing, Slot, SlotId,
};
pub use json_limits::{
    check_json_limits, check_nesting, damaged_json, parse_json, too_many_points,
};
pub use lanes::{Lane, LaneRange, LaneSpec, Neutral, PerLane};
pub use params::*;
pub use product::Product;
pub use quoting::{one_line, quoted};

/// The parameters that add up to how far a morph has gone.
pub const MORPH_SOURCES: [Param; 4] =
    [Param::Morph, Param::MorphVelocity, Param::MorphWheel, Param::MorphPressure];

/// The parameters that move tied points, in the order of a tie's `macro_index`.
pub const MACROS: [Param; envelope_core::Tie::MACROS] =
    [Param::Macro1, Param::Macro2, Param::Macro3, Param::Macro4];

/// The most notes that sound at once.
pub const MAX_VOICES: usize = 64;

/// Beats a minute, until the host gives a tempo.
pub const FALLBACK_TEMPO: f64 = 120.0;
