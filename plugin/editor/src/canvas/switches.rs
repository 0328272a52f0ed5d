//! The two switches that say whether every trigger and every pass plays what is drawn.

use egui::{Align2, CursorIcon, Rect, Role, Sense, StrokeKind, Ui, WidgetInfo};
use stickpoint_sound::{Param, Retrigger};

use super::places;
use super::plot::Plot;
use crate::model::Played;
use crate::scene::Scene;
use crate::theme;

/// `corner` is the room to the left of the flags.
pub fn show(ui: &Ui, scene: &mut Scene, plot: Plot, played: &Played, corner: Rect) {
    let is_forced = scene.settings.choice::<Retrigger>(Param::Retrigger) == Retrigger::Restart;
    let restarts = is_forced || scene.session.envelope().is_some_and(|lane| lane.restarts());
    let (label, hint) = match restarts {
        true => (
            "RESTARTS",
            "Each trigger starts at the first point. Click to go on from the current value.",
        ),
        false => (
            "GOES ON",
            "A trigger goes on from the current value. Click to start at the first point.",
        ),
    };
    let place = places::in_flag_row(plot, corner.left() + 5.0, corner.width() + 2.0);
    match switch(ui, scene, place, ["Restarts", label, hint], restarts) {
        true if is_forced => scene.tell("Every lane restarts while Retrigger is set to Restart."),
        true => scene.edit(|draft| draft.restarts = !restarts),
        false => {}
    }

    let jumps = played.loop_jumps;
    let (label, hint) = match jumps {
        true => {
            ("JUMPS", "Each pass jumps back to the loop point's value. Click to join the passes.")
        }
        false => ("JOINS", "Each pass goes on from where the last ended. Click to make all alike."),
    };
    let place = places::jump_switch(plot, played).filter(|&place| plot.area.contains_rect(place));
    if place.is_some_and(|place| switch(ui, scene, place, ["Loop jumps", label, hint], jumps)) {
        scene.edit(|draft| draft.loop_jumps = !jumps);
    }
}

/// Says whether it was clicked.
fn switch(
    ui: &Ui,
    scene: &mut Scene,
    rect: Rect,
    [name, label, hint]: [&str; 3],
    is_on: bool,
) -> bool {
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(Role::Switch, true, is_on, name));
    scene.hint(&response, hint);
    let color = if is_on { scene.color() } else { theme::LABEL };
    let face = theme::WELL.blend(color.gamma_multiply(if is_on { 0.2 } else { 0.0 }));
    let ink = if response.hovered() { theme::TEXT } else { color };
    ui.painter().rect(rect, 3.0, face, (1.0, ink.gamma_multiply(0.5)), StrokeKind::Inside);
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, label, theme::bold(9.5), ink);
    response.on_hover_cursor(CursorIcon::PointingHand).clicked()
}
