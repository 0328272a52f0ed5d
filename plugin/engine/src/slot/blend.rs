//! The morph's rules: which slots play, and what each lane makes of them.

use envelope_core::{Envelope, Macros, Morph};
use stickpoint_sound::{Document, Lane, Neutral, SlotId};

/// The `y` of a lane that is off, where its neutral value is the top of its range.
pub const TOP: f64 = 1.0;

/// The slots that a voice plays, how far it has morphed from one to the other, and its macros.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SlotBlend {
    pub slot: SlotId,
    pub morph_slot: SlotId,
    pub morph: f64,
    pub macros: Macros,
}

/// A [`SlotBlend`], with what the times of each slot are multiplied by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shapes {
    pub blend: SlotBlend,
    pub stretches: [f64; 2],
}

impl Default for Shapes {
    fn default() -> Self {
        Self { blend: SlotBlend::default(), stretches: [1.0; 2] }
    }
}

impl Shapes {
    #[inline(always)]
    pub fn lane<'a>(&'a self, document: &'a Document, lane: Lane) -> LaneBlend<'a> {
        self.blend.stretched_lane(document, lane, self.stretches)
    }
}

impl SlotBlend {
    /// The slot, and the morph slot if the morph has left the first.
    #[inline]
    pub(crate) fn slots(&self) -> [SlotId; 2] {
        [self.slot, if self.morph > 0.0 { self.morph_slot } else { self.slot }]
    }

    #[inline]
    pub fn lane<'a>(&'a self, document: &'a Document, lane: Lane) -> LaneBlend<'a> {
        self.stretched_lane(document, lane, [1.0; 2])
    }

    #[inline(always)]
    fn stretched_lane<'a>(
        &'a self,
        document: &'a Document,
        lane: Lane,
        stretches: [f64; 2],
    ) -> LaneBlend<'a> {
        if self.morph > 0.0 {
            return self.morphed_lane(document, lane, stretches);
        }
        let shape = self.alone(document[self.slot][lane].as_ref(), stretches[0]);
        LaneBlend { shapes: [shape, None], share: 0.0, depth: f64::from(shape.is_some()) }
    }

    fn morphed_lane<'a>(
        &'a self,
        document: &'a Document,
        lane: Lane,
        stretches: [f64; 2],
    ) -> LaneBlend<'a> {
        let Self { slot, morph_slot, morph: amount, macros } = self;
        let [from, to] = [slot, morph_slot].map(|&slot| document[slot][lane].as_ref());
        if let Some(morph) =
            from.zip(to).and_then(|(from, to)| Morph::stretched(from, to, *amount, stretches))
        {
            return LaneBlend {
                shapes: [Some(morph.with_macros(macros)), None],
                share: 0.0,
                depth: 1.0,
            };
        }
        let from = from.filter(|_| *amount < 1.0);
        let fades = lane.neutral() != Neutral::Top;
        let (share, depth) = match (from, to) {
            (None, None) => (0.0, 0.0),
            (Some(_), None) if fades => (0.0, 1.0 - amount),
            (None, Some(_)) if fades => (1.0, *amount),
            _ => (*amount, 1.0),
        };
        let shapes = [self.alone(from, stretches[0]), self.alone(to, stretches[1])];
        LaneBlend { shapes, share, depth }
    }

    #[inline(always)]
    fn alone<'a>(&'a self, envelope: Option<&'a Envelope>, stretch: f64) -> Option<Morph<'a>> {
        let shape = envelope.and_then(|it| Morph::stretched(it, it, 0.0, [stretch; 2]));
        shape.map(|shape| shape.with_macros(&self.macros))
    }
}

/// One lane of a [`SlotBlend`]. Like envelopes make one shape. Unlike ones both play, and are
/// crossfaded.
#[derive(Clone, Copy)]
pub struct LaneBlend<'a> {
    pub shapes: [Option<Morph<'a>>; 2],
    /// The second shape's share of `y`.
    pub share: f64,
    /// The modulation depth, from 0 (off) to 1. It fades toward a slot in which the lane is off.
    pub depth: f64,
}

impl<'a> LaneBlend<'a> {
    /// The `y` at which the lane comes to rest, if it is on.
    pub fn resting_value(self) -> Option<f64> {
        let ends = self.shapes.map(|shape| shape.map_or(TOP, Morph::resting_value));
        (self.depth > 0.0).then(|| crossfade(ends, self.share))
    }

    /// The shape that is heard most.
    #[inline]
    pub fn leading(self) -> Option<Morph<'a>> {
        let [first, second] = self.shapes;
        if self.share < 0.5 { first.or(second) } else { second.or(first) }
    }

    /// Whether the lane keeps out of the accelerando.
    #[inline]
    pub fn is_steady(self) -> bool {
        self.leading().is_some_and(Morph::is_steady)
    }

    /// The shape, if one alone makes the lane.
    pub fn single(self) -> Option<Morph<'a>> {
        self.leading().filter(|_| self.depth == 1.0 && (self.share == 0.0 || self.share == 1.0))
    }
}

/// Exact at both ends.
pub fn crossfade([first, second]: [f64; 2], share: f64) -> f64 {
    first * (1.0 - share) + second * share
}
