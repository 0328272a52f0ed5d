//! What is stored beside the parameters: twelve slots, each with its lanes and its own values, and cues.

mod cue;
pub mod json;
mod label;
mod own;
mod slot;

use std::ops::{Index, IndexMut};

pub use envelope_core::text::MAX_POINTS;
use envelope_core::{Envelope, Point};

pub use self::cue::{Cue, Cues, MAX_CUES, Playing};
pub use self::label::Label;
pub use self::own::OwnValues;
pub use self::slot::{Slot, SlotId};
use crate::{Lane, Param, Product, Settings};

/// The format version that this release writes, and the newest that it reads.
pub const FORMAT: u64 = 4;

/// Cloning and comparing allocate nothing, so the audio thread may do both.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    slots: [Slot; SlotId::ALL.len()],
    /// The effect plays them. The instrument only stores them.
    pub cues: Cues,
}

impl Document {
    /// What a new instance plays.
    pub fn initial(product: Product) -> Self {
        let amp = match product {
            Product::Instrument => Envelope::new([
                Point::new(0.0, 0.0),
                Point::new(0.02, 1.0),
                Point::new(0.5, 0.6),
                Point::new(1.0, 0.0),
            ])
            .and_then(|envelope| envelope.with_stick(Some(2))),
            // It starts and ends at 1, so that inserting the effect never silences a track.
            Product::Effect => Envelope::new([
                Point::new(0.0, 1.0),
                Point::new(0.01, 0.0),
                Point::new(0.06, 0.0),
                Point::bent(0.3, 1.0, -2.0),
            ]),
        };
        let mut document = Self::default();
        // A note that is struck again must not drop to silence first.
        let restarts = product == Product::Effect;
        document[Lane::Amp] = amp
            .ok()
            .map(|amp| amp.with_restarts(restarts).with_loop_jumps(true).with_rings_out(true));
        document
    }

    /// What `slot` plays with: its own values, and `shared` for the rest.
    pub fn settings_of(&self, slot: SlotId, shared: &Settings) -> Settings {
        let mut settings = shared.clone();
        self[slot].own.apply_to(&mut settings);
        settings
    }

    /// One value of [`Self::settings_of`].
    pub fn value_of(&self, slot: SlotId, param: Param, shared: &Settings) -> f64 {
        self[slot].own.get(param).unwrap_or(shared[param])
    }
}

impl Index<SlotId> for Document {
    type Output = Slot;

    fn index(&self, slot: SlotId) -> &Slot {
        &self.slots[slot.index()]
    }
}

impl IndexMut<SlotId> for Document {
    fn index_mut(&mut self, slot: SlotId) -> &mut Slot {
        &mut self.slots[slot.index()]
    }
}

/// A lane of slot 1, which stands at the top level of the stored form too.
impl Index<Lane> for Document {
    type Output = Option<Envelope>;

    fn index(&self, lane: Lane) -> &Self::Output {
        &self[SlotId::FIRST][lane]
    }
}

impl IndexMut<Lane> for Document {
    fn index_mut(&mut self, lane: Lane) -> &mut Self::Output {
        &mut self[SlotId::FIRST][lane]
    }
}
