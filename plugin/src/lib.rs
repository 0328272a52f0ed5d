//! Everything that the two Stickpoint plugins and the `stickpoint` command share.
//!
//! This crate is not published, and what it exports serves only the crates of this workspace.
//! Imports point one way: `host`, `editor`, files and stored state, `engine`, `envelope-core`.

pub mod document;
#[cfg(feature = "host")]
pub mod editor;
pub mod engine;
#[cfg(feature = "host")]
pub mod host;
pub mod import;
pub mod monitor;
pub mod params;
pub mod preset;
pub mod store;
mod sync;

/// Which of the two plugins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Product {
    Instrument,
    Effect,
}

impl Product {
    pub const ALL: [Self; 2] = [Self::Instrument, Self::Effect];

    /// The name that hosts show.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Instrument => "Stickpoint",
            Self::Effect => "Stickpoint FX",
        }
    }
}
