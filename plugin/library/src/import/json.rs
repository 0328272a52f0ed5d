//! The formats that are JSON: presets, documents, lanes, arrays of lanes and Vital's files.

use std::fmt;

use serde::de::{Deserializer, SeqAccess, Visitor};
use serde_json::Value;
use stickpoint_sound::{Document, Lane, check_json_limits, damaged_json, parse_json, read_lane};

use super::tools::{vital_lfo, vital_preset};
use super::{Entry, Imported, entries_of, unread};
use crate::preset::Preset;
use crate::text::one_line;

/// Whether it is an object or an array of objects. Arrays of numbers are read as lists.
pub fn is_json(text: &str) -> bool {
    match text.trim_start().strip_prefix('[') {
        Some(items) => items.trim_start().starts_with(['{', ']']),
        None => text.trim_start().starts_with('{'),
    }
}

pub fn read(text: &str, name: &str) -> Result<Imported, String> {
    if text.trim_start().starts_with('[') {
        check_json_limits(text, 1)?;
        let mut parser = serde_json::Deserializer::from_str(text);
        let entries = parser.deserialize_seq(LaneArray { name }).map_err(damaged_json)?;
        return parser.end().map(|()| Imported::Envelopes(entries)).map_err(damaged_json);
    }
    let value = parse_json(text)?;
    let has_any = |keys: &[&str]| keys.iter().any(|key| value.get(key).is_some());
    if has_any(&["points", "num_points"]) {
        let entry = read_entry(&value, name);
        entry.envelope.as_ref()?;
        Ok(Imported::Envelopes(vec![entry]))
    } else if value["settings"].get("lfos").is_some() {
        vital_preset::read(&value["settings"]).map(Imported::Envelopes)
    } else if !has_any(&["format"]) && !has_any(&Lane::ALL.map(Lane::id)) {
        unread::refuse_json(&value)?;
        Err("this JSON has neither \"format\" (a preset) nor \"points\" (an envelope)".to_owned())
    } else if has_any(&["name", "plugin", "parameters"]) {
        Ok(Imported::Preset(Box::new(Preset::from_json(&value, name)?)))
    } else {
        Ok(Imported::Envelopes(entries_of(&Document::from_json(&value)?)))
    }
}

fn read_entry(value: &Value, fallback_name: &str) -> Entry {
    let name = one_line(value["name"].as_str().unwrap_or_default());
    let is_vital = value.get("num_points").is_some() || value.get("powers").is_some();
    let name = if name.trim().is_empty() { fallback_name } else { name.trim() };
    if is_vital { vital_lfo::read(value, name) } else { Entry::new(name, read_lane(value)) }
}

/// Reads an array of lanes with only one of them parsed at a time.
struct LaneArray<'a> {
    name: &'a str,
}

impl<'de> Visitor<'de> for LaneArray<'_> {
    type Value = Vec<Entry>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an array of lanes")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut lanes: A) -> Result<Vec<Entry>, A::Error> {
        let mut entries = Vec::new();
        while let Some(lane) = lanes.next_element::<Value>()? {
            if lane.get("points").is_none() {
                let cause = format!("item {} is not a lane with \"points\"", entries.len() + 1);
                return Err(serde::de::Error::custom(cause));
            }
            entries.push(read_entry(&lane, self.name));
        }
        Ok(entries)
    }
}
