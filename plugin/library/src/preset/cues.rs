//! What a preset's cues mean for its length, and for one slot that is taken out of it.

use envelope_core::Morph;
use stickpoint_engine::TimeMap;
use stickpoint_sound::{Cue, FALLBACK_TEMPO, Lane, Param, Product, RampScope, Settings, SlotId};

use super::Preset;

impl Preset {
    /// The cues that `product` plays. The instrument plays none, and no song starts before beat 0.
    pub fn heard_cues(&self, product: Product) -> impl Iterator<Item = Cue> {
        let is_heard = move |cue: &Cue| product == Product::Effect && cue.time_from(0.0).is_some();
        self.document.cues.as_slice().iter().copied().filter(is_heard)
    }

    pub fn is_cued(&self, product: Product, slot: SlotId) -> bool {
        self.heard_cues(product).any(|cue| cue.slot() == slot)
    }

    /// Whether the instrument would leave some of it unplayed.
    pub fn needs_effect(&self) -> bool {
        self.product.map_or(!self.document.cues.is_empty(), |product| product == Product::Effect)
    }

    /// The beat by which every cue has played. One that repeats counts to the end of its round, so
    /// that fills every 4 and 16 bars make 16 bars, which can be looped.
    pub fn end_of_cues(&self, product: Product) -> Option<f64> {
        let end = |cue: Cue| {
            let end = cue.time_from(0.0)?.end;
            // The quotient of two decimals may be a rounding above the whole number that was meant.
            Some(cue.every().map_or(end, |every| end.max((end / every - 1e-9).ceil() * every)))
        };
        self.heard_cues(product).filter_map(end).reduce(f64::max)
    }

    /// Whether its builds are its cues, and the chosen slot only plays around them.
    pub(crate) fn builds_in_cues(&self, product: Product) -> bool {
        self.heard_cues(product).next().is_some()
            && self.settings.choice::<RampScope>(Param::AccelScope) != RampScope::Song
    }

    /// The first of the longest cues whose slot `is_wanted`.
    pub(super) fn longest_cue(&self, is_wanted: impl Fn(SlotId) -> bool) -> Option<Cue> {
        let cues = self.document.cues.as_slice().iter().rev().copied();
        let cues = cues.filter(|cue| self.suits(Product::Effect) && is_wanted(cue.slot()));
        cues.max_by(|one, other| length(*one).total_cmp(&length(*other)))
    }

    /// The values with which any trigger plays `slot` as the song does. Where only cues play it, the
    /// longest gives its length to the ramp and to the rises.
    pub(super) fn settings_without_cues(&self, slot: SlotId) -> Settings {
        let mut settings = self.document.settings_of(slot, &self.settings);
        let Some(cue) = self.cue_of(slot) else { return settings };
        let lands = settings[Param::AccelStart] != settings[Param::AccelEnd];
        settings.set(Param::AccelLength, length(cue));
        settings.set(Param::AccelEndsOn, Param::AccelEndsOn.spec().default);
        settings.set(Param::AccelInBars, 0.0);
        settings.set(Param::AccelStops, 1.0);
        settings.set(Param::AccelLand, lands.into());
        if !lands {
            // One step counts the host's beats, and leaves the speed as it is.
            settings.set(Param::AccelSteps, 1.0);
        }
        let beat = TimeMap::beat_in(settings.choice(Param::TimeUnit), FALLBACK_TEMPO);
        let time = settings[Param::AccelLength] * beat * settings[Param::Speed];
        let macros = settings.macros();
        for lane in Lane::ALL {
            let shape = self.document[slot][lane].as_ref().map(Morph::from);
            let rise = shape.map(|shape| shape.with_macros(&macros)).filter(|shape| {
                shape.is_steady()
                    && shape.loop_duration().is_none()
                    && shape.attack_duration() > 0.0
            });
            if let Some(rise) = rise {
                settings.set(lane.spec().attack, time / rise.attack_duration());
            }
        }
        settings
    }

    /// The longest cue of a slot that is not also the main one.
    pub(super) fn cue_of(&self, slot: SlotId) -> Option<Cue> {
        self.longest_cue(|cued| cued == slot && cued != self.main_slot())
    }
}

fn length(cue: Cue) -> f64 {
    cue.beats().end - cue.beats().start
}
