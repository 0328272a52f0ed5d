//! The last seconds of what the detector hears, its threshold, and each trigger.

use std::collections::VecDeque;

use egui::{Align2, Mesh, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2, remap_clamp};
use stickpoint_engine::{Detection, Monitor};
use stickpoint_sound::{Param, TriggerSource};

use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, text};

/// The detections in each point of width: 10 ms.
const PER_COLUMN: usize = 5;
const MOST_COLUMNS: usize = 1024;
/// The lowest level shown: -60 dB.
const FLOOR: f32 = 1e-3;

#[derive(Default)]
pub struct DetectorFigure {
    /// The newest first.
    columns: VecDeque<Detection>,
    /// How many detections the newest still lacks.
    lacking: usize,
    is_moving: bool,
}

impl DetectorFigure {
    pub fn listen(&mut self, monitor: &Monitor) {
        self.is_moving = false;
        for detection in monitor.take_detections() {
            self.is_moving = true;
            match self.columns.front_mut().filter(|_| self.lacking > 0) {
                Some(column) => {
                    column.level = column.level.max(detection.level);
                    column.threshold = column.threshold.min(detection.threshold);
                    column.is_trigger |= detection.is_trigger;
                }
                None => {
                    self.columns.truncate(MOST_COLUMNS - 1);
                    self.columns.push_front(detection);
                    self.lacking = PER_COLUMN;
                }
            }
            self.lacking -= 1;
        }
    }

    pub fn show(&self, ui: &Ui, scene: &mut Scene, mut rect: Rect) {
        let is_sidechain =
            scene.settings.choice::<TriggerSource>(Param::Trigger) == TriggerSource::Sidechain;
        if is_sidechain {
            fit_button(ui, scene, rect.cut_bottom(18.0));
            rect.cut_bottom(3.0);
        }
        let response = ui.interact(rect, ui.scope_id().with("detector"), Sense::HOVER);
        response.widget_info(|| WidgetInfo::labeled(Role::Figure, true, "Detector"));
        let hint = "What the detector hears, from −60 to 0 dB. The blue line is its threshold, \
                    and each dot is a trigger.";
        scene.hint(&response, hint);
        ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);

        let plot = rect.shrink(3.0).with_min_y(rect.top() + 9.0);
        let row = |level: f32| {
            remap_clamp(level.max(FLOOR).ln(), FLOOR.ln()..=0.0, plot.bottom()..=plot.top())
        };
        let places = (0..plot.width() as u16).map(|age| plot.right() - f32::from(age));
        let columns: Vec<_> = places.zip(&self.columns).collect();
        if columns.iter().all(|(_, column)| column.level <= FLOOR) {
            let silence =
                if is_sidechain { "The sidechain is silent" } else { "The input is silent" };
            text(ui, rect, Align2::CENTER_CENTER, silence, theme::SMALL, theme::FAINT);
            return;
        }
        let (mut signal, mut threshold) = (Mesh::default(), Vec::new());
        for &(x, column) in &columns {
            let bar = Rect::from_x_y_ranges(x - 1.0..=x, row(column.level)..=plot.bottom());
            signal.add_colored_rect(bar, theme::veil(0.22));
            threshold.push(pos2(x, row(column.threshold)));
        }
        ui.painter().add(signal);
        ui.painter().line(threshold, Stroke::new(1.0, theme::ACCENT));
        for (x, _) in columns.into_iter().filter(|(_, column)| column.is_trigger) {
            ui.painter().circle_filled(pos2(x, rect.top() + 5.0), 2.5, scene.color());
        }
        // Until the last sound has moved out of sight, the engine may have no other news.
        if self.is_moving {
            ui.request_repaint_after_secs(0.05);
        }
    }
}

fn fit_button(ui: &Ui, scene: &mut Scene, rect: Rect) {
    let button = Button::new("Fit the last hit").small().enabled(scene.monitor.has_hit());
    let button = button.show(ui, rect);
    scene.hint(&button, "Draws a duck in the shape of the last hit on the sidechain.");
    scene.fits_hit |= button.clicked();
}
