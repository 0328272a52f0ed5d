//! The formats that are JSON: presets, documents, lanes, arrays of lanes and Vital's files.

use std::collections::BTreeSet;
use std::fmt;

use envelope_core::Envelope;
use serde::de::{Deserializer, SeqAccess, Visitor};
use serde_json::{Value, json};
use stickpoint_sound::{
    Document, Lane, MAX_POINTS, SlotId, check_json_limits, damaged_json, parse_json, read_lane,
    read_own_and_label, too_many_points,
};

use super::heading::{Heading, Role};
use super::thin::MAX_READ_POINTS;
use super::tools::{vital_lfo, vital_preset};
use super::{Entry, Imported, entries_of, table, unread};
use crate::preset::Preset;
use crate::text::one_line;

/// Whether it is an object or an array of objects. Arrays of numbers are read as lists, and braces
/// without a key are a program's.
pub fn is_json(text: &str) -> bool {
    let items = text.trim_start().strip_prefix('[').map(str::trim_start);
    let Some(inside) = items.unwrap_or(text.trim_start()).strip_prefix('{') else {
        return items.is_some_and(|items| items.starts_with(']'));
    };
    let inside = inside.trim_start();
    match inside.strip_prefix(['"', '\'', '“']).and_then(|key| key.split_once(['"', '\'', '”']))
    {
        Some((_, after_key)) => !after_key.trim_start().starts_with(['.', ';']),
        None => {
            let after_word = inside.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
            after_word.is_empty() || after_word.starts_with([':', '}', '"'])
        }
    }
}

pub fn read(text: &str, name: &str) -> Result<Imported, String> {
    // The parser's limit is on all of the text, and far above that of one lane.
    read_parsed(text, name).map_err(|cause| {
        cause.replace(&too_many_points(), "there are more points than the limit of a whole preset")
    })
}

fn read_parsed(text: &str, name: &str) -> Result<Imported, String> {
    if text.trim_start().starts_with('[') {
        check_json_limits(text, 1)?;
        let mut parser = serde_json::Deserializer::from_str(text);
        let entries = match parser.deserialize_seq(LaneArray { name }) {
            Err(error) if error.is_data() => {
                read_table(&parse_json(text)?, name).unwrap_or_else(|| Err(error.to_string()))
            }
            lanes => lanes.and_then(|lanes| parser.end().map(|()| lanes)).map_err(damaged_json),
        };
        return entries.map(Imported::Envelopes);
    }
    let value = parse_json(text)?;
    let has_any = |keys: &[&str]| keys.iter().any(|key| value.get(key).is_some());
    if let Some(entries) = read_table(&value, name) {
        entries.map(Imported::Envelopes)
    } else if has_any(&["points", "num_points"]) {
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
        read_document(&value, name)
    }
}

/// One with own values or cues says how it is played, so it is a preset even without a preset's keys.
fn read_document(value: &Value, name: &str) -> Result<Imported, String> {
    let document = Document::from_json(value)?;
    let owns_nothing = SlotId::ALL.into_iter().all(|slot| document[slot].own.is_empty());
    Ok(match owns_nothing && document.cues.is_empty() {
        true => Imported::Envelopes(entries_of(&document)),
        false => Imported::Preset(Box::new(Preset::from_json(value, name)?)),
    })
}

/// Reads an object for each row, or an array for each column. `None` if no key is a time.
fn read_table(value: &Value, name: &str) -> Option<Result<Vec<Entry>, String>> {
    let rows = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    let keys = rows.iter().filter_map(Value::as_object).flatten();
    let keys = keys.filter(|(_, column)| value.is_array() || column.is_array());
    let keys: BTreeSet<&str> = keys.map(|(key, _)| key.as_str()).collect();
    let keys: Vec<&str> = keys.into_iter().take(table::MAX_CELLS).collect();
    let is_time =
        |key: &&str| matches!(Heading::new(key).role(), Some(Role::Time | Role::Duration));
    if keys.len() < 2
        || !keys.iter().any(is_time)
        || value.get("points").or(value.get("format")).is_some()
    {
        return None;
    }
    let columns = keys.iter().filter_map(|&key| value.get(key)?.as_array());
    let count = columns.map(Vec::len).fold(rows.len(), usize::max);
    if count > MAX_READ_POINTS || count * keys.len() > table::MAX_AREA {
        return Some(Err(table::too_large()));
    }
    let cell = |row: usize, key: &str| match if value.is_array() {
        &value[row][key]
    } else {
        &value[key][row]
    } {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    let texts: Vec<Vec<String>> =
        (0..count).map(|row| keys.iter().map(|key| cell(row, key)).collect()).collect();
    let cells = texts.iter().map(|row| row.iter().map(String::as_str).collect()).collect();
    Some(table::read_cells(&keys, cells, name).map_err(|cause| cause.replacen("line ", "item ", 1)))
}

fn read_entry(value: &Value, fallback_name: &str) -> Entry {
    let name = one_line(value["name"].as_str().unwrap_or_default());
    let is_vital = value.get("num_points").is_some() || value.get("powers").is_some();
    let name = if name.trim().is_empty() { fallback_name } else { name.trim() };
    if is_vital {
        return vital_lfo::read(value, name);
    }
    let entry = Entry::new(name, read_long_lane(value));
    match read_own_and_label(value) {
        Ok((own, label)) => Entry { own, label, ..entry },
        // A lane has no format number, and one from a script may always have had keys of these names.
        Err(cause) => {
            Entry { notes: vec![format!("only the envelope is taken, since {cause}")], ..entry }
        }
    }
}

/// Reads a lane's object that may have more points than a lane holds, a lane's worth at a time.
fn read_long_lane(lane: &Value) -> Result<Envelope, String> {
    // Ties name their points, so none of those may be thinned.
    let is_untied = lane["macros"].as_array().is_none_or(Vec::is_empty);
    let Some(all) = lane["points"].as_array().filter(|all| all.len() > MAX_POINTS && is_untied)
    else {
        return read_lane(lane);
    };
    let mut points = Vec::new();
    for part in all.chunks(MAX_POINTS) {
        let part = read_lane(&json!({"points": part}))
            .map_err(|cause| format!("counting from point {}, {cause}", points.len() + 1))?;
        points.extend_from_slice(part.points());
    }
    let is_mark = |key: &str| ["stick", "loop"].contains(&key) && lane[key].is_u64();
    let others = lane.as_object().into_iter().flatten();
    let others = others.filter(|(key, _)| *key != "points" && !is_mark(key));
    let mut bare: Value = others.map(|(key, value)| (key.clone(), value.clone())).collect();
    bare["points"] = json!([all[0]]);
    let switches = read_lane(&bare)?;
    let mark = |key: &str| lane[key].as_u64().map(|index| index as usize);
    Envelope::new(points)
        .and_then(|envelope| envelope.with_stick(mark("stick"))?.with_loop(mark("loop")))
        .map(|envelope| envelope.with_switches_of(&switches))
        .map_err(|error| error.to_string())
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
                let cause = format!(
                    "item {} is not a lane with \"points\", nor a point with \"x\" and \"y\"",
                    entries.len() + 1
                );
                return Err(serde::de::Error::custom(cause));
            }
            entries.push(read_entry(&lane, self.name));
        }
        Ok(entries)
    }
}
