//! Keeps the window's size and scale, and the project's memory of them, in step.

use egui::{Response, Ui, Vec2, ViewportCommand};

use crate::editor::model::Geometry;
use crate::editor::scene::Scene;
use crate::editor::widgets::menu;

#[derive(Default)]
pub struct Sizing {
    /// The remembered geometry and the window's own, as they were in the last frame.
    last: Option<(Geometry, Geometry)>,
}

impl Sizing {
    /// Whichever of the two has changed is followed by the other.
    pub fn keep(&mut self, ui: &Ui, scene: &mut Scene) {
        let wanted = scene.session.geometry();
        let actual =
            Geometry { size: ui.content_rect().size().round().into(), scale: ui.zoom_factor() };
        let (last_wanted, last_actual) = self.last.unwrap_or((wanted, actual));
        if wanted != last_wanted {
            ui.set_zoom_factor(wanted.scale);
            ui.send_viewport_cmd(ViewportCommand::InnerSize(Vec2::from(wanted.size)));
        } else if actual.scale != last_actual.scale {
            // The window has the new scale, and is about to grow or shrink to it.
            ui.send_viewport_cmd(ViewportCommand::InnerSize(Vec2::from(wanted.size)));
        } else if actual != last_actual {
            let bounded = actual.bounded();
            scene.session.set_geometry(scene.host, bounded);
            if bounded.size != actual.size {
                ui.send_viewport_cmd(ViewportCommand::InnerSize(Vec2::from(bounded.size)));
            }
        }
        self.last = Some((scene.session.geometry(), actual));
    }
}

pub fn scale_name(scale: f32) -> String {
    format!("{:.0} %", scale * 100.0)
}

pub fn scale_menu(scene: &mut Scene, button: &Response) {
    let geometry = scene.session.geometry();
    if let Some(scale) = menu::choose(button, Geometry::SCALES, Some(geometry.scale), scale_name) {
        scene.session.set_geometry(scene.host, Geometry { scale, ..geometry });
        button.ctx.request_repaint();
    }
}
