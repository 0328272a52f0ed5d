//! A slot: an envelope for each lane that is on.

use envelope_core::Envelope;

use crate::PerLane;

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

/// An envelope for each lane, or `None` where the lane is off. Clones share their points.
pub type Slot = PerLane<Option<Envelope>>;

impl Slot {
    pub fn is_empty(&self) -> bool {
        self.values().all(Option::is_none)
    }
}
