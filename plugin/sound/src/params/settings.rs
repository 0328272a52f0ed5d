//! A value for every parameter.

use std::ops::Index;

use envelope_core::Macros;

use super::{Choice, Kind, Param, Role, SlotKeys};
use crate::{MACROS, SlotId};

/// Every value is within its parameter's range, in the parameter's own unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    values: [f64; Param::ALL.len()],
}

impl Default for Settings {
    fn default() -> Self {
        Self { values: std::array::from_fn(|index| Param::ALL[index].spec().default) }
    }
}

impl Settings {
    /// Sets the nearest value that `param` can take.
    pub fn set(&mut self, param: Param, value: f64) {
        self.values[param as usize] = param.spec().clamp(value);
    }

    /// Gives every parameter that has `role` its default.
    pub fn reset(&mut self, role: Role) {
        for &param in Param::ALL.iter().filter(|param| param.is(role)) {
            self.set(param, param.spec().default);
        }
    }

    pub fn is_on(&self, switch: Param) -> bool {
        self[switch] != 0.0
    }

    pub fn choice<C: Choice>(&self, param: Param) -> C {
        debug_assert!(matches!(param.spec().kind, Kind::Choice { of, .. } if of == C::TYPE));
        C::at(self[param] as usize)
    }

    pub fn macros(&self) -> Macros {
        MACROS.map(|param| self[param])
    }

    /// The slot that `slot` or `morph_slot` names.
    pub fn slot(&self, param: Param) -> SlotId {
        SlotId::new(self[param] as usize).unwrap_or(SlotId::FIRST)
    }

    /// The slot that `key` selects or plays, while keys do.
    pub fn slot_of_key(&self, key: u8) -> Option<SlotId> {
        let index = key.checked_sub(self[Param::SlotFirstKey] as u8)?;
        SlotId::new(usize::from(index) + 1)
            .filter(|_| self.choice::<SlotKeys>(Param::SlotKeys) != SlotKeys::Off)
    }
}

impl Index<Param> for Settings {
    type Output = f64;

    fn index(&self, param: Param) -> &f64 {
        &self.values[param as usize]
    }
}
