//! Envelopes as text that [`read_text`](super::read_text) reads back.

use std::collections::{HashMap, HashSet};

use envelope_core::Envelope;
use serde_json::json;
use stickpoint_sound::{write_lane, write_own_and_label};

use super::Entry;
use super::tools::supercollider;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportFormat {
    /// One `envelope name = […];` a line.
    Scorefile,
    /// An array of lanes, each with its `name`. A slot's first lane also has its `own` and `label`.
    Json,
    /// One `~name = Env(…);` a line, with the same curve but not always the same points.
    SuperCollider,
}

impl ExportFormat {
    pub const ALL: [Self; 3] = [Self::Scorefile, Self::Json, Self::SuperCollider];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Scorefile => "Scorefile",
            Self::Json => "JSON",
            Self::SuperCollider => "SuperCollider",
        }
    }

    /// Whether it holds a slot's own values and its label. The others hold only envelopes.
    pub const fn describes_slots(self) -> bool {
        matches!(self, Self::Json)
    }

    /// Whether it holds the ties to macros.
    pub const fn holds_ties(self) -> bool {
        !matches!(self, Self::SuperCollider)
    }

    pub const fn extension(self) -> &'static str {
        match self {
            Self::Scorefile => "score",
            Self::Json => "json",
            Self::SuperCollider => "scd",
        }
    }
}

pub fn export<'a>(
    format: ExportFormat,
    envelopes: impl IntoIterator<Item = (&'a str, &'a Envelope)>,
) -> String {
    let entry = |(name, envelope): (&str, &Envelope)| Entry::new(name, Ok(envelope.clone()));
    export_entries(format, &Vec::from_iter(envelopes.into_iter().map(entry)))
}

/// Writes those of `entries` that have an envelope.
pub fn export_entries(format: ExportFormat, entries: &[Entry]) -> String {
    let envelopes = entries.iter().filter_map(|entry| Some((entry, entry.envelope.as_ref().ok()?)));
    match format {
        ExportFormat::Scorefile => {
            let mut names = Identifiers::default();
            let declare = |(entry, envelope): (&Entry, &Envelope)| {
                format!("envelope {} = {envelope};\n", names.claim(&entry.name))
            };
            envelopes.map(declare).collect()
        }
        ExportFormat::SuperCollider => {
            let mut names = Identifiers::default();
            let assign = |(entry, envelope): (&Entry, &Envelope)| {
                // There, a name with a capital is a class.
                let name = names.claim(&entry.name.to_ascii_lowercase());
                format!("~{name} = {};\n", supercollider::write(envelope))
            };
            envelopes.map(assign).collect()
        }
        ExportFormat::Json => {
            let write = |(entry, envelope): (&Entry, &Envelope)| {
                let mut lane = write_lane(envelope);
                lane["name"] = json!(entry.name);
                write_own_and_label(&mut lane, &entry.own, &entry.label);
                format!("\n  {lane}")
            };
            format!("[{}\n]\n", envelopes.map(write).collect::<Vec<String>>().join(","))
        }
    }
}

/// The names in one file, where each must be an identifier and stand only once.
#[derive(Default)]
struct Identifiers {
    taken: HashSet<String>,
    repeats: HashMap<String, usize>,
}

impl Identifiers {
    fn claim(&mut self, name: &str) -> String {
        let mut stem = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) || is_keyword(&stem) {
            stem.insert_str(0, "env_");
        }
        let mut identifier = stem.clone();
        let repeats = self.repeats.entry(stem.clone()).or_insert(1);
        while !self.taken.insert(identifier.clone()) {
            *repeats += 1;
            identifier = format!("{stem}_{repeats}");
        }
        identifier
    }
}

fn is_keyword(name: &str) -> bool {
    "BEGIN END dB do double else envelope if info int part ran repeat t tune var while"
        .split(' ')
        .any(|keyword| keyword == name)
}
