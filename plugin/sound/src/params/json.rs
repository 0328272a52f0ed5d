//! Parameter values as JSON: a preset's `parameters`, and a slot's `own`.

use serde_json::{Value, json};

use super::{Kind, Param, Spec};
use crate::quoted;

/// Reads the values that `object` has under `key`, which may be absent. The error names the parameter.
pub fn read_values(object: &Value, key: &str) -> Result<Vec<(Param, f64)>, String> {
    let read = |(id, value): (&String, &Value)| {
        let param = Param::from_id(id).ok_or_else(|| {
            format!(
                "there is no parameter {}: it is misspelt, or from a newer Stickpoint",
                quoted(id)
            )
        })?;
        let value = read_value(param.spec(), value)
            .ok_or_else(|| format!("the parameter \"{id}\" must be {}", expected(param.spec())))?;
        Ok((param, value))
    };
    match &object[key] {
        Value::Null => Ok(Vec::new()),
        Value::Object(values) => values.iter().map(read).collect(),
        _ => Err(format!("\"{key}\" must be an object")),
    }
}

/// An object of values by id: numbers in their unit, choices by their ids, switches as booleans.
pub fn write_values(values: impl IntoIterator<Item = (Param, f64)>) -> Value {
    let entry = |(param, value): (Param, f64)| (param.spec().id, write_value(param.spec(), value));
    values.into_iter().map(entry).collect()
}

fn read_value(spec: &Spec, value: &Value) -> Option<f64> {
    let (min, max) = spec.bounds();
    let in_range = value.as_f64().filter(|number| (min..=max).contains(number));
    match spec.kind {
        Kind::Number(..) => in_range,
        Kind::Integer(..) => in_range.filter(|number| number.fract() == 0.0),
        Kind::Choice { ids, .. } => ids.iter().position(|id| value == id).map(|index| index as f64),
        Kind::Switch => value.as_bool().map(f64::from),
    }
}

fn write_value(spec: &Spec, value: f64) -> Value {
    match spec.kind {
        Kind::Number(..) => json!(value),
        Kind::Integer(..) => json!(value as i32),
        Kind::Choice { ids, .. } => json!(ids.get(value as usize)),
        Kind::Switch => json!(value != 0.0),
    }
}

fn expected(spec: &Spec) -> String {
    let (min, max) = spec.bounds();
    match spec.kind {
        Kind::Number(..) => format!("a number from {min} to {max}"),
        Kind::Integer(..) => format!("a whole number from {min} to {max}"),
        Kind::Choice { ids, .. } => format!("one of \"{}\"", ids.join("\", \"")),
        Kind::Switch => "true or false".to_owned(),
    }
}
