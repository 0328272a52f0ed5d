//! The drawn envelopes: one for each lane that is on.

pub mod json;

use std::ops::{Index, IndexMut};

pub use envelope_core::text::MAX_POINTS;
use envelope_core::{Envelope, Point};

use crate::Product;

/// The format version that this release writes, and the newest that it reads.
pub const FORMAT: u64 = 1;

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

/// An envelope for each lane, or `None` where the lane is off. Clones share their points.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    lanes: [Option<Envelope>; 3],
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
        Self { lanes: [amp.ok(), None, None] }
    }
}

impl Index<Lane> for Document {
    type Output = Option<Envelope>;

    fn index(&self, lane: Lane) -> &Self::Output {
        &self.lanes[lane as usize]
    }
}

impl IndexMut<Lane> for Document {
    fn index_mut(&mut self, lane: Lane) -> &mut Self::Output {
        &mut self.lanes[lane as usize]
    }
}
