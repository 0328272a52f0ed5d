//! Clicks, drags and the wheel on the canvas.

use egui::{Key, PointerButton, Pos2, Response, Ui, vec2};
use envelope_core::Segment;

use super::drag::Drag;
use super::grid::Grid;
use super::menus;
use super::painting;
use super::plot::{Plot, ZOOM_RATE};
use super::target::Target;
use crate::model::{Played, Tool};
use crate::scene::Scene;
use crate::widgets::{access, menu};

#[derive(Default)]
pub struct Pointer {
    pub drag: Option<Drag>,
    last_double_click: Option<Pos2>,
    /// Where the context menu was opened, and whether that was on a point or a segment.
    menu_origin: (Pos2, bool),
}

impl Pointer {
    pub fn interact(&mut self, ui: &Ui, scene: &mut Scene, response: &Response, played: &Played) {
        let plot = Plot::new(response.rect, scene.view);
        let pointer = response.interact_pointer_pos();
        if response.drag_started() {
            let press = ui.input(|input| input.pointer.press_origin()).or(pointer);
            self.drag = press.and_then(|press| Drag::start(response, scene, plot, played, press));
        }
        if let Some(drag) = &mut self.drag {
            if ui.input(|input| input.key_pressed(Key::Escape)) {
                scene.session.cancel(scene.shell);
                self.drag = None;
                return;
            }
            drag.update(ui, scene, pointer);
            if !response.dragged() {
                drag.finish(scene);
                self.drag = None;
                ui.request_repaint();
            }
        } else if let Some(at) = pointer {
            self.click(scene, response, plot, played, at);
        }
        // Tab goes on from a selection to its numbers. Without one, the keys are the host's.
        if pointer.is_some() && scene.session.selection().is_empty() {
            response.surrender_focus();
        } else if pointer.is_some() {
            response.request_focus();
        }
        if access::is_pressed(response, Key::F10) {
            self.menu_origin = (plot.rect.center(), scene.session.selection().len() == 1);
        }
        if let Some(at) = response.hover_pos().filter(|_| self.drag.is_none()) {
            wheel(ui, scene, plot, at);
        }
        menu::at_pointer(response, |ui| {
            let (at, is_on_curve) = self.menu_origin;
            let (time, y) = Grid::new(scene, plot, false).at(at);
            menus::context_menu(ui, scene, (played.x(time), y), is_on_curve);
        });
    }

    fn click(
        &mut self,
        scene: &mut Scene,
        click: &Response,
        plot: Plot,
        played: &Played,
        at: Pos2,
    ) {
        if !(click.clicked_by(PointerButton::Primary) || click.secondary_clicked()) {
            return;
        }
        let target = Target::at(at, scene, plot, played);
        let modifiers = click.ctx.input(|input| input.modifiers);
        if scene.tools.tool == Tool::Brush && target == Target::Empty && !click.secondary_clicked()
        {
            return painting::dab(scene, plot, played, at, modifiers.command);
        }
        // egui counts the second of two quick double-clicks as a triple one, wherever it is.
        let is_elsewhere = self.last_double_click.is_none_or(|last| last.distance(at) > 4.0);
        if click.double_clicked() || (click.triple_clicked() && is_elsewhere) {
            self.last_double_click = Some(at);
            let (time, y) = Grid::new(scene, plot, modifiers.command).at(at);
            return double_click(scene, target, played.x(time), y);
        }
        let mut selection = scene.session.selection().clone();
        match target.point(played) {
            Some(index) if click.secondary_clicked() && selection.contains(&index) => {}
            Some(index) if modifiers.shift => {
                if !selection.remove(&index) {
                    selection.insert(index);
                }
            }
            Some(index) => selection = [index].into(),
            None if modifiers.shift || click.secondary_clicked() => {}
            None => selection.clear(),
        }
        scene.session.select(selection);
        self.menu_origin = (at, target.point(played).is_some());
    }
}

fn double_click(scene: &mut Scene, target: Target, x: f64, y: f64) {
    match target {
        Target::Point(index) => {
            scene.session.select([index]);
            scene.edit(|draft| draft.delete());
        }
        Target::Handle(index) => {
            scene.session.select([index]);
            scene.edit(|draft| {
                draft.map_segments(|segment| match segment {
                    Segment::Smoothing(_) => Segment::default(),
                    Segment::Bend(_) => Segment::Bend(0.0),
                });
            });
        }
        Target::Reach(reach) => scene.edit(|draft| draft.remove_tie(reach.tie)),
        Target::Marker(marker) => scene.edit(|draft| draft.mark(marker, None)),
        _ => scene.edit(|draft| draft.insert(x, draft.height().clamp(y))),
    }
}

fn wheel(ui: &Ui, scene: &mut Scene, plot: Plot, at: Pos2) {
    let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta(), input.zoom_delta()));
    if scroll.y != 0.0 {
        // Near the start, the start stays in sight: that is where the short segments are.
        let is_at_start = scene.view.time.from == 0.0 && at.x < plot.rect.left() + 24.0;
        let anchor = if is_at_start { 0.0 } else { plot.time(at.x) };
        scene.view.zoom_time(anchor, (f64::from(scroll.y) * ZOOM_RATE).exp());
    }
    if scroll.x != 0.0 {
        plot.pan(scene.view, vec2(scroll.x, 0.0));
    }
    if pinch != 1.0 {
        scene.view.zoom_y(plot.value(at.y), pinch.into());
    }
}
