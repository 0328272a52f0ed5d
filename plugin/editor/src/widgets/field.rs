//! A compact control under its name: a choice, a switch or a number.

use egui::{Align2, Color32, Rect, Response, Role, Ui, lerp, pos2, vec2};
use stickpoint_sound::{Kind, Param};

use super::{Button, menu, own, text, turning};
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;

pub const HEIGHT: f32 = 37.0;
/// The height of its lower part, which takes the pointer.
pub const FACE: f32 = 21.0;

pub fn show(ui: &mut Ui, scene: &mut Scene, rect: Rect, param: Param, color: Color32) {
    let rect = heading(ui, rect, param.spec().label);
    face(ui, scene, rect, param, color);
}

/// Writes a field's name, and returns the place of its face.
pub fn heading(ui: &Ui, mut rect: Rect, label: &str) -> Rect {
    let heading = rect.cut_top(14.0).shrink2(vec2(1.0, 0.0));
    text(ui, heading, Align2::LEFT_CENTER, label, theme::SMALL, theme::LABEL);
    rect.cut_top(2.0);
    rect
}

/// The control without its name.
pub fn face(ui: &mut Ui, scene: &mut Scene, rect: Rect, param: Param, color: Color32) {
    let (spec, value) = (param.spec(), scene.settings[param]);
    let shown = spec.format(value);
    let response = match spec.kind {
        Kind::Choice { names, .. } => {
            let button = Button::new(spec.name).choice(&shown).show(ui, rect);
            let name = |index: usize| spec.format(index as f64);
            if let Some(index) = menu::choose(&button, 0..names.len(), Some(value as usize), name) {
                scene.choose(param, index as f64);
            }
            own::offer(scene, &button, param);
            button
        }
        Kind::Switch => {
            let button = switch(ui, rect, [spec.name, &shown], value != 0.0, color);
            if button.clicked() {
                scene.choose(param, 1.0 - value);
            }
            own::offer(scene, &button, param);
            button
        }
        Kind::Integer(..) | Kind::Number(..) => {
            let response = turning::interact(ui, scene, rect, param, true);
            let is_hot = response.hovered() || response.dragged();
            let face = if is_hot { theme::HOVERED } else { theme::WINDOW };
            ui.painter().rect_filled(rect, theme::RADIUS, face);
            let inner = rect.shrink2(vec2(6.0, 0.0));
            text(ui, inner, Align2::LEFT_CENTER, &shown, theme::BODY, theme::TEXT);
            let position = spec.normalize(value) as f32;
            if matches!(spec.kind, Kind::Number(..)) && position > 0.0 {
                let end = lerp(inner.x_range(), position);
                ui.painter().hline(inner.left()..=end, rect.bottom() - 1.5, (1.0, color));
            }
            turning::typing(ui, scene, rect, param);
            response
        }
    };
    let how = match spec.kind {
        Kind::Integer(..) | Kind::Number(..) => " Drag, or click to type.",
        _ if param == Param::TimeUnit => " Switching keeps the timing at this tempo.",
        _ => "",
    };
    own::hint(scene, &response, param, spec.help, how);
    own::mark(ui, scene, rect, param);
}

/// A switch with words on it. One that is lower than a field has smaller type.
pub fn switch(
    ui: &Ui,
    rect: Rect,
    [name, label]: [&str; 2],
    is_on: bool,
    color: Color32,
) -> Response {
    let button = Button::new(name).role(Role::Switch).label("").lit(is_on, color).show(ui, rect);
    let ink = if is_on { color } else { theme::LABEL };
    let (font, margin) =
        if rect.height() < FACE { (theme::SMALL, 4.0) } else { (theme::BODY, 6.0) };
    let inner = rect.shrink2(vec2(margin, 0.0));
    text(ui, inner, Align2::LEFT_CENTER, label, font, ink);
    toggle(ui, inner, is_on, ink);
    button
}

/// A small switch at the right of `within`.
pub fn toggle(ui: &Ui, within: Rect, is_on: bool, color: Color32) {
    let track = Align2::RIGHT_CENTER.align_size_within_rect(vec2(20.0, 11.0), within);
    ui.painter().rect_filled(track, 6.0, theme::WELL);
    let x = lerp(track.left() + 5.5..=track.right() - 5.5, f32::from(is_on));
    ui.painter().circle_filled(pos2(x, track.center().y), 3.5, color);
}
