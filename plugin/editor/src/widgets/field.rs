//! A compact control under its name: a choice, a switch or a number.

use egui::{Align2, Color32, Rect, Ui, lerp, pos2, vec2};
use stickpoint_sound::{Choice, Kind, Param};

use super::{Button, menu, text, turning};
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;

pub const HEIGHT: f32 = 37.0;
/// The height of its lower part, which takes the pointer.
pub const FACE: f32 = 21.0;

pub fn show(ui: &mut Ui, scene: &mut Scene, rect: Rect, param: Param, label: &str, color: Color32) {
    let (spec, mut rect) = (param.spec(), rect);
    let heading = rect.cut_top(14.0).shrink2(vec2(1.0, 0.0));
    text(ui, heading, Align2::LEFT_CENTER, label, theme::SMALL, theme::LABEL);
    rect.cut_top(2.0);
    let shown = turning::shown_value(scene, param);
    let inner = rect.shrink2(vec2(6.0, 0.0));
    let response = match spec.kind {
        Kind::Choice { names, .. } => {
            let button = Button::new(spec.name).label(&shown).with_menu().show(ui, rect);
            let current = Some(scene.settings[param] as usize);
            let name = |index: usize| spec.format(index as f64);
            if let Some(index) = menu::choose(&button, 0..names.len(), current, name) {
                choose(scene, param, index);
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
            let position = spec.normalize(scene.settings[param]) as f32;
            if matches!(spec.kind, Kind::Number(..)) && position > 0.0 {
                let end = lerp(inner.x_range(), position);
                ui.painter().hline(inner.left()..=end, rect.bottom() - 1.5, (1.0, color));
            }
            if response.clicked() {
                turning::start_typing(ui, scene, param);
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
    scene.hint(&response, format!("{}{how}", spec.help));
}

fn choose(scene: &mut Scene, param: Param, index: usize) {
    // Converting the stand-in for envelopes that could not be read would overwrite them.
    if param == Param::TimeUnit && scene.session.problem.is_none() {
        let bpm = scene.time_base().bpm;
        scene.change(|change| change.set_time_unit(Choice::at(index), bpm));
        scene.view.fit();
    } else {
        scene.set(param, index as f64);
    }
}

/// A small switch at the right of `within`.
pub fn toggle(ui: &Ui, within: Rect, is_on: bool, color: Color32) {
    let track = Align2::RIGHT_CENTER.align_size_within_rect(vec2(20.0, 11.0), within);
    ui.painter().rect_filled(track, 6.0, theme::WELL);
    let x = lerp(track.left() + 5.5..=track.right() - 5.5, f32::from(is_on));
    ui.painter().circle_filled(pos2(x, track.center().y), 3.5, color);
}
