//! Keeps the window's size and scale, and the project's memory of them, in step.

use egui::{Response, Ui, Vec2, ViewportCommand};

use crate::model::Geometry;
use crate::scene::Scene;
use crate::widgets::menu;

/// Seconds for which a size is asked for again and again. Some hosts undo a request that they
/// have not yet caught up with.
const INSISTENCE: f64 = 1.5;
const PAUSE: f32 = 0.1;

#[derive(Default)]
pub struct Sizing {
    /// The remembered geometry and the window's own, as they were in the last frame.
    last: Option<(Geometry, Geometry)>,
    /// Until when the window is being brought to the remembered geometry.
    deadline: Option<f64>,
    next_request: f64,
}

impl Sizing {
    /// Whichever of the two has changed is followed by the other.
    pub fn keep(&mut self, ui: &Ui, scene: &mut Scene) {
        let (wanted, now) = (scene.session.geometry(), ui.input(|input| input.time));
        let actual =
            Geometry { size: ui.content_rect().size().round().into(), scale: ui.zoom_factor() };
        let (last_wanted, last_actual) =
            self.last.replace((wanted, actual)).unwrap_or((wanted, actual));
        if wanted != last_wanted {
            (self.deadline, self.next_request) = (Some(now + INSISTENCE), now);
        }
        self.deadline = self.deadline.filter(|&deadline| now < deadline);
        // A scaled size is rounded to whole pixels.
        let is_off = (Vec2::from(actual.size) - Vec2::from(wanted.size)).abs().max_elem() > 1.0
            || actual.scale != wanted.scale;
        if is_off && self.deadline.is_some() {
            ui.set_zoom_factor(wanted.scale);
            if now >= self.next_request && actual.scale == wanted.scale {
                let size = Vec2::from(wanted.size);
                if !scene.shell.request_size(size * ui.pixels_per_point()) {
                    ui.send_viewport_cmd(ViewportCommand::InnerSize(size));
                }
                self.next_request = now + f64::from(PAUSE);
            }
            ui.request_repaint_after_secs(PAUSE);
        } else if is_off && actual != last_actual {
            scene.session.set_geometry(scene.shell, actual.bounded());
            if actual.bounded() == actual {
                self.last = Some((actual, actual));
            } else {
                self.deadline = Some(now + INSISTENCE);
                ui.request_repaint();
            }
        }
    }
}

pub fn scale_name(scale: f32) -> String {
    format!("{:.0} %", scale * 100.0)
}

pub fn scale_menu(scene: &mut Scene, button: &Response) {
    let geometry = scene.session.geometry();
    if let Some(scale) = menu::choose(button, Geometry::SCALES, Some(geometry.scale), scale_name) {
        scene.session.set_geometry(scene.shell, Geometry { scale, ..geometry });
        scene.chosen_scale = Some(scale);
        button.ctx.request_repaint();
    }
}
