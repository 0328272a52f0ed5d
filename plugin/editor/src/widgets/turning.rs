//! What knobs and number fields have in common: how they answer the pointer and the keys.

use egui::accesskit::ActionData;
use egui::{CursorIcon, Key, PointerButton, Rect, Response, Role, Sense, Ui};
use stickpoint_sound::{Kind, Param};

use super::{access, entry, menu, own};
use crate::scene::Scene;

/// The pixels of drag that cover the whole range.
const TRAVEL: f64 = 200.0;
const FINE: f64 = 0.1;
/// The share of the range in one notch of the wheel, or one press of an arrow.
const NOTCH: f64 = 0.02;
/// Notches closer together than this many seconds are one gesture.
const WHEEL_PAUSE: f64 = 0.4;

/// Lets `rect` be dragged, wheeled, stepped and reset. With `types` a click starts typing, as Enter
/// always does.
pub fn interact(ui: &Ui, scene: &mut Scene, rect: Rect, param: Param, types: bool) -> Response {
    let spec = param.spec();
    let response = ui.interact(rect, ui.scope_id().with(param), Sense::click_and_drag());
    let value = scene.settings[param];
    let (min, max) = spec.bounds();
    let number = access::Number { value, range: min..=max };
    access::describe(&response, Role::Slider, spec.name, &spec.format(value), Some(number));
    let (now, modifiers) = ui.input(|input| (input.time, input.modifiers));
    let gearing = if modifiers.shift { FINE } else { 1.0 };
    let is_whole = matches!(spec.kind, Kind::Integer(..));
    let steps = access::steps(ui, &response);
    let steps = if is_whole { access::whole_steps(ui, response.id, steps) } else { steps };
    let is_pointed = response.clicked_by(PointerButton::Primary);
    let is_reset = response.double_clicked()
        || response.triple_clicked()
        || (is_pointed && modifiers.command)
        || [Key::Delete, Key::Backspace].into_iter().any(|key| access::is_pressed(&response, key));

    if response.dragged_by(PointerButton::Primary) {
        // Kept apart from the value, which may be rounded.
        let held = ui.data(|data| data.get_temp(response.id)).filter(|_| !response.drag_started());
        let start = held.unwrap_or_else(|| spec.normalize(value));
        let travel = if is_whole { ((max - min) * 4.0).max(TRAVEL) } else { TRAVEL };
        let moved = f64::from(response.drag_delta().x - response.drag_delta().y);
        let position = (start + moved * gearing / travel).clamp(0.0, 1.0);
        ui.data_mut(|data| data.insert_temp(response.id, position));
        scene.turn(param, if moved == 0.0 { value } else { spec.denormalize(position) }, now);
    } else if is_reset {
        scene.set(param, spec.default);
    } else if steps != 0.0 {
        let turned = spec.denormalize(spec.normalize(value) + steps * NOTCH * gearing);
        scene.turn(param, if is_whole { value + steps } else { turned }, now + WHEEL_PAUSE);
    } else if response.clicked() && (types || !is_pointed) {
        start_typing(ui, scene, param);
    }
    match access::requested(ui, response.id) {
        Some(ActionData::NumericValue(value)) => scene.set(param, value.clamp(min, max)),
        Some(ActionData::Value(text)) => take(scene, param, &text),
        _ => {}
    }
    menu::at_pointer(&response, |menu| {
        if menu.button("Type a value").clicked() {
            start_typing(ui, scene, param);
        }
        if menu.button(format!("Reset to {}", spec.format(spec.default))).clicked() {
            scene.set(param, spec.default);
        }
        own::item(menu, scene, param);
    });
    response.on_hover_and_drag_cursor(CursorIcon::ResizeVertical)
}

pub fn start_typing(ui: &Ui, scene: &Scene, param: Param) {
    let shown = param.spec().format(scene.settings[param]);
    entry::open(ui, ui.scope_id().with((param, "entry")), shown);
}

/// Shows the text box in `rect` while the user types a value.
pub fn typing(ui: &mut Ui, scene: &mut Scene, rect: Rect, param: Param) {
    if let Some(text) = entry::show(ui, rect, ui.scope_id().with((param, "entry")), "Typed value") {
        take(scene, param, &text);
    }
}

fn take(scene: &mut Scene, param: Param, text: &str) {
    let spec = param.spec();
    match spec.parse_shown(text) {
        Some(value) => scene.set(param, value),
        None => {
            let (min, max) = spec.bounds();
            let (min, max) = (spec.format(min), spec.format(max));
            scene.warn(format!("{} takes {min} to {max}, not “{text}”.", spec.name));
        }
    }
}
