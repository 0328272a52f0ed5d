//! A button with a label or an icon.

use egui::style::ScrollAnimation;
use egui::{Align2, Color32, FontId, Rect, Response, Role, Sense, Ui, WidgetInfo};

use super::{Icon, text};
use crate::layout::Cut;
use crate::theme;

pub struct Button<'a> {
    /// With `salt`, unique among the buttons of a `Ui`.
    name: &'a str,
    salt: &'a str,
    label: &'a str,
    icon: Option<Icon>,
    lit: Option<Color32>,
    /// Its light shows a state, which is `lit`.
    has_state: bool,
    font: FontId,
    is_enabled: bool,
    is_flat: bool,
    has_menu: bool,
    role: Role,
    value: Option<&'a str>,
    sense: Sense,
}

impl<'a> Button<'a> {
    pub fn new(name: &'a str) -> Self {
        Self {
            name,
            salt: "",
            label: name,
            icon: None,
            lit: None,
            has_state: false,
            font: theme::BODY,
            is_enabled: true,
            is_flat: false,
            has_menu: false,
            role: Role::Button,
            value: None,
            sense: Sense::click(),
        }
    }

    /// What it shows in place of its name.
    pub fn label(self, label: &'a str) -> Self {
        Self { label, ..self }
    }

    pub fn salted(self, salt: &'a str) -> Self {
        Self { salt, ..self }
    }

    pub fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }

    /// It is on or off, and a screen reader says which.
    pub fn lit(self, is_lit: bool, color: Color32) -> Self {
        Self { has_state: true, ..self.accent(is_lit, color) }
    }

    /// The same light, only to draw the eye.
    pub fn accent(self, is_lit: bool, color: Color32) -> Self {
        Self { lit: is_lit.then_some(color), ..self }
    }

    pub fn enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    /// It has no face until the pointer is over it.
    pub fn flat(self) -> Self {
        Self { is_flat: true, ..self }
    }

    pub fn small(self) -> Self {
        Self { font: theme::SMALL, ..self }
    }

    pub fn with_menu(self) -> Self {
        Self { has_menu: true, ..self }
    }

    /// What it is to assistive software, if not a button.
    pub fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// A menu of choices that shows the one in force.
    pub fn choice(self, value: &'a str) -> Self {
        Self { label: value, value: Some(value), role: Role::ComboBox, ..self.with_menu() }
    }

    /// It does what another control does, so Tab passes it by.
    pub fn pointer_only(self) -> Self {
        Self { sense: Sense::CLICK, ..self }
    }

    pub fn show(self, ui: &Ui, rect: Rect) -> Response {
        let sense = if self.is_enabled { self.sense } else { Sense::HOVER };
        let response = ui.interact(rect, ui.scope_id().with((self.name, self.salt)), sense);
        response.widget_info(|| WidgetInfo {
            current_text_value: self.value.map(str::to_owned),
            selected: (self.has_state && self.value.is_none()).then_some(self.lit.is_some()),
            ..WidgetInfo::labeled(self.role, self.is_enabled, self.name)
        });
        if response.gained_focus() {
            response.scroll_to_me_animation(None, ScrollAnimation::none());
        }
        let is_hot = self.is_enabled && response.hovered();
        let (face, ink) = match self.lit {
            _ if !self.is_enabled && self.is_flat => (Color32::TRANSPARENT, theme::HOVERED),
            _ if !self.is_enabled => (theme::veil(0.03), theme::FAINT),
            Some(color) if is_hot => (color.gamma_multiply(0.22), theme::TEXT),
            Some(color) => (color.gamma_multiply(0.18), color),
            None if is_hot && self.is_flat => (theme::veil(0.07), theme::TEXT),
            None if is_hot => (theme::HOVERED, theme::TEXT),
            None if self.is_flat => (Color32::TRANSPARENT, theme::LABEL),
            None => (theme::RAISED, theme::TEXT),
        };
        ui.painter().rect_filled(rect, theme::RADIUS, face);
        let mut inner = rect;
        if let Some(icon) = self.icon {
            icon.paint(ui.painter(), rect.center(), ink);
        } else if self.has_menu {
            Icon::Down.paint(ui.painter(), inner.cut_right(16.0).center(), theme::LABEL);
            inner.cut_left(7.0);
            text(ui, inner, Align2::LEFT_CENTER, self.label, self.font, ink);
        } else {
            text(ui, inner, Align2::CENTER_CENTER, self.label, self.font, ink);
        }
        response
    }
}
