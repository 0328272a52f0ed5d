//! What the canvas offers while its lane is off.

use egui::{Align2, CursorIcon, Rect, Ui, vec2};

use super::gallery;
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, text};

const HEADING: f32 = 44.0;

pub fn show(ui: &Ui, scene: &mut Scene, canvas: Rect) {
    let lane = scene.session.lane();
    let consequence = lane.spec().when_off;
    let size = (gallery::SIZE + vec2(0.0, HEADING)).min(canvas.size() - vec2(12.0, 12.0));
    let mut block = Rect::from_center_size(canvas.center(), size);
    ui.painter().rect_filled(
        block.expand(10.0).intersect(canvas),
        theme::PANEL_RADIUS,
        theme::CARD,
    );
    let mut heading = block.cut_top(HEADING).shrink2(vec2(4.0, 0.0));
    let place = heading.cut_right(110.0).cut_top(30.0);
    let title = format!("The {} lane is off", lane.spec().name);
    let advice = format!("{consequence} Switch it on, or start from a shape.");
    text(ui, heading.cut_top(22.0), Align2::LEFT_TOP, &title, theme::bold(15.0), theme::TEXT);
    text(ui, heading, Align2::LEFT_TOP, &advice, theme::BODY, theme::LABEL);
    let button = Button::new("Switch it on").accent(true, scene.color()).show(ui, place);
    if button.on_hover_cursor(CursorIcon::PointingHand).clicked() {
        switch_lane(scene);
    }
    gallery::show(ui, scene, block);
}

/// Switches the chosen lane on or off.
pub fn switch_lane(scene: &mut Scene) {
    scene.session.switch_lane(scene.shell);
    scene.view.fit();
}
