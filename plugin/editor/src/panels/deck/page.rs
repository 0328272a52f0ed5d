//! The pages in the middle of the deck.

use stickpoint_sound::{Param, Product};

use crate::panels::figures::ramp;
use crate::scene::Scene;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Page {
    /// The instrument's voice, or the effect's trigger.
    #[default]
    Source,
    Time,
    Accelerando,
    Slots,
    Band,
    Midi,
}

impl Page {
    pub fn of(product: Product) -> impl Iterator<Item = Self> {
        let all =
            [Self::Source, Self::Time, Self::Accelerando, Self::Slots, Self::Band, Self::Midi];
        all.into_iter().filter(move |&page| page != Self::Band || product == Product::Effect)
    }

    /// Its title, and what is on it.
    pub fn words(self, product: Product) -> [&'static str; 2] {
        match (self, product) {
            (Self::Source, Product::Instrument) => {
                ["Voice", "The oscillator, and how keys play it."]
            }
            (Self::Source, Product::Effect) => ["Trigger", "What starts the envelopes."],
            (Self::Time, _) => ["Time", "The speed, seconds or beats, and how envelopes start."],
            (Self::Accelerando, _) => ["Accelerando", "A speed that rises or falls by itself."],
            (Self::Slots, _) => ["Slots", "Morphing between slots, and playing them from keys."],
            (Self::Band, _) => ["Band", "The frequencies that the amp lane shapes."],
            (Self::Midi, Product::Instrument) => {
                ["MIDI", "Bends, MPE, and lanes sent as controllers."]
            }
            (Self::Midi, Product::Effect) => ["MIDI", "Lanes sent to other gear."],
        }
    }

    pub fn has_picture(self, product: Product) -> bool {
        matches!(self, Self::Accelerando | Self::Band)
            || (self, product) == (Self::Source, Product::Effect)
    }

    /// Whether it holds something that changes the sound and that the canvas does not show.
    pub fn is_in_use(self, scene: &Scene) -> bool {
        use Param::*;
        let is_set = |params: &[Param]| {
            params.iter().any(|&param| scene.settings[param] != param.spec().default)
        };
        match self {
            Self::Source => is_set(&[DetectListen]),
            Self::Time => is_set(&[Speed, TriggerOffset, Lookahead, Portamento]),
            Self::Accelerando => ramp::applies(&scene.settings),
            Self::Slots => is_set(&[Morph, MorphVelocity, SlotKeys]),
            Self::Band => is_set(&[BandLow, BandHigh]),
            Self::Midi => is_set(&[AmpCc, FreqCc, FilterCc, Mpe, Output]),
        }
    }
}
