//! Lays out JSON for people and for `diff`, with a point or a tie on each line.

use serde_json::Value;

/// Compact enough for twelve full slots to stay within the size limit.
pub fn layout(value: &Value) -> String {
    let mut text = String::new();
    append(&mut text, value, 0);
    text + "\n"
}

fn append(text: &mut String, value: &Value, depth: usize) {
    let items: Vec<(String, &Value)> = match value {
        Value::Object(keys) if !keys.is_empty() && !is_one_line(value) => {
            // A preset is known by its first key, and so may be larger than other files.
            let mut keys = Vec::from_iter(keys);
            keys.sort_by_key(|(key, _)| *key != "format");
            keys.into_iter()
                .map(|(key, item)| (format!("{}: ", Value::from(&**key)), item))
                .collect()
        }
        Value::Array(items) if items.iter().any(Value::is_object) => {
            items.iter().map(|item| (String::new(), item)).collect()
        }
        _ => return *text += &value.to_string(),
    };
    let [opening, closing] = if value.is_object() { ["{", "}"] } else { ["[", "]"] };
    for (index, (label, item)) in items.into_iter().enumerate() {
        *text += if index == 0 { opening } else { "," };
        *text += &format!("\n{}{label}", "  ".repeat(depth + 1));
        append(text, item, depth + 1);
    }
    *text += &format!("\n{}{closing}", "  ".repeat(depth));
}

fn is_one_line(object: &Value) -> bool {
    ["x", "moves"].into_iter().any(|key| object.get(key).is_some())
}
