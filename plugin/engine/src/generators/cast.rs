//! Which slots play, and what each lane makes of them.

use envelope_core::Morph;
use stickpoint_sound::{Document, Lane, Param, Settings, SlotId};

/// An amp lane that is off gives `amp1`.
pub const AMP_OFF: f64 = 1.0;

/// The slots that a voice plays, and how far it has morphed from one to the other.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cast {
    pub slot: SlotId,
    pub morph_slot: SlotId,
    pub morph: f64,
}

/// One lane of a [`Cast`]. Like envelopes make one shape; unlike ones both play, and are crossfaded.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub shapes: [Option<Morph<'a>>; 2],
    /// The second shape's share of `y`.
    pub share: f64,
    /// How much of its depth the lane has. It fades toward a slot in which it is off.
    pub presence: f64,
}

impl Cast {
    pub fn new(slot: SlotId, settings: &Settings, velocity: f32) -> Self {
        let morph = settings[Param::Morph] + settings[Param::MorphVelocity] * f64::from(velocity);
        Self { slot, morph_slot: settings.slot(Param::MorphSlot), morph: morph.clamp(0.0, 1.0) }
    }

    pub fn parts(self, document: &Document, lane: Lane) -> Parts<'_> {
        let [from, to] = [self.slot, self.morph_slot].map(|slot| document[slot][lane].as_ref());
        if let Some(morph) = from.zip(to).and_then(|(from, to)| Morph::new(from, to, self.morph)) {
            return Parts { shapes: [Some(morph), None], share: 0.0, presence: 1.0 };
        }
        let (from, to) = (from.filter(|_| self.morph < 1.0), to.filter(|_| self.morph > 0.0));
        let (share, presence) = match (from, to) {
            (None, None) => (0.0, 0.0),
            (Some(_), None) if lane != Lane::Amp => (0.0, 1.0 - self.morph),
            (None, Some(_)) if lane != Lane::Amp => (1.0, self.morph),
            _ => (self.morph, 1.0),
        };
        Parts { shapes: [from, to].map(|end| end.map(Morph::from)), share, presence }
    }
}

impl<'a> Parts<'a> {
    /// The `y` at which the lane comes to rest, if it is on.
    pub fn resting_value(self) -> Option<f64> {
        let ends = self.shapes.map(|shape| shape.map_or(AMP_OFF, Morph::resting_value));
        (self.presence > 0.0).then(|| crossfade(ends, self.share))
    }

    /// The shape that is heard most.
    pub fn leading(self) -> Option<Morph<'a>> {
        let [first, second] = self.shapes;
        if self.share < 0.5 { first.or(second) } else { second.or(first) }
    }
}

/// Exact at both ends.
pub fn crossfade([first, second]: [f64; 2], share: f64) -> f64 {
    first * (1.0 - share) + second * share
}
