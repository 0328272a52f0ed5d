//! Prepares a state for the framework to load.

use nice_plug::plugin::{ParamValue, PluginState};
use stickpoint_library::Preset;
use stickpoint_sound::{Kind, Param, Product, Spec};

use super::params::{ENVELOPES_FIELD, WINDOW_FIELD};

/// Gives every parameter a value of its type and within its range.
///
/// The framework would leave a missing parameter as it is, so that a project sounded different by
/// what was loaded before it, and would panic on a choice's index that is out of range.
pub fn complete(state: &mut PluginState, product: Product) {
    let entry = |param: Param| {
        let spec = param.spec();
        let stored = state.params.get(spec.id).and_then(|value| read(spec, value));
        (spec.id.to_owned(), write(spec, spec.clamp(stored.unwrap_or(spec.default))))
    };
    state.params = Param::of(product).map(entry).collect();
}

/// Puts `preset` in the place of the state's sound. The user's set-up stays.
pub fn put_preset(state: &mut PluginState, product: Product, preset: &Preset, memo: String) {
    let entry = |(param, value): (Param, f64)| (param.spec().id.into(), write(param.spec(), value));
    state.params.extend(preset.values(product).into_iter().map(entry));
    let fields = [(ENVELOPES_FIELD, preset.document.to_text()), (WINDOW_FIELD, memo)];
    state.fields = fields.into_iter().map(|(name, text)| (name.to_owned(), text)).collect();
}

fn read(spec: &Spec, value: &ParamValue) -> Option<f64> {
    match value {
        ParamValue::F32(number) => Some(f64::from(*number)),
        ParamValue::I32(integer) => Some(f64::from(*integer)),
        ParamValue::Bool(switch) => Some(f64::from(*switch)),
        ParamValue::String(text) => spec.parse(text),
    }
}

fn write(spec: &Spec, value: f64) -> ParamValue {
    match spec.kind {
        Kind::Number(..) => ParamValue::F32(value as f32),
        Kind::Integer(..) | Kind::Choice { .. } => ParamValue::I32(value as i32),
        Kind::Switch => ParamValue::Bool(value != 0.0),
    }
}
