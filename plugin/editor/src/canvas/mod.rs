//! The canvas: the chosen lane's curve, and everything that draws on it.

mod backdrop;
mod command;
mod curve;
pub mod cut;
mod drag;
mod fields;
pub mod gallery;
mod grid;
mod handles;
mod keys;
mod lane_fields;
mod lane_off;
mod line;
pub mod macros;
mod menus;
mod morph;
mod painting;
mod places;
mod plot;
mod pointer;
mod reach;
mod regions;
mod rulers;
mod stages;
mod target;
mod tree;
mod waveform;

use egui::{Rect, Response, Role, Sense, Ui, WidgetInfo};

pub use self::command::{COMMAND_KEY, Command};
pub use self::fields::{PointField, selected};
pub use self::grid::readout;
use self::keys::Keys;
pub use self::lane_fields::{LaneField, lengthen};
pub use self::lane_off::switch_lane;
pub use self::line::Line;
use self::morph::Morphing;
pub use self::plot::{Plot, ZOOM_RATE};
use self::pointer::Pointer;
pub use self::stages::Stage;
use self::target::Target;
use self::waveform::Waveform;
use super::layout::Cut;
use super::model::Played;
use super::scene::Scene;
use super::theme;

const VALUE_RULER: f32 = 58.0;
const TIME_RULER: f32 = 22.0;

#[derive(Default)]
pub struct Canvas {
    pointer: Pointer,
    keys: Keys,
    waveform: Waveform,
    /// How the last frame was laid out.
    pub plot: Option<Plot>,
}

impl Canvas {
    /// Forgets a drag whose drawing is gone.
    pub fn abandon_drag(&mut self) {
        self.pointer.drag = None;
    }

    /// Takes the macros' row off `rect`.
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, rect: &mut Rect) {
        let row = macros::cut_row(scene, rect);
        self.show_lane(ui, scene, *rect);
        if let Some(row) = row {
            macros::show_row(ui, scene, row);
        }
    }

    fn show_lane(&mut self, ui: &mut Ui, scene: &mut Scene, rect: Rect) {
        ui.painter().rect_filled(rect, theme::PANEL_RADIUS, theme::WELL);
        let mut area = rect;
        let mut value_ruler = area.cut_left(VALUE_RULER);
        let time_ruler = area.cut_bottom(TIME_RULER);
        let corner = value_ruler.cut_bottom(TIME_RULER);
        if scene.session.envelope().is_some() {
            rulers::zoom(ui, scene, corner.with_min_x(corner.left() + 3.0));
        }
        let response = ui.interact(area, ui.scope_id().with("canvas"), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Envelope"));
        self.waveform.listen(scene);

        self.keys.handle(ui, scene, &response, self.pointer.drag.is_some());
        if let Some(played) = scene.played() {
            rulers::interact(ui, scene, area, [time_ruler, value_ruler]);
            self.pointer.interact(ui, scene, &response, &played);
        }

        let morph = Morphing::new(scene);
        let played = scene.played();
        if let Some(played) = played.as_deref().filter(|_| self.pointer.drag.is_none()) {
            let other = morph.as_ref().and_then(Morphing::other).unwrap_or(played);
            let reach = grid::reach(scene, played).unwrap_or(0.0);
            // A long tail must not squeeze the points into a corner.
            let shown = |lane: &Played| match lane.held() {
                held if held > 0.0 && !scene.releases() => held,
                _ => lane.end().min(2.0 * lane.duration()),
            };
            let duration = shown(played).max(shown(other)).max(reach);
            scene.view.follow(duration, played.height().union(other.height()));
        }
        let plot = *self.plot.insert(Plot::new(area, scene.view));
        let Some(played) = played else {
            curve::other_lanes(&ui.painter_at(area), scene, plot);
            return lane_off::show(ui, scene, rect);
        };
        regions::paint(ui, scene, plot, &played);
        rulers::paint(ui, scene, plot, [time_ruler, value_ruler]);
        self.paint(ui, scene, &response, &played, morph.as_ref());
        tree::show(ui, scene, &response, plot, &played);
        cut::paint(&ui.painter_at(area), scene, plot);
    }

    /// From back to front.
    fn paint(
        &self,
        ui: &Ui,
        scene: &mut Scene,
        canvas: &Response,
        played: &Played,
        morph: Option<&Morphing>,
    ) {
        let (plot, painter) = (Plot::new(canvas.rect, scene.view), ui.painter_at(canvas.rect));
        backdrop::paint(&painter, scene, plot, played);
        self.waveform.paint(&painter, scene, plot, played);
        curve::other_lanes(&painter, scene, plot);
        curve::paint(&painter, scene.color(), plot, played);
        morph.inspect(|morph| morph.paint(&painter, scene, plot, played));
        let moved = reach::moved(scene);
        if let Some(moved) = moved.as_ref().filter(|_| !morph.is_some_and(Morphing::is_between)) {
            reach::paint_moved(&painter, plot, moved);
        }
        if let Some(time) = self.keys.brush.or(canvas.hover_pos().map(|at| plot.time(at.x))) {
            painting::show_cell(&painter, scene, plot, played, time);
        }
        let target = match &self.pointer.drag {
            Some(drag) => Some(drag.target),
            None => canvas.hover_pos().map(|at| Target::at(at, scene, plot, played)),
        };
        let hot = if let Some(Target::Reach(reach)) = target { Some(reach) } else { None };
        reach::paint(&painter, plot, played, hot);
        handles::paint(&painter, scene, plot, played, target);
        regions::flags(&painter, scene.color(), plot, played, target);
        let sounding = morph.and_then(|morph| morph.between.as_ref()).or(moved.as_ref());
        curve::playheads(&painter, scene, plot, sounding.unwrap_or(played));
        self.pointer.drag.as_ref().inspect(|drag| drag.paint(&painter, scene, plot, played));
        if let Some(target) = target {
            scene.hint = Some(target.hint(played, scene.tools.tool));
            ui.set_cursor_icon(target.cursor(scene.tools.tool));
        } else if canvas.has_focus() {
            scene.hint = Some(keys::hint(scene));
        }
    }
}
