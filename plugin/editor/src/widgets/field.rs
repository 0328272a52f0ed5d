//! A compact control under its name: a choice, a switch or a whole number.

use egui::{Align2, Color32, Rect, Ui, lerp, pos2, vec2};
use stickpoint_sound::{Kind, Param};

use super::{Button, menu, text, turning};
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;

pub const HEIGHT: f32 = 37.0;

pub fn show(ui: &mut Ui, scene: &mut Scene, rect: Rect, param: Param, label: &str, color: Color32) {
    let (spec, mut rect) = (param.spec(), rect);
    let heading = rect.cut_top(14.0).shrink2(vec2(1.0, 0.0));
    text(ui, heading, Align2::LEFT_CENTER, label, theme::SMALL, theme::LABEL);
    rect.cut_top(2.0);
    let shown = turning::shown_value(scene, param);
    let inner = rect.shrink2(vec2(7.0, 0.0));
    let response = match spec.kind {
        Kind::Choice { names, .. } => {
            let button = Button::new(spec.name).label(&shown).with_menu().show(ui, rect);
            let current = Some(scene.settings[param] as usize);
            let name = |index: usize| spec.format(index as f64);
            if let Some(index) = menu::choose(&button, 0..names.len(), current, name) {
                scene.set(param, index as f64);
            }
            button
        }
        Kind::Switch => {
            let is_on = scene.settings.is_on(param);
            let button = Button::new(spec.name).label("").lit(is_on, color).show(ui, rect);
            let ink = if is_on { color } else { theme::LABEL };
            text(ui, inner, Align2::LEFT_CENTER, &shown, theme::BODY, ink);
            toggle(ui, inner, is_on, ink);
            if button.clicked() {
                scene.set(param, f64::from(!is_on));
            }
            button
        }
        Kind::Integer(..) | Kind::Number(..) => {
            let response = turning::interact(ui, scene, rect, param);
            let is_hot = response.hovered() || response.dragged();
            let face = if is_hot { theme::HOVERED } else { theme::WINDOW };
            ui.painter().rect_filled(rect, theme::RADIUS, face);
            text(ui, inner, Align2::LEFT_CENTER, &shown, theme::BODY, theme::TEXT);
            if response.clicked() {
                turning::start_typing(ui, scene, param);
            }
            turning::typing(ui, scene, rect, param);
            response
        }
    };
    let how = if matches!(spec.kind, Kind::Integer(..)) { " Drag, or click to type." } else { "" };
    scene.hint(&response, format!("{}{how}", spec.help));
}

/// A small switch at the right of `within`.
pub fn toggle(ui: &Ui, within: Rect, is_on: bool, color: Color32) {
    let track = Align2::RIGHT_CENTER.align_size_within_rect(vec2(20.0, 11.0), within);
    ui.painter().rect_filled(track, 6.0, theme::WELL);
    let x = lerp(track.left() + 5.5..=track.right() - 5.5, f32::from(is_on));
    ui.painter().circle_filled(pos2(x, track.center().y), 3.5, color);
}
