//! Where the transport's next trigger breaks the lane off, and two ways to make them fit.

use egui::{
    Align2, CursorIcon, Rect, Role, Sense, Shape, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2,
};

use super::plot::Plot;
use super::timing::{self, Pace};
use crate::layout::Cut;
use crate::model::Played;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::caption;

const OFFER_SIZE: [f32; 2] = [140.0, 22.0];

/// `offers` is false during a drag, which they would get in the way of.
pub fn show(ui: &Ui, scene: &mut Scene, plot: Plot, played: &Played, offers: bool) {
    let Some(pace) = Pace::new(scene) else { return };
    let length = pace.length(played);
    let Some(beats) = pace.period.cut(length) else { return };
    let (x, painter) = (plot.x(pace.time(beats)), ui.painter_at(plot.area));
    let is_too_long = beats == pace.period.beats();
    if is_too_long {
        let unheard = Rect::from_min_max(pos2(x, plot.rect.top() - 6.0), plot.area.max);
        painter.rect_filled(unheard, 0.0, theme::WELL.gamma_multiply(0.55));
    }
    let line = [plot.rect.top() - 6.0, plot.area.bottom()].map(|row| pos2(x, row));
    painter.extend(Shape::dashed_line(&line, Stroke::new(1.5, theme::WARNING), 5.0, 4.0));
    if !offers || x > plot.area.right() {
        return;
    }

    let [width, height] = OFFER_SIZE;
    let left = (x + 8.0).min(plot.area.right() - width - 8.0).max(plot.area.left());
    let mut room = Rect::from_min_size(pos2(left, plot.rect.top() + 44.0), vec2(width, 100.0));
    caption(ui, room.cut_top(18.0), Align2::LEFT_TOP, "Cut by the trigger", theme::WARNING);
    let name = |beats: f64| scene.time_base().in_beats().format_length(beats);
    let longer = pace.period.fitted(length).map(|period| (period, name(period.beats())));
    let squeeze = format!("Squeeze into {}", name(pace.period.beats()));
    if let Some((period, every)) = longer {
        let hint = "Gives the lane the time that it takes.";
        if offer(ui, scene, room.cut_top(height), &format!("Trigger every {every}"), hint)
            && let Some(envelope) = scene.session.envelope().cloned()
        {
            return timing::commit(scene, envelope, Some(period), true);
        }
        room.cut_top(4.0);
    }
    let hint = "Shortens the lane so that it ends with the next trigger.";
    if is_too_long && offer(ui, scene, room.cut_top(height), &squeeze, hint) {
        let factor = pace.time(beats) / played.held();
        if let Some(envelope) = timing::edited(scene, |draft| draft.lengthen_held(factor)) {
            timing::commit(scene, envelope, None, true);
        }
    }
}

/// Says whether it was clicked.
fn offer(ui: &Ui, scene: &mut Scene, rect: Rect, label: &str, hint: &str) -> bool {
    let response = ui.interact(rect, ui.scope_id().with(label), Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(Role::Link, true, label));
    scene.hint(&response, hint);
    let face = if response.hovered() { theme::HOVERED } else { theme::RAISED };
    let outline = (1.0, theme::WARNING.gamma_multiply(0.5));
    ui.painter().rect(rect, theme::RADIUS, face, outline, StrokeKind::Inside);
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, label, theme::BODY, theme::TEXT);
    response.on_hover_cursor(CursorIcon::PointingHand).clicked()
}
