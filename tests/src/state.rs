//! What a project stores for an instance.

use std::io::{self, Read, Write};

use anyhow::{Context, Result};
use clack_extensions::state::PluginState;
use serde_json::{Value, json};

use crate::{During, Plugin};

/// The framework's JSON: `params` by id, and `fields` of text.
#[derive(Clone, Debug, PartialEq)]
pub struct State(pub Value);

impl Default for State {
    fn default() -> Self {
        Self(json!({"version": "0.1.0", "params": {}, "fields": {}}))
    }
}

impl State {
    /// With the envelope document, or with any text in its place.
    pub fn with_envelopes(mut self, document: impl ToString) -> Self {
        self.0["fields"]["envelopes"] = document.to_string().into();
        self
    }

    /// With a parameter in its own unit: a float, an integer, a switch's `bool` or a choice's id.
    pub fn with(mut self, id: &str, value: impl Into<Value>) -> Self {
        let value = value.into();
        let kind = match &value {
            Value::Bool(_) => "bool",
            Value::String(_) => "string",
            number if number.is_f64() => "f32",
            _ => "i32",
        };
        self.0["params"][id] = json!({kind: value});
        self
    }

    pub fn envelopes(&self) -> Option<&str> {
        self.0["fields"]["envelopes"].as_str()
    }

    pub fn param(&self, id: &str) -> Option<&Value> {
        self.0["params"][id].as_object()?.values().next()
    }
}

// In CLAP, the JSON follows its length as eight bytes.
impl Plugin {
    pub fn save(&mut self) -> Result<State> {
        let mut bytes = Vec::new();
        let mut stream = Stepped(&mut bytes, self.offer.stream_step());
        self.extension::<PluginState>()?.save(&self.handle(), &mut stream)?;
        let json = bytes.get(size_of::<u64>()..).context("the state is too short")?;
        Ok(State(serde_json::from_slice(json)?))
    }

    pub fn restore(&mut self, state: &State) -> Result<()> {
        let json = state.0.to_string();
        self.restore_bytes(&[&(json.len() as u64).to_le_bytes(), json.as_bytes()].concat())
    }

    pub fn restore_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        let mut stream = Stepped(bytes, self.offer.stream_step());
        let state = self.extension::<PluginState>()?;
        Ok(During::Loading.run(|| state.load(&self.handle(), &mut stream))?)
    }
}

/// A stream that moves at most so many bytes in a call.
struct Stepped<T>(T, usize);

impl<T: Read> Read for Stepped<T> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let step = bytes.len().min(self.1);
        self.0.read(&mut bytes[..step])
    }
}

impl<T: Write> Write for Stepped<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(&bytes[..bytes.len().min(self.1)])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
