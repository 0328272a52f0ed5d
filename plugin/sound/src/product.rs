//! The two plugins.

/// Which of the two plugins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Product {
    Instrument,
    Effect,
}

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
