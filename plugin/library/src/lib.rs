//! Presets, importers, audio and MIDI files, and an instance's store. No other crate touches files.

pub mod audio;
mod bar_counter;
pub mod files;
pub mod fit;
mod folder;
pub mod import;
pub mod midi;
mod player;
mod preferences;
mod preset;
mod sequence;
#[cfg(test)]
mod spectrum;
mod store;
mod sync;
mod tempo_map;
pub mod text;
mod worker;

pub use folder::{Item, Listing, typed_path};
pub use player::Player;
pub use preferences::Preferences;
pub use preset::{Preset, SlotSound, Stored, UserPresets, factory, product_id};
pub use sequence::{Message, Sequence};
pub use store::{Snapshot, Store, Subscriber};
pub use sync::lock;
pub use worker::{Contents, Reply, Request, Worker};
