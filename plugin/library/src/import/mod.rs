//! Other people's envelopes in, and ours out. The content decides the format.

mod approximate;
mod arrange;
mod entry;
mod export;
mod heading;
mod json;
mod list;
mod meaning;
mod number;
mod outline;
mod pitch;
mod rows;
mod scale;
mod score;
mod table;
#[cfg(test)]
mod tests;
mod thin;
mod tools;
mod unread;

pub use arrange::{Arrangement, Target, arrange, arrange_unscaled_if};
pub use entry::{Entry, Origin, ValueUnit, entries_of, named_lanes};
use envelope_core::text::{Declaration, read_long_scorefile};
pub use export::{ExportFormat, export, export_entries};

use self::entry::moving_first;
use self::score::Score;
use crate::preset::Preset;
use crate::text::decode_with_opening;

/// What a file or a paste holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Imported {
    Preset(Box<Preset>),
    /// In the file's order, but that one which moves comes first. A scorefile may have none.
    Envelopes(Vec<Entry>),
    /// A scorefile that tells how its envelopes are played.
    Score {
        /// As they are written.
        envelopes: Vec<Entry>,
        /// As they are played, with the slot of their sound.
        sounds: Vec<Entry>,
    },
}

impl Imported {
    /// The envelopes; those of a preset are named after their lanes and slots.
    pub fn into_entries(self) -> Vec<Entry> {
        match self {
            Self::Preset(preset) => entries_of(&preset.document),
            Self::Envelopes(envelopes) | Self::Score { envelopes, .. } => envelopes,
        }
    }
}

/// Reads a file's contents. What has no name of its own gets `name`.
pub fn read_bytes(bytes: &[u8], name: &str) -> Result<Imported, String> {
    let thinned = |entries: Vec<Entry>| Vec::from_iter(entries.into_iter().map(Entry::thinned));
    Ok(match read_whole(bytes, name)? {
        Imported::Envelopes(entries) => Imported::Envelopes(moving_first(thinned(entries))),
        Imported::Score { envelopes, sounds } => {
            Imported::Score { envelopes: thinned(envelopes), sounds: thinned(sounds) }
        }
        preset => preset,
    })
}

/// With all of the file's points, in the file's order.
fn read_whole(bytes: &[u8], name: &str) -> Result<Imported, String> {
    if bytes.starts_with(b"MThd\0") {
        return tools::midi_clip::read(bytes).map(Imported::Envelopes);
    }
    unread::refuse_binary(bytes)?;
    let (opening, text) = decode_with_opening(bytes)?;
    if text.trim().is_empty() {
        return Err("there is nothing in it".to_owned());
    }
    if json::is_json(&text) {
        return json::read(&text, name);
    }
    let text = text.replace('−', "-");
    unread::refuse_text(&text)?;
    if let Some(entries) = tools::read_marked(&text, name) {
        return entries.map(Imported::Envelopes);
    }
    match read_notation(&opening, &text, name) {
        Ok(Imported::Envelopes(entries)) if entries.iter().any(|entry| entry.envelope.is_ok()) => {
            Ok(Imported::Envelopes(entries))
        }
        score @ Ok(Imported::Score { .. }) => score,
        found => {
            tools::read_unmarked(&text, name).map_or(found, |other| other.map(Imported::Envelopes))
        }
    }
}

/// Reads pasted text. What has no name of its own gets `name`.
pub fn read_text(text: &str, name: &str) -> Result<Imported, String> {
    read_bytes(text.as_bytes(), name)
}

/// Reads a scorefile, a list or a table. If it is none, the likeliest one's error is given.
fn read_notation(opening: &str, text: &str, name: &str) -> Result<Imported, String> {
    let mut score = Score::default();
    let declarations = match text.contains(['(', '[']) {
        true => read_long_scorefile(text, thin::MAX_READ_POINTS, |note| score.take(note)),
        false => Vec::new(),
    };
    if !declarations.iter().any(|declaration| declaration.envelope.is_ok()) {
        if let Ok(envelope) = text.parse() {
            return Ok(Imported::Envelopes(vec![Entry::new(name, Ok(envelope))]));
        }
        if list::is_list(text) {
            return Ok(Imported::Envelopes(vec![list::read(text, name)?]));
        }
        let is_scorefile = declarations.iter().any(|declaration| declaration.name.is_some())
            || text.lines().any(|line| line.trim_start().starts_with("BEGIN;"))
            || text.trim_start().starts_with(['(', '[']) && !declarations.is_empty();
        match table::read(opening, text, name) {
            Some(Ok(entries)) => return Ok(Imported::Envelopes(entries)),
            _ if is_scorefile => {}
            Some(Err(cause)) => return Err(cause),
            None if declarations.is_empty() => return Err(NO_FORMAT.to_owned()),
            None => {}
        }
    }
    // The name of a file says less of its contents than the name of an envelope.
    let is_named = declarations.iter().any(|found| found.name.is_some() && found.envelope.is_ok());
    let entry = |found: Declaration| {
        Entry::new(found.name.unwrap_or(name), found.envelope.map_err(|error| error.to_string()))
    };
    let mut envelopes: Vec<Entry> = declarations.into_iter().map(entry).collect();
    let sounds = if is_named { score.sounds(&mut envelopes) } else { Vec::new() };
    Ok(match sounds.is_empty() {
        true => Imported::Envelopes(envelopes),
        false => Imported::Score { envelopes, sounds },
    })
}

const NO_FORMAT: &str = "no envelope was found: expected a table with numbers for both x and y, \
    points such as (0, 0) (1, 1), a list of numbers, a scorefile, a preset, a MIDI clip, or a shape from \
    SuperCollider, Vital, Surge XT, GATE-12, REAPER, Praat or Pure Data";
