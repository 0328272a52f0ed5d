//! The two plugins.

/// Which of the two plugins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Product {
    Instrument,
    Effect,
}

// For the tables of parameters and lanes.
pub(crate) const BOTH: &[Product] = &Product::ALL;
pub(crate) const INSTRUMENT: &[Product] = &[Product::Instrument];
pub(crate) const EFFECT: &[Product] = &[Product::Effect];

impl Product {
    pub const ALL: [Self; 2] = [Self::Instrument, Self::Effect];

    /// The name that hosts show.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Instrument => "Stickpoint",
            Self::Effect => "Stickpoint FX",
        }
    }
}
