//! A slot: an envelope for each lane that is on, its own values and its label.

use std::ops::{Index, IndexMut};

use envelope_core::{Envelope, Tie};

use super::{Label, OwnValues};
use crate::{Lane, Param, PerLane, Settings};

/// One of a document's twelve slots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SlotId(u8);

impl SlotId {
    pub const FIRST: Self = Self(0);

    pub const ALL: [Self; 12] = {
        let mut all = [Self::FIRST; 12];
        let mut index = 0;
        while index < all.len() {
            all[index] = Self(index as u8);
            index += 1;
        }
        all
    };

    /// The slot that people call `number`, from 1 to 12.
    pub fn new(number: usize) -> Option<Self> {
        Self::ALL.get(number.checked_sub(1)?).copied()
    }

    /// From 1.
    pub const fn number(self) -> usize {
        self.index() + 1
    }

    /// From 0.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// One sound of a document. Clones share all that is allocated.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Slot {
    /// `None` where a lane is off.
    pub lanes: PerLane<Option<Envelope>>,
    pub own: OwnValues,
    pub label: Label,
}

impl Slot {
    /// Whether any lane is on.
    pub fn is_drawn(&self) -> bool {
        self.lanes.values().any(Option::is_some)
    }

    /// Whether each macro moves any of its points.
    pub fn tied_macros(&self) -> [bool; Tie::MACROS] {
        let ties = || self.lanes.values().flatten().flat_map(Envelope::ties);
        std::array::from_fn(|index| ties().any(|tie| tie.macro_index == index))
    }

    /// Whether it plays in full however short its key is. The amp lane decides, if it is on.
    /// `settings` are those that it plays with.
    pub fn is_one_shot(&self, settings: &Settings) -> bool {
        let has_stick = match &self[Lane::Amp] {
            Some(amp) => amp.stick().is_some(),
            None => self.lanes.values().flatten().any(|lane| lane.stick().is_some()),
        };
        !has_stick && !settings.is_on(Param::Roll)
    }

    /// Whether it has no lane, no own value and no label.
    pub fn is_empty(&self) -> bool {
        !self.is_drawn() && self.own.is_empty() && self.label.is_empty()
    }
}

impl Index<Lane> for Slot {
    type Output = Option<Envelope>;

    fn index(&self, lane: Lane) -> &Self::Output {
        &self.lanes[lane]
    }
}

impl IndexMut<Lane> for Slot {
    fn index_mut(&mut self, lane: Lane) -> &mut Self::Output {
        &mut self.lanes[lane]
    }
}
