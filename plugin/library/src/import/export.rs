//! Envelopes as text that [`read_text`](super::read_text) reads back.

use std::collections::{HashMap, HashSet};

use envelope_core::Envelope;
use serde_json::json;
use stickpoint_sound::write_lane;

use super::tools::supercollider;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportFormat {
    /// One `envelope name = […];` a line.
    Scorefile,
    /// An array of lanes, each with its `name`.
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
    match format {
        ExportFormat::Scorefile => {
            let mut names = Identifiers::default();
            let declare = |(name, envelope): (&str, &Envelope)| {
                format!("envelope {} = {envelope};\n", names.claim(name))
            };
            envelopes.into_iter().map(declare).collect()
        }
        ExportFormat::SuperCollider => {
            let mut names = Identifiers::default();
            let assign = |(name, envelope): (&str, &Envelope)| {
                // There, a name with a capital is a class.
                let name = names.claim(&name.to_ascii_lowercase());
                format!("~{name} = {};\n", supercollider::write(envelope))
            };
            envelopes.into_iter().map(assign).collect()
        }
        ExportFormat::Json => {
            let write = |(name, envelope): (&str, &Envelope)| {
                let mut lane = write_lane(envelope);
                lane["name"] = json!(name);
                format!("\n  {lane}")
            };
            format!("[{}\n]\n", envelopes.into_iter().map(write).collect::<Vec<String>>().join(","))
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
