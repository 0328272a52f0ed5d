//! The formats that are JSON: presets, documents, lanes, arrays of lanes and Vital's LFOs.

use std::fmt;

use serde::de::{Deserializer, SeqAccess, Visitor};
use serde_json::Value;
use stickpoint_sound::{Document, check_json_limits, damaged_json, parse_json, read_lane};

use super::{Entry, Imported, lanes_of, vital};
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
        let Entry { name, envelope } = read_entry(&value, name);
        Ok(Imported::single(&name, envelope?))
    } else if !has_any(&["format", "amp", "freq", "filter"]) {
        Err("this JSON has neither \"format\" (a preset) nor \"points\" (an envelope)".to_owned())
    } else if has_any(&["name", "plugin", "parameters"]) {
        Ok(Imported::Preset(Box::new(Preset::from_json(&value, name)?)))
    } else {
        Ok(Imported::Envelopes(lanes_of(&Document::from_json(&value)?)))
    }
}

fn read_entry(value: &Value, fallback_name: &str) -> Entry {
    let name = one_line(value["name"].as_str().unwrap_or_default());
    let is_vital = value.get("num_points").is_some() || value.get("powers").is_some();
    Entry {
        name: if name.trim().is_empty() { fallback_name } else { name.trim() }.to_owned(),
        envelope: if is_vital { vital::read(value) } else { read_lane(value) },
    }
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
