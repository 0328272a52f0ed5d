//! A slot: an envelope for each lane that is on.

use std::ops::{Index, IndexMut};

use envelope_core::Envelope;

/// What an envelope shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lane {
    Amp,
    Freq,
    Filter,
}

impl Lane {
    pub const ALL: [Self; 3] = [Self::Amp, Self::Freq, Self::Filter];

    /// The lane's key in stored documents.
    pub const fn id(self) -> &'static str {
        match self {
            Self::Amp => "amp",
            Self::Freq => "freq",
            Self::Filter => "filter",
        }
    }
}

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
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Slot([Option<Envelope>; 3]);

impl Slot {
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(Option::is_none)
    }
}

impl Index<Lane> for Slot {
    type Output = Option<Envelope>;

    fn index(&self, lane: Lane) -> &Self::Output {
        &self.0[lane as usize]
    }
}

impl IndexMut<Lane> for Slot {
    fn index_mut(&mut self, lane: Lane) -> &mut Self::Output {
        &mut self.0[lane as usize]
    }
}
