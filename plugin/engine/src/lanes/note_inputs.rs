//! What belongs to one note, among all that its lanes are derived from.

use arrayvec::ArrayVec;
use stickpoint_sound::{Param, Role, Settings, SlotId};

use crate::context::{Context, SWEPT};
use crate::slot::{Modulation, SlotBlend};

/// More than there are parameters that a host may modulate for one note.
const MOST_MODULATED: usize = 48;

/// The player's controls that lead the morph, each from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Controls {
    pub wheel: f32,
    pub pressure: f32,
}

impl Controls {
    pub fn max(self, other: Self) -> Self {
        Self { wheel: self.wheel.max(other.wheel), pressure: self.pressure.max(other.pressure) }
    }
}

#[derive(Clone, Debug)]
pub struct NoteInputs {
    velocity: f32,
    pub controls: Controls,
    /// The slot that the note keeps, whatever is selected.
    own_slot: Option<SlotId>,
    /// In more than its blend, since the lanes last followed it.
    pub(super) has_changed: bool,
    /// The host's modulation of each of [`SWEPT`].
    swept: [Option<f32>; SWEPT.len()],
    modulation: ArrayVec<(Param, f32), MOST_MODULATED>,
}

impl NoteInputs {
    pub fn new() -> Self {
        Self {
            velocity: 1.0,
            controls: Controls::default(),
            own_slot: None,
            has_changed: true,
            swept: Default::default(),
            modulation: ArrayVec::new(),
        }
    }

    /// Becomes another note, without modulation.
    pub fn set(&mut self, velocity: f32, own_slot: Option<SlotId>) {
        (self.velocity, self.own_slot, self.has_changed) = (velocity, own_slot, true);
        self.swept = Default::default();
        self.modulation.clear();
    }

    pub fn modulate(&mut self, param: Param, offset: f32) {
        if let Some(index) = SWEPT.iter().position(|&swept| swept == param) {
            self.swept[index] = Some(offset);
        } else if param.is(Role::PerVoice) {
            self.modulation.retain(|(other, _)| *other != param);
            _ = self.modulation.try_push((param, offset));
            self.has_changed = true;
        }
    }

    pub fn modulation(&self) -> &Modulation {
        &self.modulation
    }

    pub fn velocity(&self) -> f32 {
        self.velocity
    }

    /// The share of its full level that the velocity leaves the note.
    pub fn strength(&self, settings: &Settings) -> f64 {
        1.0 - settings[Param::Velocity] * (1.0 - f64::from(self.velocity))
    }

    /// What the next trigger would play.
    #[inline]
    pub fn blend(&self, context: &Context) -> SlotBlend {
        let morph_slot = context.settings.slot(Param::MorphSlot);
        self.blend_of([self.own_slot.unwrap_or(context.slot), morph_slot], context)
    }

    /// Its morph and its macros, between two `slots`.
    #[inline]
    pub fn blend_of(&self, slots: [SlotId; 2], context: &Context) -> SlotBlend {
        let (settings, Controls { wheel, pressure }) = (&context.settings, self.controls);
        let [morph, macros @ ..]: [f64; SWEPT.len()] = std::array::from_fn(|index| {
            let param = SWEPT[index];
            let moved = |offset| param.spec().moved(context.unmodulated[param], offset);
            self.swept[index].map_or(settings[param], moved)
        });
        let lead = settings[Param::MorphVelocity] * f64::from(self.velocity)
            + settings[Param::MorphWheel] * f64::from(wheel)
            + settings[Param::MorphPressure] * f64::from(pressure);
        context.blend(slots, (morph + lead).clamp(0.0, 1.0), macros)
    }
}

#[test]
fn there_is_room_to_modulate_every_parameter() {
    assert!(Param::ALL.iter().filter(|param| param.is(Role::PerVoice)).count() <= MOST_MODULATED);
}
