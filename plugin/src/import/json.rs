//! The formats that are JSON: presets, documents, lanes, arrays of lanes and Vital's LFOs.

use std::fmt;

use serde::de::{Deserializer, SeqAccess, Visitor};
use serde_json::Value;

use super::rows::{check_nesting, too_many_points};
use super::{Entry, Imported, lanes_of, one_line, vital};
use crate::document::Document;
use crate::document::json::read_lane;
use crate::preset::Preset;

/// Twice what three full lanes need. Parsed JSON takes up to 100 times the memory of its text, so
/// more is refused before it is parsed.
const MAX_VALUES: usize = 100_000;

/// Whether it is an object or an array of objects. Arrays of numbers are read as lists.
pub fn is_json(text: &str) -> bool {
    match text.trim_start().strip_prefix('[') {
        Some(items) => items.trim_start().starts_with(['{', ']']),
        None => text.trim_start().starts_with('{'),
    }
}

pub fn read(text: &str, name: &str) -> Result<Imported, String> {
    if text.trim_start().starts_with('[') {
        check_limits(text, 1)?;
        let mut parser = serde_json::Deserializer::from_str(text);
        let entries = parser.deserialize_seq(Lanes { name }).map_err(describe)?;
        return parser.end().map(|()| Imported::Envelopes(entries)).map_err(describe);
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

/// Parses one document's worth of JSON, within the limits on nesting and points.
pub fn parse_json(text: &str) -> Result<Value, String> {
    check_limits(text, 0)?;
    serde_json::from_str(text).map_err(describe)
}

fn describe(error: serde_json::Error) -> String {
    format!("the JSON is damaged: {error}")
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
struct Lanes<'a> {
    name: &'a str,
}

impl<'de> Visitor<'de> for Lanes<'_> {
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

/// Limits the nesting, and the values within each thing that stands at `unit_depth`.
fn check_limits(text: &str, unit_depth: usize) -> Result<(), String> {
    let (mut line, mut depth, mut values) = (1, 0_usize, 0);
    let (mut is_in_string, mut is_escaped) = (false, false);
    for byte in text.bytes() {
        match byte {
            b'\n' => line += 1,
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = is_in_string,
            b'"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            b'[' | b'{' => (depth, values) = (depth + 1, values + 1),
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' => values = if depth > unit_depth { values + 1 } else { 0 },
            _ => {}
        }
        check_nesting(line, depth)?;
        if values > MAX_VALUES {
            return Err(format!("line {line}: {}", too_many_points()));
        }
    }
    Ok(())
}
