//! Makes a stored state whole and safe before the framework loads it.

use nice_plug::plugin::{ParamValue, PluginState};
use stickpoint_sound::{Kind, Param, Product, Spec};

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
