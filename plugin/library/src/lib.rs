//! Presets, importers, and audio and MIDI files: the only room that touches files.

pub mod audio;
pub mod files;
pub mod fit;
mod folder;
pub mod import;
pub mod midi;
mod preset;
mod song;
pub mod text;
mod worker;

pub use folder::{Item, Listing};
pub use preset::{Preset, Stored, UserPresets, factory, product_id};
pub use song::{Cue, Song};
pub use worker::{Reply, Request, Worker};
