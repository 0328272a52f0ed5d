//! Lays controls out from left to right.

use egui::{Color32, Rect, Ui, vec2};
use stickpoint_sound::Param;

use super::rare::Rare;
use crate::layout::Cut;
use crate::scene::Scene;
use crate::widgets::{field, knob};

pub const KNOB: f32 = 52.0;

/// A parameter as it is shown.
#[derive(Clone, Copy)]
pub struct Control {
    param: Param,
    has_effect: bool,
}

pub fn control(param: Param) -> Control {
    Control { param, has_effect: true }
}

impl Control {
    pub fn when(self, has_effect: bool) -> Self {
        Self { has_effect, ..self }
    }
}

/// Widths are those at the window's smallest size. A control that can have no effect is left out.
pub struct Row<'a, 'b> {
    pub ui: &'a mut Ui,
    pub scene: &'a mut Scene<'b>,
    pub rare: &'a Rare,
    pub rest: Rect,
    pub stretch: f32,
    pub color: Color32,
}

impl Row<'_, '_> {
    pub fn knob(&mut self, control: Control) {
        self.wide_knob(KNOB, control);
    }

    pub fn wide_knob(&mut self, width: f32, control: Control) {
        if self.has(control) {
            let rect = self.rest.cut_left(width * self.stretch);
            knob::show(self.ui, self.scene, rect, control.param, self.color);
        }
    }

    /// One field above another.
    pub fn fields(&mut self, width: f32, controls: &[Control]) {
        let controls: Vec<_> = controls.iter().copied().filter(|&c| self.has(c)).collect();
        if !controls.is_empty() {
            let places = self.column(width);
            places.into_iter().zip(controls).for_each(|(rect, control)| self.field(rect, control));
        }
    }

    /// The places of two fields, one above the other.
    pub fn column(&mut self, width: f32) -> [Rect; 2] {
        let mut rect = self.rest.cut_left(width * self.stretch).shrink2(vec2(3.0, 0.0));
        [rect.cut_top(field::HEIGHT), rect.cut_bottom(field::HEIGHT)]
    }

    /// Two fields side by side in the place of one.
    pub fn pair(&mut self, mut rect: Rect, [left, right]: [Control; 2]) {
        let width = rect.width() / 2.0 - 3.0;
        self.field(rect.cut_left(width), left);
        self.field(rect.cut_right(width), right);
    }

    pub fn field(&mut self, rect: Rect, control: Control) {
        if self.has(control) {
            field::show(self.ui, self.scene, rect, control.param, self.color);
        }
    }

    /// All that is left, for a picture.
    pub fn figure(&self) -> Rect {
        self.rest.with_min_x(self.rest.left() + 5.0)
    }

    fn has(&self, Control { param, has_effect }: Control) -> bool {
        let product = self.scene.product;
        has_effect && param.spec().products.contains(&product) && !self.rare.hides(param, product)
    }
}
