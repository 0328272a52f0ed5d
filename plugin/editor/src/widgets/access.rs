//! What every control shares: its entry in the accessibility tree, and input that is not a click.

use egui::accesskit::{Action, ActionData};
use egui::{Event, EventFilter, Id, Key, MouseWheelUnit, Response, Role, Ui, WidgetInfo};

/// The pixels of a trackpad's scrolling that make one notch of a wheel.
const NOTCH: f32 = 40.0;

/// Describes a control whose value can be typed, and stepped if it is a slider or a spin button.
pub fn describe(response: &Response, role: Role, name: &str, value: &str, number: Option<f64>) {
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(value.to_owned()),
        value: number,
        ..WidgetInfo::labeled(role, true, name)
    });
    response.ctx.accesskit_node_builder(response.id, |node| {
        node.add_action(Action::SetValue);
        if matches!(role, Role::Slider | Role::SpinButton) {
            node.add_action(Action::Increment);
            node.add_action(Action::Decrement);
        }
    });
}

/// The value that assistive software has asked for.
pub fn requested(ui: &Ui, id: Id) -> Option<ActionData> {
    ui.input(|input| input.accesskit_action_requests(id, Action::SetValue).last()?.data.clone())
}

/// Steps up that assistive software has asked for.
pub fn requested_steps(ui: &Ui, id: Id) -> f64 {
    let count = |action: Action| ui.input(|input| input.num_accesskit_action_requests(id, action));
    count(Action::Increment) as f64 - count(Action::Decrement) as f64
}

/// This frame's steps up: by the wheel over the control, or by Up and Down while it has the focus.
/// A trackpad gives fractions.
pub fn steps(ui: &Ui, response: &Response) -> f64 {
    let filter = EventFilter { vertical_arrows: true, ..EventFilter::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
    let (is_hovered, has_focus) = (response.hovered(), has_focus(response));
    let step = |event: &Event| match *event {
        Event::MouseWheel { unit, delta, .. } if is_hovered => {
            (delta.x + delta.y) / if unit == MouseWheelUnit::Point { NOTCH } else { 1.0 }
        }
        Event::Key { key: Key::ArrowUp, pressed: true, .. } if has_focus => 1.0,
        Event::Key { key: Key::ArrowDown, pressed: true, .. } if has_focus => -1.0,
        _ => 0.0,
    };
    let steps = ui.input(|input| input.events.iter().map(step).sum::<f32>());
    f64::from(steps) + requested_steps(ui, response.id)
}

/// Adds up fractions of steps from frame to frame, and gives out the whole ones.
pub fn whole_steps(ui: &Ui, id: Id, steps: f64) -> f64 {
    if steps == 0.0 {
        return 0.0;
    }
    ui.data_mut(|data| {
        let kept: &mut f64 = data.get_temp_mut_or_default(id.with("fraction"));
        let sum = steps + if *kept * steps > 0.0 { *kept } else { 0.0 };
        // Ten tenths are a step, whatever rounding makes of them.
        let whole = (sum + 1e-4_f64.copysign(sum)).trunc();
        *kept = sum - whole;
        whole
    })
}

/// Whether the control has the keyboard, and had it before the key that is being handled.
pub fn has_focus(response: &Response) -> bool {
    let id = response.id;
    response.ctx.memory(|memory| memory.has_focus(id) && memory.had_focus_last_frame(id))
}

pub fn is_pressed(response: &Response, key: Key) -> bool {
    has_focus(response) && response.ctx.input(|input| input.key_pressed(key))
}
