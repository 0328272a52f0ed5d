//! Lays controls out from left to right.

use egui::{Color32, Rect, Ui, vec2};
use stickpoint_sound::{Page, Param};

use crate::layout::Cut;
use crate::scene::Scene;
use crate::widgets::{field, knob};

pub const KNOB: f32 = 52.0;
const DIMMED: f32 = 0.4;

/// A parameter as it is shown.
#[derive(Clone, Copy)]
pub struct Control {
    param: Param,
    label: &'static str,
    /// What it lacks to have an effect.
    lacks: Option<&'static str>,
}

pub fn control(param: Param) -> Control {
    Control { param, label: param.spec().label, lacks: None }
}

impl Control {
    pub fn labelled(self, label: &'static str) -> Self {
        Self { label, ..self }
    }

    /// It has an effect only with `need`, which ends the sentence "It needs …".
    pub fn needs(self, need: &'static str, is_met: bool) -> Self {
        Self { lacks: self.lacks.or((!is_met).then_some(need)), ..self }
    }
}

/// Widths are those at the window's smallest size. The other plugin's controls are left out.
pub struct Row<'a, 'b> {
    pub ui: &'a mut Ui,
    pub scene: &'a mut Scene<'b>,
    pub page: Page,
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
            self.place(rect, control, knob::show);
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
        self.place(rect, control, field::show);
    }

    /// All that is left, for a picture.
    pub fn figure(&self) -> Rect {
        self.rest.with_min_x(self.rest.left() + 5.0)
    }

    fn has(&self, control: Control) -> bool {
        control.param.spec().products.contains(&self.scene.product)
    }

    fn place(
        &mut self,
        rect: Rect,
        Control { param, label, lacks }: Control,
        show: fn(&mut Ui, &mut Scene, Rect, Param, &str, Color32),
    ) {
        debug_assert_eq!(param.spec().page, self.page, "{param:?}");
        self.ui.set_opacity(if lacks.is_some() { DIMMED } else { 1.0 });
        show(self.ui, self.scene, rect, param, label, self.color);
        self.ui.set_opacity(1.0);
        if let Some(need) = lacks.filter(|_| self.ui.rect_contains_pointer(rect)) {
            self.scene.hint = Some(format!("{} It needs {need}.", param.spec().help));
        }
    }
}
