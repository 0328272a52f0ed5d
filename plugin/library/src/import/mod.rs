//! Other people's envelopes in, and ours out. The content decides the format.

mod export;
mod json;
mod list;
mod number;
mod rows;
mod table;
#[cfg(test)]
mod tests;
mod vital;

use envelope_core::Envelope;
use envelope_core::text::read_scorefile;
pub use export::{ExportFormat, export};
use stickpoint_sound::{Document, Lane};

use crate::preset::Preset;
use crate::text::decode;

/// What a file or a paste holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Imported {
    Preset(Box<Preset>),
    /// In the file's order. A scorefile may have none.
    Envelopes(Vec<Entry>),
}

/// One envelope of a file.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub name: String,
    /// The envelope, or why this one could not be read.
    pub envelope: Result<Envelope, String>,
}

impl Imported {
    /// The envelopes; those of a preset are named after their lanes.
    pub fn into_entries(self) -> Vec<Entry> {
        match self {
            Self::Preset(preset) => lanes_of(&preset.document),
            Self::Envelopes(entries) => entries,
        }
    }

    fn single(name: &str, envelope: Envelope) -> Self {
        Self::Envelopes(vec![Entry { name: name.to_owned(), envelope: Ok(envelope) }])
    }
}

/// Reads a file's contents. What has no name of its own gets `name`.
pub fn read_bytes(bytes: &[u8], name: &str) -> Result<Imported, String> {
    let text = decode(bytes)?;
    if text.trim().is_empty() {
        Err("there is nothing in it".to_owned())
    } else if json::is_json(&text) {
        json::read(&text, name)
    } else {
        read_notation(&text.replace('−', "-"), name)
    }
}

/// Reads pasted text. What has no name of its own gets `name`.
pub fn read_text(text: &str, name: &str) -> Result<Imported, String> {
    read_bytes(text.as_bytes(), name)
}

/// Reads a scorefile, a list or a table. If it is none, the likeliest one's error is given.
fn read_notation(text: &str, name: &str) -> Result<Imported, String> {
    let declarations = if text.contains(['(', '[']) { read_scorefile(text) } else { Vec::new() };
    if !declarations.iter().any(|declaration| declaration.envelope.is_ok()) {
        if let Ok(envelope) = text.parse() {
            return Ok(Imported::single(name, envelope));
        }
        if list::is_list(text) {
            return Ok(Imported::single(name, list::read(text)?));
        }
        let is_scorefile = declarations.iter().any(|declaration| declaration.name.is_some())
            || text.lines().any(|line| line.trim_start().starts_with("BEGIN;"))
            || text.trim_start().starts_with(['(', '[']) && !declarations.is_empty();
        match table::read(text) {
            Some(Ok(envelope)) => return Ok(Imported::single(name, envelope)),
            _ if is_scorefile => {}
            Some(Err(cause)) => return Err(cause),
            None if declarations.is_empty() => return Err(NO_FORMAT.to_owned()),
            None => {}
        }
    }
    let entries = declarations.into_iter().map(|declaration| Entry {
        name: declaration.name.unwrap_or(name).to_owned(),
        envelope: declaration.envelope.map_err(|error| error.to_string()),
    });
    Ok(Imported::Envelopes(entries.collect()))
}

const NO_FORMAT: &str = "no envelope was found: expected a table with numbers for both x and y, \
    points such as (0, 0) (1, 1), a list of numbers, a scorefile, a Vital LFO or a preset";

fn lanes_of(document: &Document) -> Vec<Entry> {
    let entry = |lane: Lane| {
        Some(Entry { name: lane.id().to_owned(), envelope: Ok(document[lane].clone()?) })
    };
    Lane::ALL.into_iter().filter_map(entry).collect()
}
