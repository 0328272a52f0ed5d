//! Lays the inspector's parts out from left to right.

use egui::{Align2, Key, Modifiers, Rect, Response, Ui};

use crate::canvas::Field;
use crate::layout::{Cut, band};
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, entry, text};

const SPACING: f32 = 4.0;

pub struct Row<'a, 'scene> {
    ui: &'a mut Ui,
    pub scene: &'a mut Scene<'scene>,
    rest: Rect,
}

impl<'a, 'scene> Row<'a, 'scene> {
    pub fn new(ui: &'a mut Ui, scene: &'a mut Scene<'scene>, rect: Rect) -> Self {
        let mut rest = band(rect, 24.0);
        rest.cut_left(6.0);
        Self { ui, scene, rest }
    }

    pub fn title(&mut self, title: &str) {
        let place = self.rest.cut_left(74.0);
        text(self.ui, place, Align2::LEFT_CENTER, title, theme::bold(12.0), theme::TEXT);
    }

    pub fn label(&mut self, name: &str) {
        self.rest.cut_left(SPACING);
        let drawn = text(self.ui, self.rest, Align2::LEFT_CENTER, name, theme::SMALL, theme::LABEL);
        self.rest.cut_left(drawn.width() + 5.0);
    }

    /// A value that is only shown.
    pub fn reading(&mut self, value: &str) {
        let drawn = text(self.ui, self.rest, Align2::LEFT_CENTER, value, theme::BODY, theme::TEXT);
        self.rest.cut_left(drawn.width() + 10.0);
    }

    pub fn button(&mut self, button: Button, width: f32, hint: &str) -> Response {
        let place = self.take(width);
        let response = button.show(self.ui, place);
        self.scene.hint(&response, hint);
        response
    }

    /// A box that cannot be typed in, and why.
    pub fn fixed(&mut self, field: impl Field, width: f32, reason: &str) {
        let place = self.take(width);
        let response = self.well(field, place, false);
        self.scene.hint(&response, reason);
    }

    /// Tab goes on to the field that follows in `order`.
    pub fn typed<F: Field>(&mut self, field: F, width: f32, order: &[F]) {
        let (place, id) = (self.take(width), field.id(self.scene));
        let [_, example] = field.words(self.scene);
        let response = self.well(field, place, true);
        self.scene.hint(&response, format!("Click to type {example}. Tab goes on to the next."));
        if response.clicked() {
            field.open(self.ui, self.scene);
        }
        let was_open = entry::is_open(self.ui, id);
        if let Some(text) = entry::show(self.ui, place, id, "Typed value")
            && field.apply(self.scene, &text).is_none()
        {
            self.scene.warn(format!("“{text}” was not understood. Type {example}."));
        }
        if was_open
            && let Some(next) = order.iter().skip_while(|&&other| other != field).nth(1)
            && self.ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Tab))
        {
            next.open(self.ui, self.scene);
        }
    }

    fn well(&mut self, field: impl Field, place: Rect, is_enabled: bool) -> Response {
        let ([name, _], shown) = (field.words(self.scene), field.format(self.scene));
        self.ui.painter().rect_filled(place, theme::RADIUS, theme::WELL);
        let response = Button::new(name).label("").flat().enabled(is_enabled).show(self.ui, place);
        let ink = if is_enabled { theme::TEXT } else { theme::FAINT };
        text(self.ui, place, Align2::CENTER_CENTER, &shown.unwrap_or_default(), theme::BODY, ink);
        response
    }

    fn take(&mut self, width: f32) -> Rect {
        let place = self.rest.cut_left(width);
        self.rest.cut_left(SPACING);
        place
    }
}
