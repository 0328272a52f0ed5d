//! The preset file: a document with a name, a description, tags, a plugin and parameter values.

use serde_json::{Value, json};
use stickpoint_sound::{
    Document, Param, Product, Role, Settings, parse_json, read_values, write_values,
};

use super::layout::layout;
use super::{Preset, product_id};
use crate::text::decode;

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
        let settings = read_settings(value)?;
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
        let mut file = self.document.to_json();
        file["name"] = json!(self.name);
        file["description"] = json!(self.description);
        file["tags"] = json!(self.tags);
        file["plugin"] = json!(self.product.map(product_id));
        file["parameters"] = write_values(products.flat_map(|product| self.values(product)));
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
fn read_settings(file: &Value) -> Result<Settings, String> {
    let mut settings = Settings::default();
    for (param, value) in read_values(file, "parameters")? {
        settings.set(param, value);
    }
    settings.reset(Role::Live);
    Ok(settings)
}
