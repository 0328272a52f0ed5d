//! A value for every parameter.

use std::ops::Index;

use super::{Choice, FreqScale, Kind, Param, SlotKeys};
use crate::{Lane, SlotId};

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

    pub fn is_on(&self, switch: Param) -> bool {
        self[switch] != 0.0
    }

    pub fn choice<C: Choice>(&self, param: Param) -> C {
        debug_assert!(matches!(param.spec().kind, Kind::Choice { of, .. } if of == C::TYPE));
        C::at(self[param] as usize)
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

    /// The parameters that say what y = 0 and y = 1 mean on `lane`.
    pub fn lane_ends(&self, lane: Lane) -> [Param; 2] {
        match (lane, self.choice(Param::FreqScale)) {
            (Lane::Amp, _) => [Param::Amp0, Param::Amp1],
            (Lane::Freq, FreqScale::Semitones) => [Param::Freq0, Param::Freq1],
            (Lane::Freq, FreqScale::Ratio) => [Param::Ratio0, Param::Ratio1],
            (Lane::Filter, _) => [Param::Filter0, Param::Filter1],
        }
    }
}

impl Index<Param> for Settings {
    type Output = f64;

    fn index(&self, param: Param) -> &f64 {
        &self.values[param as usize]
    }
}
