//! The points in the accessibility tree. They take no room, and are built only while it is in use.

use egui::accesskit::{self, Action, ActionData};
use egui::{Response, Role, Ui};

use super::fields::PointField;
use super::plot::Plot;
use super::{curve, grid};
use crate::model::{Played, ValueSnap};
use crate::scene::Scene;
use crate::widgets::{Field, access};

const ACTIONS: [Action; 5] =
    [Action::Click, Action::Focus, Action::Increment, Action::Decrement, Action::SetValue];

pub fn show(ui: &Ui, scene: &mut Scene, canvas: &Response, plot: Plot, played: &Played) {
    if !ui.has_accesskit_node(canvas.id) {
        return;
    }
    let (readout, time_base) = (grid::readout(scene), scene.time_base());
    let (is_crowded, last) =
        (curve::is_crowded(plot, played), scene.session.selection().last().copied());
    // Of thousands, only those that are one step from the selected point.
    let is_listed = |index: usize| !is_crowded || index.abs_diff(last.unwrap_or(0)) <= 1;
    for (index, knot) in played.knots.iter().enumerate().filter(|(index, _)| is_listed(*index)) {
        let (id, at) = (canvas.id.with(("point", index)), plot.knot(knot));
        let value = format!("{} at {}", readout.format(knot.y), time_base.format(knot.time, 4));
        let is_selected = scene.session.selection().contains(&index);
        ui.accesskit_node_builder(id, |node| {
            node.set_role(Role::SpinButton);
            node.set_label(format!("Point {}", index + 1));
            node.set_value(value);
            node.set_selected(is_selected);
            let (x, y) = (f64::from(at.x), f64::from(at.y));
            node.set_bounds(accesskit::Rect::new(x - 4.0, y - 4.0, x + 4.0, y + 4.0));
            ACTIONS.into_iter().for_each(|action| node.add_action(action));
        });
        let is_asked = |action| ui.input(|input| input.has_accesskit_action_request(id, action));
        if !ACTIONS.into_iter().any(is_asked) {
            continue;
        }
        scene.session.select([index]);
        canvas.request_focus();
        let steps = access::requested_steps(ui, id);
        if steps != 0.0 {
            let y = ValueSnap::Fine.apply(readout.scale, knot.y, steps);
            scene.edit(|draft| draft.set_y(index, draft.height().clamp(y)));
        }
        if let Some(ActionData::Value(text)) = access::requested(ui, id) {
            PointField::Value.take(scene, &text);
        }
    }
}
