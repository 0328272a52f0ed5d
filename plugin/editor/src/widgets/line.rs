//! Words, buttons and boxes to type in, laid out from left to right.

use egui::accesskit::ActionData;
use egui::{Align2, Id, Key, Modifiers, Rect, Response, Role, Sense, Ui};
use stickpoint_sound::Param;

use super::{Button, access, entry, own, text};
use crate::canvas::macros;
use crate::layout::Cut;
use crate::model::Movable;
use crate::scene::Scene;
use crate::theme;

const SPACING: f32 = 4.0;
/// The pixels of drag for each step.
const STEP_TRAVEL: f64 = 14.0;

/// A value that can be typed, and is not simply a parameter's.
pub trait Field: Copy {
    /// Its name, which is unique, and what it takes.
    fn words(self, scene: &Scene) -> [&'static str; 2];
    fn format(self, scene: &Scene) -> Option<String>;
    /// `None` if `text` is not what the field takes.
    fn apply(self, scene: &mut Scene, text: &str) -> Option<()>;

    /// Applies `text`, or says what is wrong with it.
    fn take(self, scene: &mut Scene, text: &str) {
        if self.apply(scene, text).is_none() {
            let [_, example] = self.words(scene);
            scene.warn(format!("“{text}” was not understood. Type {example}."));
        }
    }

    /// What moves it by so many steps as part of a gesture, if it has steps.
    fn stepper(self) -> Option<fn(Self, &mut Scene, f64)> {
        None
    }

    /// One that has steps is a number too, which can be typed with this unit.
    fn number(self, _: &Scene) -> Option<(access::Number, &'static str)> {
        None
    }

    /// The parameter that it stands for, if there is one.
    fn parameter(self) -> Option<Param> {
        None
    }

    /// What a macro that automates it would move, if one can.
    fn movable(self, _: &Scene) -> Option<Movable> {
        None
    }

    fn id(self, scene: &Scene) -> Id {
        Id::unique(("field", self.words(scene)[0]))
    }

    fn open(self, ui: &Ui, scene: &Scene) {
        entry::open(ui, self.id(scene), self.format(scene).unwrap_or_default());
    }
}

pub struct Line<'a, 'scene> {
    pub ui: &'a mut Ui,
    pub scene: &'a mut Scene<'scene>,
    pub rest: Rect,
    /// Tab has left a box, so the next one opens.
    types_next: bool,
}

impl<'a, 'scene> Line<'a, 'scene> {
    pub fn new(ui: &'a mut Ui, scene: &'a mut Scene<'scene>, rest: Rect) -> Self {
        Self { ui, scene, rest, types_next: false }
    }

    pub fn title(&mut self, title: &str) {
        let place = self.rest.cut_left(74.0);
        text(self.ui, place, Align2::LEFT_CENTER, title, theme::bold(12.0), theme::TEXT);
    }

    pub fn label(&mut self, name: &str) {
        self.rest.cut_left(SPACING / 2.0);
        let drawn = text(self.ui, self.rest, Align2::LEFT_CENTER, name, theme::SMALL, theme::LABEL);
        self.rest.cut_left(drawn.width() + 5.0);
    }

    pub fn button(&mut self, button: Button, width: f32, hint: &str) -> Response {
        let place = self.take(width);
        let response = button.show(self.ui, place);
        self.scene.hint(&response, hint);
        response
    }

    /// Two options side by side, each a label, a hint and a width. Returns whether the second is
    /// chosen, once the user has changed that.
    pub fn either(
        &mut self,
        name: &str,
        options: [(&str, &str, f32); 2],
        is_second: bool,
    ) -> Option<bool> {
        let mut place = self.take(options[0].2 + options[1].2);
        self.ui.painter().rect_filled(place, theme::RADIUS, theme::RAISED);
        let mut picked = None;
        for (option, (label, hint, width)) in [false, true].into_iter().zip(options) {
            let name = format!("{name}: {label}");
            let button = Button::new(&name).role(Role::RadioButton).label(label).flat();
            let button = button.lit(option == is_second, theme::ACCENT);
            let button = button.show(self.ui, place.cut_left(width));
            self.scene.hint(&button, hint);
            if button.clicked() && option != is_second {
                picked = Some(option);
            }
        }
        picked
    }

    pub fn typed(&mut self, field: impl Field, width: f32) {
        let (place, id) = (self.take(width), field.id(self.scene));
        let [_, example] = field.words(self.scene);
        let response = self.well(field, place);
        let movable = field.movable(self.scene);
        let more =
            if movable.is_some() { "Right-click to automate" } else { "Tab goes on to the next" };
        self.scene.hint(&response, format!("Click to type {example}. {more}."));
        if let Some(movable) = movable {
            macros::offer(self.ui, self.scene, &response, &movable);
        }
        if let Some(param) = field.parameter() {
            own::mark(self.ui, self.scene, place, param);
            own::offer(self.scene, &response, param);
        }
        if std::mem::take(&mut self.types_next) || response.clicked() {
            field.open(self.ui, self.scene);
        }
        let was_open = entry::is_open(self.ui, id);
        let requested = access::requested(self.ui, response.id).and_then(|data| match data {
            ActionData::Value(text) => Some(text.into_string()),
            ActionData::NumericValue(value) => {
                field.number(self.scene).map(|(_, unit)| format!("{value} {unit}"))
            }
            _ => None,
        });
        if let Some(text) = entry::show(self.ui, place, id, "Typed value").or(requested) {
            field.take(self.scene, &text);
        }
        self.types_next = was_open
            && !entry::is_open(self.ui, id)
            && self.ui.input_mut(|input| {
                !input.modifiers.shift && input.consume_key(Modifiers::NONE, Key::Tab)
            });
    }

    pub fn take(&mut self, width: f32) -> Rect {
        let place = self.rest.cut_left(width);
        self.rest.cut_left(SPACING);
        place
    }

    fn well(&mut self, field: impl Field, place: Rect) -> Response {
        let ([name, _], step) = (field.words(self.scene), field.stepper());
        let sense = if step.is_some() { Sense::click_and_drag() } else { Sense::click() };
        let response = self.ui.interact(place, self.ui.scope_id().with(name), sense);
        if let Some(step) = step {
            let dragged = f64::from(-response.drag_delta().y) / STEP_TRAVEL;
            let steps = access::steps(self.ui, &response) + dragged;
            let steps = access::whole_steps(self.ui, response.id, steps);
            if steps != 0.0 {
                step(field, self.scene, steps);
            }
            if (steps != 0.0 && !response.dragged()) || response.drag_stopped() {
                self.scene.session.finish(self.scene.shell);
            }
        }
        let shown = field.format(self.scene).unwrap_or_default();
        let role = if step.is_some() { Role::SpinButton } else { Role::TextInput };
        access::describe(&response, role, name, &shown, field.number(self.scene).map(|it| it.0));
        let face = if response.hovered() { theme::RAISED } else { theme::WELL };
        self.ui.painter().rect_filled(place, theme::RADIUS, face);
        text(self.ui, place, Align2::CENTER_CENTER, &shown, theme::BODY, theme::TEXT);
        response
    }
}
