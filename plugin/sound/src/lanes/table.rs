//! Every lane. Add rows at the end.

use super::spec::{LaneSpec, Neutral};
use crate::Param::*;
use crate::Product;
use crate::product::{BOTH, INSTRUMENT};

macro_rules! table {
    ($($lane:ident $spec:tt)+) => {
        /// What an envelope shapes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Lane {
            $($lane,)+
        }

        impl Lane {
            pub const ALL: [Self; [$(Lane::$lane),+].len()] = [$(Self::$lane,)+];
        }

        const SPECS: &[LaneSpec; Lane::ALL.len()] = &[$(LaneSpec $spec,)+];
    };
}

table! {
    Amp {
        id: "amp", name: "Amp", quantity: "Level", when_off: "The level is constant.",
        color: [0xff, 0xb4, 0x54], products: BOTH,
        scales: &[([Amp0, Amp1], Neutral::Top)], scale_choice: None,
        attack: AmpAttack, release: AmpRelease, smoothing: AmpSmoothing, controller: AmpCc,
        extras: &[Declick],
    }
    Freq {
        id: "freq", name: "Freq", quantity: "Pitch", when_off: "The pitch does not change.",
        color: [0x4f, 0xd8, 0xc0], products: BOTH,
        scales: &[([Freq0, Freq1], Neutral::Value(0.0)), ([Ratio0, Ratio1], Neutral::Value(1.0))],
        scale_choice: Some(FreqScale),
        attack: FreqAttack, release: FreqRelease, smoothing: FreqSmoothing, controller: FreqCc,
        extras: &[FreqScale, PitchMode],
    }
    Filter {
        id: "filter", name: "Filter", quantity: "Cutoff", when_off: "The filter is bypassed.",
        color: [0xc0, 0x97, 0xff], products: BOTH,
        scales: &[([Filter0, Filter1], Neutral::Bypass)], scale_choice: None,
        attack: FilterAttack, release: FilterRelease, smoothing: FilterSmoothing,
        controller: FilterCc,
        extras: &[FilterType, FilterResonance],
    }
    Pan {
        id: "pan", name: "Pan", quantity: "Pan", when_off: "The sound stays in its place.",
        color: [0xff, 0x8f, 0xb8], products: BOTH,
        scales: &[([Pan0, Pan1], Neutral::Value(0.0))], scale_choice: None,
        attack: PanAttack, release: PanRelease, smoothing: PanSmoothing, controller: PanCc,
        extras: &[],
    }
    Noise {
        id: "noise", name: "Noise", quantity: "Noise", when_off: "No noise is mixed in.",
        color: [0xc9, 0xd1, 0xdc], products: INSTRUMENT,
        scales: &[([Noise0, Noise1], Neutral::Value(0.0))], scale_choice: None,
        attack: NoiseAttack, release: NoiseRelease, smoothing: NoiseSmoothing, controller: NoiseCc,
        extras: &[],
    }
    Fm {
        id: "fm", name: "FM", quantity: "Index", when_off: "The wave is not modulated.",
        color: [0xb5, 0xe0, 0x5c], products: INSTRUMENT,
        scales: &[([Fm0, Fm1], Neutral::Value(0.0))], scale_choice: None,
        attack: FmAttack, release: FmRelease, smoothing: FmSmoothing, controller: FmCc,
        extras: &[FmRatio],
    }
}

impl Lane {
    pub const fn spec(self) -> &'static LaneSpec {
        &SPECS[self as usize]
    }

    pub const fn id(self) -> &'static str {
        self.spec().id
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|lane| lane.id() == id)
    }

    /// The lanes that `product` plays.
    pub fn of(product: Product) -> impl Iterator<Item = Self> + Clone {
        Self::ALL.into_iter().filter(move |lane| lane.spec().products.contains(&product))
    }

    /// Its neutral value on its first scale. The others have one of the same kind.
    pub const fn neutral(self) -> Neutral {
        self.spec().scales[0].1
    }
}
