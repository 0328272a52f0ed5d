//! The input's spectrum, over which the user drags out the band that the amp lane shapes.

use std::ops::RangeInclusive;

use egui::{Align2, CursorIcon, Rect, Response, Role, Sense, Stroke, Ui, WidgetInfo};
use egui::{lerp, pos2, remap_clamp};
use stickpoint_engine::band_response;
use stickpoint_sound::{Lane, Param};

use super::analyser::{self, Analyser};
use crate::canvas::Line;
use crate::model::Change;
use crate::scene::Scene;
use crate::theme;

const EDGES: [Param; 2] = [Param::BandLow, Param::BandHigh];
/// How many points from an edge a press still takes hold of it.
const REACH: f32 = 8.0;
const MARKS: [(f64, &str); 3] = [(100.0, "100"), (1e3, "1k"), (1e4, "10k")];
/// Decibels, from the bottom of the picture to its top.
const SHOWN_LEVELS: RangeInclusive<f32> = analyser::FLOOR..=-6.0;
const SHOWN_GAINS: RangeInclusive<f32> = -30.0..=6.0;

#[derive(Default)]
pub struct Spectrum {
    analyser: Analyser,
    /// The frequency of the edge that stays while the other is dragged.
    anchor: Option<f64>,
}

impl Spectrum {
    pub fn show(&mut self, ui: &Ui, scene: &mut Scene, rect: Rect) {
        let response = ui.interact(rect, ui.scope_id().with("band"), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Figure, true, "Spectrum"));
        let hint = "Drag across the frequencies that the amp lane should shape, or drag an edge. \
                    Double-click for all of them.";
        scene.hint(&response, hint);
        let plot = rect.shrink(4.0);
        self.interact(ui, scene, &response, plot);
        if self.analyser.listen(scene.monitor, ui.input(|input| input.stable_dt)) {
            ui.request_repaint();
        }

        let (painter, color) = (ui.painter_at(rect), theme::lane_color(Lane::Amp));
        painter.rect_filled(rect, theme::RADIUS, theme::WELL);
        let [low, high] = EDGES.map(|edge| x(plot, scene.settings[edge]));
        let band = Rect::from_x_y_ranges(low..=high, plot.y_range());
        painter.rect_filled(band, 0.0, color.gamma_multiply(0.08));
        for (hertz, label) in MARKS {
            let foot = pos2(x(plot, hertz), plot.bottom());
            painter.vline(foot.x, plot.y_range(), (1.0, theme::veil(0.06)));
            painter.text(foot, Align2::CENTER_BOTTOM, label, theme::SMALL, theme::LABEL);
        }
        let rows = plot.bottom()..=plot.top();
        let point = |share: f64, value: f32, shown| {
            pos2(lerp(plot.x_range(), share as f32), remap_clamp(value, shown, rows.clone()))
        };
        let levels = self.analyser.levels().map(|(share, level)| point(share, level, SHOWN_LEVELS));
        Line::from_iter(levels).paint(
            &painter,
            Stroke::new(1.0, theme::LABEL),
            Some(plot.y_range()),
        );

        // What is left where the lane is at its bottom.
        let kept = self.analyser.levels().map(|(share, _)| {
            let hertz = analyser::hertz(share);
            let gain = band_response(&scene.settings, scene.settings[Param::Amp0], hertz);
            point(share, 20.0 * gain.max(1e-3).log10() as f32, SHOWN_GAINS)
        });
        if EDGES.iter().any(|&edge| scene.settings[edge] != edge.spec().default) {
            painter.line(kept.collect(), Stroke::new(1.5, color));
        }
        for edge in [low, high] {
            painter.vline(edge, plot.y_range(), (1.0, color.gamma_multiply(0.6)));
            let grip = Rect::from_center_size(pos2(edge, plot.center().y), [5.0, 16.0].into());
            painter.rect_filled(grip, 2.0, color);
        }
        response.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
    }

    fn interact(&mut self, ui: &Ui, scene: &mut Scene, response: &Response, plot: Rect) {
        let hertz = |x: f32| {
            let exact = analyser::hertz(remap_clamp(x, plot.x_range(), 0.0..=1.0).into());
            // Three digits are as fine as a pointer can choose.
            let step = 10_f64.powf(exact.log10().floor() - 2.0).max(1.0);
            (exact / step).round() * step
        };
        let [low, high] = EDGES.map(|edge| scene.settings[edge]);
        if response.drag_started()
            && let Some(press) = ui.input(|input| input.pointer.press_origin())
        {
            let [to_low, to_high] = [low, high].map(|edge| (x(plot, edge) - press.x).abs());
            self.anchor = Some(match to_low < to_high {
                _ if to_low.min(to_high) > REACH => hertz(press.x),
                true => high,
                false => low,
            });
        }
        let set = |ends: [f64; 2]| {
            move |change: &mut Change| {
                EDGES.into_iter().zip(ends).for_each(|(edge, end)| change.set(edge, end));
            }
        };
        if let Some((anchor, pointer)) = self.anchor.zip(response.interact_pointer_pos()) {
            let moved = hertz(pointer.x);
            scene.preview(set([anchor.min(moved), anchor.max(moved)]));
        }
        if !response.dragged() && self.anchor.take().is_some() {
            scene.session.finish(scene.shell);
        }
        if response.double_clicked() {
            scene.change(set(EDGES.map(|edge| edge.spec().default)));
        }
    }
}

fn x(plot: Rect, hertz: f64) -> f32 {
    lerp(plot.x_range(), analyser::share(hertz) as f32)
}
