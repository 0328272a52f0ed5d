//! The strip over the canvas that trades a fit's points for detail.

use egui::accesskit::ActionData;
use egui::{Align2, Rect, Role, Sense, StrokeKind, Ui, lerp, pos2, remap_clamp, vec2};
use stickpoint_sound::{Lane, Product};

use super::fitting;
use crate::layout::{Cut, band, square};
use crate::model::Recording;
use crate::scene::Scene;
use crate::theme::{self, GAP};
use crate::widgets::{Button, Icon, access, text};

/// The canvas keeps room for its flags, below them for a morph's legend, and for a notice.
const FLAGS: f32 = 44.0;
const LEGEND: f32 = 36.0;
const NOTICE: f32 = 44.0;

/// It shows while the slot has a recording.
pub fn show(ui: &Ui, scene: &mut Scene, canvas: Rect) {
    let Some(recording) = scene.session.recording().cloned() else { return };
    let can_flip = scene.product == Product::Effect;
    let size = vec2(if can_flip { 316.0 } else { 266.0 }, 30.0);
    // A duck leaves the bottom free, and a decay the top.
    let corner = if can_flip { Align2::RIGHT_BOTTOM } else { Align2::RIGHT_TOP };
    let mut free = canvas.shrink2(vec2(14.0, FLAGS));
    free.cut_top(if scene.morph_ends().is_some() { LEGEND } else { 0.0 });
    free.cut_bottom(NOTICE);
    let mut rect = corner.align_size_within_rect(size, free);
    // Nothing reaches the canvas through it.
    let bar = ui.interact(rect, ui.scope_id().with("fit bar"), Sense::CLICK | Sense::DRAG);
    scene.hint(&bar, fitting::summary(scene, &recording.fit));
    let outline = (1.0, theme::HOVERED);
    ui.painter().rect(rect, theme::PANEL_RADIUS, theme::CARD, outline, StrokeKind::Inside);

    let close = Button::new("Close the recording").icon(Icon::Close).flat();
    let close = close.show(ui, square(rect.cut_right(30.0), 22.0));
    scene.hint(&close, "Takes the recording away, and keeps the envelopes.");
    if can_flip {
        flip(ui, scene, &recording, band(rect.cut_right(46.0), 22.0));
        rect.cut_right(4.0);
    }
    rect.cut_left(10.0);
    text(ui, rect.cut_left(38.0), Align2::LEFT_CENTER, "Detail", theme::BODY, theme::LABEL);
    let count = rect.cut_right(66.0);
    slider(ui, scene, &recording, rect);
    let points = format!("{} points", recording.points(scene.session.lanes()));
    text(ui, count, Align2::LEFT_CENTER, &points, theme::BODY, theme::TEXT);
    if close.clicked() {
        scene.change(|change| *change.recording() = None);
    }
}

fn is_flipped(scene: &Scene) -> bool {
    scene.session.lanes()[Lane::Amp].as_ref().is_some_and(|amp| amp.last().y > 0.5)
}

fn flip(ui: &Ui, scene: &mut Scene, recording: &Recording, rect: Rect) {
    let is_flipped = is_flipped(scene);
    let button = Button::new("Flip").lit(is_flipped, theme::ACCENT).show(ui, rect);
    scene.hint(&button, "Flipped, the level is a duck in the recording's shape.");
    if button.clicked() {
        let detail = recording.detail(scene.session.lanes());
        scene.change(|change| change.refit(detail, !is_flipped));
    }
}

fn slider(ui: &Ui, scene: &mut Scene, recording: &Recording, rect: Rect) {
    let response = ui.interact(rect, ui.scope_id().with("detail"), Sense::drag());
    let (track, details) = (band(rect, 4.0).shrink2(vec2(GAP, 0.0)), recording.fit.details());
    let (least, most) = (*details.start() as f32, *details.end() as f32);
    let steps = access::whole_steps(ui, response.id, access::steps(ui, &response)) as f32;
    let detail = recording.detail(scene.session.lanes());
    let wanted = match response.interact_pointer_pos().filter(|_| response.dragged()) {
        Some(at) => remap_clamp(at.x, track.x_range(), least..=most).round(),
        None => match access::requested(ui, response.id) {
            Some(ActionData::NumericValue(detail)) => (detail.round() as f32).clamp(least, most),
            _ => (detail as f32 + steps).clamp(least, most),
        },
    };
    let is_changed = wanted as isize != detail;
    if is_changed {
        let is_flipped = is_flipped(scene);
        scene.preview(|change| change.refit(wanted as isize, is_flipped));
    }
    if response.drag_stopped() || (is_changed && !response.dragged()) {
        scene.session.finish(scene.shell);
    }
    let detail = recording.detail(scene.session.lanes());
    let number = access::Number { value: detail as f64, range: least.into()..=most.into() };
    access::describe(&response, Role::Slider, "Detail", &format!("step {detail}"), Some(number));
    let name = &recording.fit.name;
    scene.hint(&response, format!("Fits {name} again with fewer or more points, over any edits."));

    let x = lerp(track.x_range(), (detail as f32 - least) / (most - least).max(1.0));
    ui.painter().rect_filled(track, 2.0, theme::WELL);
    ui.painter().rect_filled(track.with_max_x(x), 2.0, theme::ACCENT);
    ui.painter().circle_filled(pos2(x, track.center().y), 6.0, theme::TEXT);
}
