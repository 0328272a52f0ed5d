//! The controls that few need. They wait until they are asked for, or until they are in use.

use std::collections::BTreeSet;

use egui::{Rect, Ui};
use stickpoint_sound::{Param, Product};

use crate::layout::{Cut, band};
use crate::scene::Scene;
use crate::theme;
use crate::widgets::Button;

fn is_rare(param: Param, product: Product) -> bool {
    use Param::*;
    match param {
        Declick | VoiceMode | Voices | Portamento | PitchTracking => true,
        TriggerLowKey | TriggerHighKey | TriggerChannel | SwingSteps => true,
        Velocity => product == Product::Effect,
        _ => false,
    }
}

#[derive(Default)]
pub struct Rare {
    pub shows_all: bool,
    /// Those that have been in use. One that is reset must not vanish under the pointer.
    used: BTreeSet<Param>,
}

impl Rare {
    pub fn follow(&mut self, scene: &Scene) {
        let is_used =
            |&it: &Param| scene.settings[it] != it.spec().default || scene.session.owns(it);
        let rare = Param::of(scene.product).filter(|&param| is_rare(param, scene.product));
        self.used.extend(rare.filter(is_used));
    }

    pub fn hides(&self, param: Param, product: Product) -> bool {
        !self.shows_all && is_rare(param, product) && !self.used.contains(&param)
    }

    /// At the right of `heading`.
    pub fn button(&mut self, ui: &Ui, scene: &mut Scene, mut heading: Rect) {
        let button = Button::new("More controls").small().lit(self.shows_all, theme::ACCENT);
        let button = button.show(ui, band(heading.cut_right(88.0), 18.0));
        let which = match scene.product {
            Product::Instrument => "mono and legato, voices, glide, pitch tracking",
            Product::Effect => "velocity, the trigger's keys, channel and swing",
        };
        scene.hint(
            &button,
            format!("Shows what few need: {which}, Declick and the lane's options."),
        );
        if button.clicked() {
            *self = Self { shows_all: !self.shows_all, ..Self::default() };
            ui.request_repaint();
        }
    }
}
