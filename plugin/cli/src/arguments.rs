//! Reads the values of arguments: numbers, parameters and slots.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use stickpoint_sound::{Kind, Param, Role, SlotId};

#[derive(Clone, Copy)]
pub struct Setting {
    /// The slot that is to own the value. With `None` it is the shared one.
    pub slot: Option<SlotId>,
    pub param: Param,
    pub value: f64,
}

pub fn within(text: &str, range: RangeInclusive<f64>) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
}

pub fn slot(text: &str) -> Result<SlotId, String> {
    let slot = text.parse().ok().and_then(SlotId::new);
    slot.ok_or_else(|| format!("expected a slot from 1 to {}", SlotId::ALL.len()))
}

pub fn slot_and_preset(text: &str) -> Result<(SlotId, PathBuf), String> {
    let parts = text.split_once('=').filter(|(_, preset)| !preset.is_empty());
    let (number, preset) = parts.ok_or("expected SLOT=PRESET")?;
    Ok((slot(number)?, preset.into()))
}

/// A bare number is read as in a preset file, and anything else as when it is typed in the editor.
pub fn setting(text: &str) -> Result<Setting, String> {
    let (id, value) = text.split_once('=').ok_or("expected ID=VALUE")?;
    let (slot, id) = match id.split_once(':') {
        Some((number, id)) => (Some(slot(number)?), id),
        None => (None, id),
    };
    let param = Param::from_id_or_name(id).ok_or_else(|| format!("there is no parameter {id}"))?;
    if slot.is_some() && !param.is(Role::Ownable) {
        return Err(format!("{id} is shared by all slots"));
    }
    let spec = param.spec();
    let (min, max) = spec.bounds();
    let value = match spec.kind {
        Kind::Choice { ids, .. } => {
            spec.parse(value).ok_or_else(|| format!("expected one of {}", ids.join(", ")))
        }
        Kind::Switch => spec.parse(value).ok_or_else(|| "expected on or off".to_owned()),
        _ if value.parse::<f64>().is_ok() => within(value, min..=max),
        _ => spec.parse(value).map_or_else(|| within(value, min..=max), Ok),
    };
    Ok(Setting { slot, param, value: value? })
}
