//! What knobs and number fields have in common: how they answer the pointer.

use egui::{
    CursorIcon, Event, MouseWheelUnit, PointerButton, Rect, Response, Sense, Ui, WidgetInfo,
};
use stickpoint_sound::{Kind, Param};

use super::{entry, menu};
use crate::scene::Scene;

/// The pixels of drag that cover the whole range.
const TRAVEL: f64 = 200.0;
const FINE: f64 = 0.1;
/// The share of the range in one notch of the wheel.
const NOTCH: f64 = 0.02;
/// Notches closer together than this many seconds are one gesture.
const WHEEL_PAUSE: f64 = 0.4;

/// Lets `rect` be dragged, wheeled and reset.
pub fn interact(ui: &Ui, scene: &mut Scene, rect: Rect, param: Param) -> Response {
    let spec = param.spec();
    let response = ui.interact(rect, ui.scope_id().with(param), Sense::CLICK | Sense::DRAG);
    let value = scene.settings[param];
    response.widget_info(|| WidgetInfo::slider(true, value, spec.name));
    let (now, is_fine) = ui.input(|input| (input.time, input.modifiers.shift));
    let gearing = if is_fine { FINE } else { 1.0 };
    let (min, max) = spec.bounds();
    let is_whole = matches!(spec.kind, Kind::Integer(..));

    if response.dragged_by(PointerButton::Primary) {
        // Kept apart from the value, which may be rounded.
        let held = ui.data(|data| data.get_temp(response.id)).filter(|_| !response.drag_started());
        let start = held.unwrap_or_else(|| spec.normalize(value));
        let travel = if is_whole { ((max - min) * 4.0).max(TRAVEL) } else { TRAVEL };
        let moved = f64::from(response.drag_delta().x - response.drag_delta().y);
        let position = (start + moved * gearing / travel).clamp(0.0, 1.0);
        ui.data_mut(|data| data.insert_temp(response.id, position));
        scene.turn(param, if moved == 0.0 { value } else { spec.denormalize(position) }, now);
    } else if response.double_clicked() || response.triple_clicked() {
        scene.set(param, spec.default);
    } else if response.hovered() && notches(ui) != 0.0 {
        let turned = match notches(ui) {
            notches if is_whole => value + notches.abs().ceil().copysign(notches),
            notches => spec.denormalize(spec.normalize(value) + notches * NOTCH * gearing),
        };
        scene.turn(param, turned, now + WHEEL_PAUSE);
    }
    menu::at_pointer(&response, |menu| {
        if menu.button("Type a value").clicked() {
            start_typing(ui, scene, param);
        }
        if menu.button(format!("Reset to {}", spec.format(spec.default))).clicked() {
            scene.set(param, spec.default);
        }
    });
    response.on_hover_and_drag_cursor(CursorIcon::ResizeVertical)
}

pub fn start_typing(ui: &Ui, scene: &Scene, param: Param) {
    entry::open(ui, ui.scope_id().with((param, "entry")), shown_value(scene, param));
}

/// Shows the text box in `rect` while the user types a value.
pub fn typing(ui: &mut Ui, scene: &mut Scene, rect: Rect, param: Param) {
    let spec = param.spec();
    if let Some(text) = entry::show(ui, rect, ui.scope_id().with((param, "entry")), "Typed value") {
        match spec.parse_shown(&text) {
            Some(value) => scene.set(param, value),
            None => {
                let (min, max) = spec.bounds();
                let (min, max) = (spec.format(min), spec.format(max));
                scene.warn(format!("{} takes {min} to {max}, not “{text}”.", spec.name));
            }
        }
    }
}

/// As hosts show it, but with the time unit in force, which they cannot know.
pub fn shown_value(scene: &Scene, param: Param) -> String {
    let is_in_beats =
        scene.settings.is_on(Param::TimeUnit) || scene.settings.is_on(Param::AccelLand);
    let unit = if is_in_beats { "beats" } else { "s" };
    param.spec().format(scene.settings[param]).replace("s/beats", unit)
}

/// This frame's wheel, without egui's easing.
fn notches(ui: &Ui) -> f64 {
    let notches = |event: &Event| match *event {
        Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => (delta.x + delta.y) / 40.0,
        Event::MouseWheel { delta, .. } => delta.x + delta.y,
        _ => 0.0,
    };
    ui.input(|input| input.events.iter().map(notches).sum::<f32>()).into()
}
