//! The shapes of other tools, one module for each.

mod gate12;
pub mod midi_clip;
mod praat;
mod reaper;
pub mod supercollider;
mod surge;
mod vital_envelope;
pub mod vital_lfo;
pub mod vital_preset;
mod vline;

use super::entry::{Entry, distinct};

/// The most envelopes that are taken from a program or a project.
const MAX_ENTRIES: usize = 1000;

/// `None` if the text is not of the format.
type Found = Option<Result<Vec<Entry>, String>>;

/// Reads the formats that cannot be mistaken, but that might pass for a table or a list.
pub fn read_marked(text: &str, name: &str) -> Found {
    [praat::read, surge::read, reaper::read, vline::read].iter().find_map(|read| read(text, name))
}

/// Reads the formats for which a table, a list or a scorefile might pass.
pub fn read_unmarked(text: &str, name: &str) -> Found {
    [supercollider::read, gate12::read].iter().find_map(|read| read(text, name))
}

fn too_many_entries(line: usize) -> String {
    format!("line {line}: there are more envelopes than the limit of {MAX_ENTRIES}")
}
