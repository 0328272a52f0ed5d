//! What belongs to one note, among all that its lanes are derived from.

use std::borrow::Cow;

use stickpoint_sound::{Param, Role, Settings, SlotId};

use super::SlotBlend;
use crate::context::{Context, Versions};

/// The player's controls that lead the morph, each from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Controls {
    pub wheel: f32,
    pub pressure: f32,
}

#[derive(Clone, Debug)]
pub struct NoteInputs {
    velocity: f32,
    controls: Controls,
    /// The slot that the note keeps, whatever is selected.
    own_slot: Option<SlotId>,
    is_modulated: bool,
    /// Its own changes, which add to the context's.
    settings_version: u64,
    morph_version: u64,
    /// The host's modulation of this note, by `Param`, on its scale of 0 to 1.
    offsets: [Option<f32>; Param::ALL.len()],
}

impl NoteInputs {
    pub fn new() -> Self {
        Self {
            velocity: 1.0,
            controls: Controls::default(),
            own_slot: None,
            is_modulated: false,
            settings_version: 0,
            morph_version: 0,
            offsets: [None; Param::ALL.len()],
        }
    }

    /// Becomes another note, without modulation.
    pub fn set(&mut self, velocity: f32, own_slot: Option<SlotId>) {
        (self.velocity, self.own_slot) = (velocity, own_slot);
        if std::mem::take(&mut self.is_modulated) {
            self.offsets.fill(None);
        }
        self.settings_version += 1;
    }

    pub fn modulate(&mut self, param: Param, offset: f32) {
        if param.is(Role::PerVoice) {
            (self.offsets[param as usize], self.is_modulated) = (Some(offset), true);
            match param {
                Param::Morph => self.morph_version += 1,
                _ => self.settings_version += 1,
            }
        }
    }

    pub fn controls(&self) -> Controls {
        self.controls
    }

    pub fn set_controls(&mut self, controls: Controls, settings: &Settings) {
        let has_moved = std::mem::replace(&mut self.controls, controls) != controls;
        let leads = settings.is_on(Param::MorphWheel) || settings.is_on(Param::MorphPressure);
        self.morph_version += u64::from(has_moved && leads);
    }

    pub fn velocity(&self) -> f32 {
        self.velocity
    }

    /// The share of its full level that the velocity leaves the note.
    pub fn strength(&self, settings: &Settings) -> f64 {
        1.0 - settings[Param::Velocity] * (1.0 - f64::from(self.velocity))
    }

    /// What the next trigger would play.
    pub fn blend(&self, context: &Context, settings: &Settings) -> SlotBlend {
        let Controls { wheel, pressure } = self.controls;
        let leads = [
            (Param::MorphVelocity, self.velocity),
            (Param::MorphWheel, wheel),
            (Param::MorphPressure, pressure),
        ];
        let lead = leads.iter().map(|&(param, amount)| settings[param] * f64::from(amount)).sum();
        SlotBlend::new(self.own_slot.unwrap_or(context.slot), settings, lead)
    }

    #[inline]
    pub fn versions(&self, context: &Context) -> Versions {
        let shared = context.versions();
        Versions {
            settings: shared.settings + self.settings_version,
            morph: shared.morph + self.morph_version,
            ..shared
        }
    }

    /// The context's settings as this note has them. A copy lives on the stack.
    pub fn settings<'a>(&self, context: &'a Context) -> Cow<'a, Settings> {
        let mut settings = Cow::Borrowed(&context.settings);
        if self.is_modulated {
            for (&param, offset) in Param::ALL.iter().zip(self.offsets) {
                let Some(offset) = offset else { continue };
                let position = param.spec().normalize(context.unmodulated[param]);
                settings
                    .to_mut()
                    .set(param, param.spec().denormalize(position + f64::from(offset)));
            }
        }
        settings
    }
}
