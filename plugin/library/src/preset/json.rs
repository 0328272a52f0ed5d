//! The preset file: a document with a name, a description, tags, a plugin and parameter values.

use serde_json::{Map, Value, json};
use stickpoint_sound::{Document, Kind, Param, Product, Role, Settings, Spec, parse_json};

use super::layout::layout;
use super::{Preset, product_id};
use crate::text::{decode, quoted};

impl Preset {
    /// Reads a preset file in any encoding. One without a name gets `fallback_name`.
    pub fn from_bytes(bytes: &[u8], fallback_name: &str) -> Result<Self, String> {
        Self::from_json(&parse_json(&decode(bytes)?)?, fallback_name)
    }

    pub(crate) fn from_json(value: &Value, fallback_name: &str) -> Result<Self, String> {
        // First, so that a newer format is reported as that, whatever else it has changed.
        let document = Document::from_json(value)?;
        let name = text(value, "name")?.map(str::trim).filter(|name| !name.is_empty());
        let product = |id: &str| {
            let product = Product::ALL.into_iter().find(|&product| product_id(product) == id);
            product.ok_or("\"plugin\" must be \"instrument\", \"effect\" or null")
        };
        let settings = read_settings(&value["parameters"])?;
        let is_reset = |&param: &Param| {
            let spec = param.spec();
            param.is(Role::Setup)
                && value["parameters"].get(spec.id).is_some()
                && settings[param] == spec.default
        };
        Ok(Self {
            name: name.unwrap_or(fallback_name).to_owned(),
            description: text(value, "description")?.unwrap_or_default().to_owned(),
            tags: read_tags(&value["tags"]).ok_or("\"tags\" must be a list of strings")?,
            product: text(value, "plugin")?.map(product).transpose()?,
            document,
            setup_resets: Param::ALL.iter().copied().filter(is_reset).collect(),
            settings,
        })
    }

    /// The preset file's contents.
    pub fn to_text(&self) -> String {
        let products = Product::ALL.into_iter().filter(|&product| self.suits(product));
        let parameters: Map<String, Value> = (products.flat_map(|product| self.values(product)))
            .map(|(param, value)| (param.spec().id.to_owned(), write_value(param.spec(), value)))
            .collect();
        let mut file = Value::Object(self.document.to_json());
        file["name"] = json!(self.name);
        file["description"] = json!(self.description);
        file["tags"] = json!(self.tags);
        file["plugin"] = json!(self.product.map(product_id));
        file["parameters"] = Value::Object(parameters);
        layout(&file)
    }
}

fn text<'a>(object: &'a Value, key: &str) -> Result<Option<&'a str>, String> {
    match &object[key] {
        Value::Null => Ok(None),
        Value::String(text) => Ok(Some(text)),
        _ => Err(format!("\"{key}\" must be a string")),
    }
}

fn read_tags(tags: &Value) -> Option<Vec<String>> {
    match tags {
        Value::Null => Some(Vec::new()),
        _ => tags.as_array()?.iter().map(|tag| tag.as_str().map(str::to_owned)).collect(),
    }
}

/// A parameter that is not named has its default.
fn read_settings(parameters: &Value) -> Result<Settings, String> {
    let mut settings = Settings::default();
    if parameters.is_null() {
        return Ok(settings);
    }
    for (id, value) in parameters.as_object().ok_or("\"parameters\" must be an object")? {
        let param = Param::from_id(id).ok_or_else(|| {
            format!(
                "there is no parameter {}: it is misspelt, or from a newer Stickpoint",
                quoted(id)
            )
        })?;
        let value = read_value(param.spec(), value)
            .ok_or_else(|| format!("the parameter \"{id}\" must be {}", expected(param.spec())))?;
        if !param.is(Role::Live) {
            settings.set(param, value);
        }
    }
    Ok(settings)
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
