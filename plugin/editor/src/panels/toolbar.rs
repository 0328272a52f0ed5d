//! The strip above the canvas: lanes, tools and snapping.

use egui::{Align2, Color32, Rect, Role, Sense, Stroke, Ui, vec2};
use stickpoint_sound::{Lane, PerLane};

use super::snapping;
use crate::canvas::{self, Command, gallery};
use crate::layout::Cut;
use crate::model::{Span, Stamp, Tool};
use crate::scene::Scene;
use crate::theme::{self, GAP};
use crate::widgets::{Button, Icon, field, menu, text};

const ICON: f32 = 26.0;
/// What the tools take, with their menus and undo.
const TOOLS: f32 = 5.0 * ICON + 14.0 + 128.0 + 2.0 * GAP;
/// So many lanes always have a tab. The others get one when they are used.
const USUAL_LANES: usize = 3;

pub fn show(ui: &Ui, scene: &mut Scene, mut row: Rect) {
    let width = |lane: Lane| {
        let name = lane.spec().name.to_owned();
        ui.painter().layout_no_wrap(name, theme::bold(12.5), theme::TEXT).size().x.ceil() + 36.0
    };
    let mut tabs = row.cut_left(Lane::of(scene.product).map(|lane| width(lane) + 2.0).sum());
    let (mut spare, session) = (Vec::new(), &scene.session);
    let is_used = PerLane::from_fn(|lane| session.lane() == lane || session.has_drawing(lane));
    for (index, lane) in Lane::of(scene.product).enumerate() {
        if index < USUAL_LANES || is_used[lane] {
            lane_tab(ui, scene, tabs.cut_left(width(lane)), lane);
            tabs.cut_left(2.0);
        } else {
            spare.push(lane);
        }
    }
    more_lanes(ui, scene, tabs.cut_left(ICON), spare);
    let mut row = row.shrink2(vec2(0.0, 2.0));
    let snaps = row.cut_right(snapping::WIDTH);
    row.cut_left((row.width() - TOOLS) / 2.0);
    tools(ui, scene, &mut row);
    snapping::show(ui, scene, snaps);
}

fn more_lanes(ui: &Ui, scene: &mut Scene, rect: Rect, spare: Vec<Lane>) {
    if spare.is_empty() {
        return;
    }
    let name = |lane: Lane| format!("{} lane", lane.spec().name);
    let button = Button::new("More lanes").icon(Icon::Plus).flat().show(ui, rect);
    let names: Vec<&str> = spare.iter().map(|lane| lane.spec().name).collect();
    scene.hint(&button, format!("Adds a lane: {}.", names.join(", ")));
    if let Some(lane) = menu::choose(&button, spare, None, name) {
        scene.session.choose_lane(lane);
        canvas::switch_lane(scene);
    }
}

fn lane_tab(ui: &Ui, scene: &mut Scene, mut rect: Rect, lane: Lane) {
    let (name, color) = (lane.spec().name, theme::lane_color(lane));
    let (is_chosen, is_on) = (scene.session.lane() == lane, scene.session.lanes()[lane].is_some());
    let face = if is_chosen { color.gamma_multiply(0.18) } else { theme::CARD };
    ui.painter().rect_filled(rect, theme::RADIUS, face);
    let (switch_name, tab_name) = (format!("{name} on"), format!("{name} lane"));
    let place = rect.cut_right(26.0);
    let part = |name, role, is_on| {
        Button::new(name).role(role).label("").flat().lit(is_on, Color32::TRANSPARENT)
    };
    let tab = part(&tab_name, Role::Tab, is_chosen).show(ui, rect);
    let switch = part(&switch_name, Role::Switch, is_on).show(ui, place);
    let ink = if is_chosen { color } else { theme::LABEL };
    text(
        ui,
        rect.with_min_x(rect.left() + 4.0),
        Align2::CENTER_CENTER,
        name,
        theme::bold(12.5),
        ink,
    );
    let lamp = if is_on { color } else { theme::FAINT };
    field::toggle(ui, switch.rect.shrink(4.0), is_on, lamp);

    let subject = lane.spec().quantity.to_lowercase();
    scene.hint(&tab, format!("Shows the envelope that shapes the {subject}."));
    scene.hint(&switch, "Switches the lane on or off. Its drawing is kept.");
    if tab.clicked() || switch.clicked() {
        scene.session.choose_lane(lane);
        scene.view.fit();
    }
    if switch.clicked() {
        canvas::switch_lane(scene);
    }
}

fn tools(ui: &Ui, scene: &mut Scene, row: &mut Rect) {
    for (tool, icon, hint) in [
        (Tool::Pointer, Icon::Pointer, "Selects and moves points."),
        (Tool::Pencil, Icon::Pencil, "Draws freehand. The stroke becomes a few points."),
    ] {
        let button = Button::new(tool.name()).icon(icon).flat();
        let button =
            button.lit(scene.tools.tool == tool, theme::ACCENT).show(ui, row.cut_left(ICON));
        scene.hint(&button, hint);
        if button.clicked() {
            scene.tools.tool = tool;
        }
    }
    brush(ui, scene, row);
    row.cut_left(GAP);

    let shapes = Button::new("Shapes").with_menu().show(ui, row.cut_left(72.0));
    scene.hint(&shapes, "Replaces the lane with a shape to start from.");
    menu::below(&shapes, |ui| {
        let (place, _) = ui.allocate_exact_size(gallery::SIZE, Sense::HOVER);
        gallery::show(ui, scene, place);
    });
    row.cut_left(4.0);
    let edit = Button::new("Edit").with_menu().show(ui, row.cut_left(52.0));
    scene.hint(&edit, "Copy, paste, duplicate, reverse and flip.");
    menu::below(&edit, |ui| Command::edit_menu(ui, scene));
    row.cut_left(GAP);

    if !scene.session.can_undo() && !scene.session.can_redo() {
        return;
    }
    for (command, icon) in [(Command::Undo, Icon::Undo), (Command::Redo, Icon::Redo)] {
        let button = Button::new(command.name()).icon(icon).flat();
        let button = button.enabled(command.is_enabled(scene)).show(ui, row.cut_left(ICON));
        scene.hint(&button, command.hint());
        if button.clicked() {
            command.run(scene);
        }
    }
}

/// Its button shows what it stamps. Once it is taken, an arrow offers the other stamps.
fn brush(ui: &Ui, scene: &mut Scene, row: &mut Rect) {
    let (is_chosen, stamp) = (scene.tools.tool == Tool::Brush, scene.tools.stamp);
    let button = Button::new(Tool::Brush.name()).label("").flat().lit(is_chosen, theme::ACCENT);
    let button = button.show(ui, row.cut_left(ICON));
    scene.hint(
        &button,
        "The brush paints a step, or another small shape, into each cell of the grid.",
    );
    let picture = Rect::from_center_size(button.rect.center(), vec2(15.0, 11.0));
    let heights = if stamp == Stamp::Duck { [0.0, 0.5, 0.0] } else { [1.0, 0.0, 0.6] };
    let cells = (0_u8..).zip(heights).flat_map(|(cell, y)| {
        let points = stamp.points(y, Span::UNIT).into_iter();
        points.map(move |point| [(f32::from(cell) + point.x as f32) / 3.0, 1.0 - point.y as f32])
    });
    let ink = if is_chosen { theme::ACCENT } else { theme::LABEL };
    let line = cells.map(|share| picture.lerp_inside(share)).collect::<Vec<_>>();
    // One line would grow spikes at such sharp corners.
    for &ends in line.array_windows() {
        ui.painter().line_segment(ends, Stroke::new(1.3, ink));
    }

    let place = row.cut_left(14.0);
    if is_chosen {
        let more = Button::new("Brush shape").icon(Icon::Down).flat().show(ui, place);
        scene.hint(&more, "What the brush paints: a step, pulse, ramp, saw, triangle or duck.");
        let picked = menu::choose(&more, Stamp::ALL, Some(stamp), |it| it.name().to_owned());
        scene.tools.stamp = picked.unwrap_or(stamp);
    } else if button.clicked() {
        scene.tools.tool = Tool::Brush;
    }
}
