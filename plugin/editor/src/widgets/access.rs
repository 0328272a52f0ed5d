//! What every control shares: its entry in the accessibility tree, and input that is not a click.

use std::ops::RangeInclusive;

use egui::accesskit::{self, Action, ActionData, Live, Node, NodeId};
use egui::{
    Event, EventFilter, Id, Key, MouseWheelUnit, Rect, Response, Role, Ui, UiKind, WidgetInfo,
};

/// The pixels of a trackpad's scrolling that make one notch of a wheel.
const NOTCH: f32 = 40.0;

/// A control's value as a number, and how far that can go.
pub struct Number {
    pub value: f64,
    pub range: RangeInclusive<f64>,
}

impl Number {
    /// Gives `node` the number, and the actions that change it.
    pub fn write(&self, node: &mut Node) {
        node.set_numeric_value(self.value);
        node.set_min_numeric_value(self.range.start().min(self.value));
        node.set_max_numeric_value(self.range.end().max(self.value));
        [Action::SetValue, Action::Increment, Action::Decrement]
            .into_iter()
            .for_each(|action| node.add_action(action));
    }
}

/// Describes a control whose value can be typed, and stepped if it has a `number`.
pub fn describe(response: &Response, role: Role, name: &str, value: &str, number: Option<Number>) {
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(value.to_owned()),
        ..WidgetInfo::labeled(role, true, name)
    });
    response.ctx.accesskit_node_builder(response.id, |node| {
        node.add_action(Action::SetValue);
        number.inspect(|number| number.write(node));
    });
}

/// Has a screen reader say the widget's name when it appears or changes, without interrupting.
pub fn announce(response: &Response) {
    response.ctx.accesskit_node_builder(response.id, |node| node.set_live(Live::Polite));
}

/// Names the sheet that `ui` is in.
pub fn name_sheet(ui: &Ui, title: &str) {
    if let Some(sheet) = ui.stack().iter().find(|it| it.kind() == Some(UiKind::Modal)) {
        ui.accesskit_node_builder(sheet.unique_id, |node| node.set_label(title));
    }
}

/// The things in a picture, such as points or cues. They are no widgets, and take no room.
pub struct Items<'a> {
    picture: &'a Response,
    ids: Vec<NodeId>,
}

impl<'a> Items<'a> {
    /// `None` while nobody reads the tree.
    pub fn of(picture: &'a Response) -> Option<Self> {
        picture.ctx.has_accesskit_node(picture.id).then(|| Self { picture, ids: Vec::new() })
    }

    /// One that is out of view has no `rect`.
    pub fn add(&mut self, id: Id, role: Role, [name, value]: [String; 2], rect: Option<Rect>) {
        let added = self.picture.ctx.accesskit_node_builder(id, |node| {
            node.set_role(role);
            node.set_label(name);
            node.set_value(value);
            if let Some(Rect { min, max }) = rect {
                let [left, top, right, bottom] = [min.x, min.y, max.x, max.y].map(f64::from);
                node.set_bounds(accesskit::Rect::new(left, top, right, bottom));
            }
            id.accesskit_id()
        });
        self.ids.extend(added);
    }

    /// Lets an item be chosen, and says whether that was asked for. The picture's focus is read as
    /// that of the item which `leads`.
    pub fn offer(&self, id: Id, is_selected: bool, leads: bool) -> bool {
        let (context, actions) = (&self.picture.ctx, [Action::Click, Action::Focus]);
        context.accesskit_node_builder(id, |node| {
            node.set_selected(is_selected);
            actions.into_iter().for_each(|action| node.add_action(action));
        });
        if leads {
            let lead = |node: &mut Node| node.set_active_descendant(id.accesskit_id());
            context.accesskit_node_builder(self.picture.id, lead);
        }
        context.input(|input| actions.iter().any(|&it| input.has_accesskit_action_request(id, it)))
    }

    /// Moves them into the picture. egui has put them in the root.
    pub fn finish(self) {
        let context = &self.picture.ctx;
        context.accesskit_node_builder(egui::accesskit_root_id(), |root| {
            let others = root.children().iter().filter(|child| !self.ids.contains(child));
            root.set_children(Vec::from_iter(others.copied()));
        });
        let adopt = |node: &mut Node| self.ids.iter().for_each(|&id| node.push_child(id));
        context.accesskit_node_builder(self.picture.id, adopt);
    }
}

/// The value that assistive software has asked for.
pub fn requested(ui: &Ui, id: Id) -> Option<ActionData> {
    ui.input(|input| input.accesskit_action_requests(id, Action::SetValue).last()?.data.clone())
        .filter(|data| !matches!(data, ActionData::NumericValue(value) if !value.is_finite()))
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
