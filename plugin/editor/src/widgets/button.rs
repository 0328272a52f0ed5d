//! A button with a label or an icon.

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
    font: FontId,
    is_enabled: bool,
    is_flat: bool,
    has_menu: bool,
}

impl<'a> Button<'a> {
    pub fn new(name: &'a str) -> Self {
        Self {
            name,
            salt: "",
            label: name,
            icon: None,
            lit: None,
            font: theme::BODY,
            is_enabled: true,
            is_flat: false,
            has_menu: false,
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

    pub fn lit(self, is_lit: bool, color: Color32) -> Self {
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

    pub fn show(self, ui: &Ui, rect: Rect) -> Response {
        // Not focusable: a focused button would take the space bar from the host.
        let sense = if self.is_enabled { Sense::CLICK } else { Sense::HOVER };
        let response = ui.interact(rect, ui.scope_id().with((self.name, self.salt)), sense);
        response.widget_info(|| {
            WidgetInfo::selected(Role::Button, self.is_enabled, self.lit.is_some(), self.name)
        });
        let is_hot = self.is_enabled && response.hovered();
        let (face, ink) = match self.lit {
            _ if !self.is_enabled && self.is_flat => (Color32::TRANSPARENT, theme::HOVERED),
            _ if !self.is_enabled => (theme::veil(0.03), theme::FAINT),
            Some(color) => (color.gamma_multiply(if is_hot { 0.26 } else { 0.18 }), color),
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
