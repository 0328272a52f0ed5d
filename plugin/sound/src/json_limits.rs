//! Parses JSON within limits that keep hostile text from taking the memory or the stack.

use envelope_core::text::MAX_NESTING;
use serde_json::Value;

use crate::{Lane, MAX_POINTS, SlotId};

/// Parsed JSON takes up to 100 times the memory of its text, so what is larger than a document with
/// every lane full is refused before it is parsed. Objects cost the most, and a point is one.
const MAX_OBJECTS: usize = SlotId::ALL.len() * Lane::ALL.len() * MAX_POINTS + 1000;
const MAX_VALUES: usize = 5 * MAX_OBJECTS;

/// Parses one document's worth of JSON, within the limits on nesting and points.
pub fn parse_json(text: &str) -> Result<Value, String> {
    check_json_limits(text, 0)?;
    serde_json::from_str(text).map_err(damaged_json)
}

pub fn damaged_json(error: serde_json::Error) -> String {
    format!("the JSON is damaged: {error}")
}

/// Limits the nesting, and the values within each thing that stands at `unit_depth`.
pub fn check_json_limits(text: &str, unit_depth: usize) -> Result<(), String> {
    let (mut line, mut depth, mut values, mut objects) = (1, 0_usize, 0, 0);
    let (mut is_in_string, mut is_escaped) = (false, false);
    for byte in text.bytes() {
        match byte {
            b'\n' => line += 1,
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = is_in_string,
            b'"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            b'[' | b'{' => (depth, values, objects) = (depth + 1, values + 1, objects + 1),
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' if depth > unit_depth => values += 1,
            b',' => (values, objects) = (0, 0),
            _ => {}
        }
        check_nesting(line, depth)?;
        if values > MAX_VALUES || objects > MAX_OBJECTS {
            return Err(format!("line {line}: {}", too_many_points()));
        }
    }
    Ok(())
}

pub fn too_many_points() -> String {
    format!("there are more points than the limit of {MAX_POINTS}")
}

pub fn check_nesting(line: usize, depth: usize) -> Result<(), String> {
    if depth > MAX_NESTING {
        return Err(format!(
            "line {line}: the nesting is deeper than the limit of {MAX_NESTING} levels"
        ));
    }
    Ok(())
}
