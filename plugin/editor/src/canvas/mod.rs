//! The canvas: the chosen lane's curve, and everything that draws on it.

mod command;
mod curve;
mod drag;
mod handles;
mod keys;
mod line;
mod menus;
mod plot;
mod regions;
mod rulers;
mod target;
mod waveform;

use egui::{
    Align2, CursorIcon, Key, PointerButton, Pos2, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2,
};
use envelope_core::Segment;
use stickpoint_sound::Lane;

pub use self::command::{COMMAND_KEY, Command};
use self::drag::Drag;
pub use self::keys::{KeyUse, key_use};
pub use self::line::Line;
pub use self::plot::Plot;
use self::target::Target;
use self::waveform::Waveform;
use super::layout::Cut;
use super::model::{Played, first_drawing};
use super::scene::Scene;
use super::theme;
use super::widgets::{Button, menu, text};

const VALUE_RULER: f32 = 58.0;
const TIME_RULER: f32 = 22.0;
/// The magnification for each pixel of the wheel.
const ZOOM_RATE: f64 = 0.006;

#[derive(Default)]
pub struct Canvas {
    drag: Option<Drag>,
    waveform: Waveform,
    last_double_click: Option<Pos2>,
    /// Where the context menu was opened, and whether that was on a point or a segment.
    menu_origin: (Pos2, bool),
    /// How the last frame was laid out.
    pub plot: Option<Plot>,
}

impl Canvas {
    /// Forgets a drag whose drawing is gone.
    pub fn abandon_drag(&mut self) {
        self.drag = None;
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, rect: Rect) {
        ui.painter().rect_filled(rect, theme::PANEL_RADIUS, theme::WELL);
        let mut area = rect;
        let mut value_ruler = area.cut_left(VALUE_RULER);
        let time_ruler = area.cut_bottom(TIME_RULER);
        value_ruler.cut_bottom(TIME_RULER);
        let response = ui.interact(area, ui.scope_id().with("canvas"), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Envelope"));
        self.waveform.listen(scene);

        keys::handle(ui, scene, &response, self.drag.is_some());
        if let Some(played) = scene.played() {
            if self.drag.is_none() {
                scene.view.follow(&played);
            }
            rulers::interact(ui, scene, area, [time_ruler, value_ruler]);
            self.interact(ui, scene, &response, &played);
        }

        let plot = *self.plot.insert(Plot::new(area, scene.view));
        let painter = ui.painter_at(area);
        let Some(played) = scene.played() else {
            curve::other_lanes(&painter, scene, plot);
            return lane_is_off(ui, scene, rect);
        };
        regions::paint(ui, scene, plot, &played);
        rulers::paint(ui, scene, plot, [time_ruler, value_ruler]);
        self.waveform.paint(&painter, scene, plot, &played);
        curve::other_lanes(&painter, scene, plot);
        curve::paint(&painter, scene.color(), plot, &played);
        let target = match &self.drag {
            Some(drag) => Some(drag.target),
            None => response.hover_pos().map(|at| Target::at(at, scene, plot, &played)),
        };
        handles::paint(&painter, scene, plot, &played, target);
        regions::flags(&painter, scene.color(), plot, &played, target);
        curve::playheads(&painter, scene, plot, &played);
        if let Some(drag) = &self.drag {
            drag.paint(&painter, scene, plot, &played);
        }
        if let Some(target) = target {
            scene.hint = Some(target.hint(&played, scene.tools.is_pencil));
            ui.set_cursor_icon(target.cursor(scene.tools.is_pencil));
        }
    }

    fn interact(&mut self, ui: &Ui, scene: &mut Scene, response: &Response, played: &Played) {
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
                scene.session.finish(scene.shell);
                self.drag = None;
                ui.request_repaint();
            }
        } else if let Some(at) = pointer {
            self.click(scene, response, plot, played, at);
        }
        if let Some(at) = response.hover_pos().filter(|_| self.drag.is_none()) {
            wheel(ui, scene, plot, at);
        }
        menu::at_pointer(response, |ui| {
            let (at, is_on_curve) = self.menu_origin;
            let (time, y) = drag::snapped(scene, plot, at, false);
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
        // egui counts the second of two quick double-clicks as a triple one, wherever it is.
        let is_elsewhere = self.last_double_click.is_none_or(|last| last.distance(at) > 4.0);
        if click.double_clicked() || (click.triple_clicked() && is_elsewhere) {
            self.last_double_click = Some(at);
            let (time, y) = drag::snapped(scene, plot, at, modifiers.command);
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

fn lane_is_off(ui: &Ui, scene: &mut Scene, rect: Rect) {
    let lane = scene.session.lane();
    let consequence = match lane {
        Lane::Amp => "The level is constant.",
        Lane::Freq => "The pitch does not change.",
        Lane::Filter => "The filter is bypassed.",
    };
    let mut block = Rect::from_center_size(rect.center(), vec2(260.0, 92.0));
    ui.painter().rect_filled(block.expand(16.0), theme::PANEL_RADIUS, theme::WELL);
    let title = format!("The {} lane is off", lane.id());
    text(ui, block.cut_top(24.0), Align2::CENTER_TOP, &title, theme::bold(15.0), theme::TEXT);
    text(ui, block.cut_top(24.0), Align2::CENTER_TOP, consequence, theme::BODY, theme::LABEL);
    let place = block.cut_bottom(32.0).shrink2(vec2(70.0, 0.0));
    let button = Button::new("Switch it on").lit(true, scene.color()).show(ui, place);
    if button.on_hover_cursor(CursorIcon::PointingHand).clicked() {
        switch_lane(scene);
    }
}

/// Switches the chosen lane on or off.
pub fn switch_lane(scene: &mut Scene) {
    let fresh = first_drawing(scene.product, scene.session.lane(), &scene.settings);
    scene.session.switch_lane(scene.shell, fresh);
    scene.view.fit();
}
