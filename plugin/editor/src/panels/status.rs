//! The bottom line: what the thing under the pointer does, the scale, and a grip for resizing.

use egui::accesskit::ActionData;
use egui::{Align2, CursorIcon, FontId, Rect, Role, Sense, Ui, Vec2, WidgetInfo, vec2};

use super::sizing;
use crate::areas;
use crate::layout::{Cut, band};
use crate::model::Geometry;
use crate::scene::Scene;
use crate::theme::{self, GAP};
use crate::widgets::{Button, access, text};

const WELCOME: &str =
    "Double-click the canvas to add a point. Drag points, or the curve between them.";

/// How much larger an arrow key on the grip makes the window.
const GROWTH: f32 = 1.05;

pub fn show(ui: &Ui, scene: &mut Scene, mut row: Rect) {
    areas::begin(ui, "Bottom line");
    grip(ui, scene, row.cut_right(14.0).with_max_x(row.right() + 14.0 + GAP));
    let label = sizing::scale_name(scene.session.geometry().scale);
    let scale = Button::new("Window scale").choice(&label).flat();
    let scale = scale.show(ui, band(row.cut_right(64.0), 20.0));
    scene.hint(&scale, "Makes everything larger or smaller.");
    sizing::scale_menu(scene, &scale);

    row.cut_left(6.0);
    let hint = scene.hint.as_deref().unwrap_or(WELCOME);
    let response = ui.interact(row, ui.scope_id().with("hint"), Sense::HOVER);
    response.widget_info(|| WidgetInfo::labeled(Role::Status, true, hint));
    if scene.hint.is_some() {
        access::announce(&response);
    }
    text(ui, row, Align2::LEFT_CENTER, hint, FontId::proportional(11.5), theme::LABEL);
}

/// Not every host gives a plugin's window a frame to drag.
fn grip(ui: &Ui, scene: &mut Scene, rect: Rect) {
    let response = ui.interact(rect, ui.scope_id().with("grip"), Sense::drag());
    scene.hint(&response, "Drag to resize the window, or press Up and Down.");
    let corner = rect.right_bottom() - Vec2::splat(4.0);
    for length in [4.0, 8.0, 12.0] {
        let ends = [corner - vec2(length, 0.0), corner - vec2(0.0, length)];
        ui.painter().line_segment(ends, (1.0, theme::FAINT));
    }
    let pointer = response.interact_pointer_pos().filter(|_| response.drag_delta() != Vec2::ZERO);
    let steps = access::whole_steps(ui, response.id, access::steps(ui, &response)) as f32;
    let stepped = Vec2::from(scene.session.geometry().size) * GROWTH.powf(steps);
    let dragged = pointer.map(|pointer| pointer.to_vec2() + rect.size() / 2.0);
    let asked = match access::requested(ui, response.id) {
        Some(ActionData::NumericValue(width)) => Some(stepped * (width as f32 / stepped.x)),
        _ => None,
    };
    let geometry = scene.session.geometry();
    let bounded = |size: Vec2| Geometry { size: size.into(), ..geometry }.bounded();
    if let Some(size) = dragged.or(asked).or((steps != 0.0).then_some(stepped)) {
        scene.session.set_geometry(scene.shell, bounded(size));
        ui.request_repaint();
    }
    let [least, most] = [0.0, f32::MAX].map(|it| f64::from(bounded(Vec2::splat(it)).size[0]));
    let [width, height] = geometry.size;
    let number = access::Number { value: width.into(), range: least..=most };
    let size = format!("{width:.0} by {height:.0} pixels");
    access::describe(&response, Role::Slider, "Resize", &size, Some(number));
    response.on_hover_and_drag_cursor(CursorIcon::ResizeNwSe);
}
