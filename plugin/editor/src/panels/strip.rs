//! The twelve slots in a column beside the canvas. Empty ones are no more than faint numbers.

use egui::{
    Align2, CursorIcon, FontId, PointerButton, Pos2, Rect, Response, Role, Sense, StrokeKind, Ui,
    WidgetInfo, lerp, pos2, vec2,
};
use stickpoint_sound::{Lane, Param, Slot, SlotId, SlotKeys};

use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{AuditionKeys, menu, thumbnail};

pub const WIDTH: f32 = 64.0;
pub const START_MORPH: &str = "Copy to the morph slot";
const NUMBER: FontId = FontId::proportional(9.0);

pub type Thumbnails = [thumbnail::Kept; SlotId::ALL.len()];

pub fn show(
    ui: &Ui,
    scene: &mut Scene,
    audition: &mut AuditionKeys,
    thumbnails: &mut Thumbnails,
    mut rect: Rect,
) {
    let track = rect.cut_left(9.0);
    let height = rect.height() / SlotId::ALL.len() as f32;
    let cells = SlotId::ALL.map(|_| rect.cut_top(height).shrink2(vec2(0.0, 1.0)));
    let mut dragged = None;
    for (slot, cell) in SlotId::ALL.into_iter().zip(cells) {
        let name = format!("Slot {}", slot.number());
        let response = ui.interact(cell, ui.scope_id().with(&name), Sense::click_and_drag());
        let is_edited = slot == scene.session.slot();
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(contents(&scene.session.document()[slot])),
            ..WidgetInfo::selected(Role::RadioButton, true, is_edited, &name)
        });
        interact(ui, scene, audition, &response, slot);
        let picture = paint(ui, scene, &response, slot);
        thumbnails[slot.index()].show(ui, picture, &scene.session.document()[slot]);
        let is_carried = response.dragged_by(PointerButton::Primary)
            || response.drag_stopped_by(PointerButton::Primary);
        if is_carried && !scene.session.document()[slot].is_empty() {
            dragged = response.interact_pointer_pos().map(|at| (slot, at, response.drag_stopped()));
        }
    }
    playing(ui, scene, track, &cells);
    if let Some((from, at, is_dropped)) = dragged {
        carry(ui, scene, &cells, from, at, is_dropped);
    }
}

pub fn start_morph(scene: &mut Scene) {
    scene.change(|change| change.start_morph());
    let [from, to] = [Param::Slot, Param::MorphSlot].map(|end| scene.settings.slot(end).number());
    scene.tell(format!("Slot {to} is a copy of slot {from}. Change it: Morph moves between them."));
}

fn interact(
    ui: &Ui,
    scene: &mut Scene,
    audition: &mut AuditionKeys,
    cell: &Response,
    slot: SlotId,
) {
    if cell.clicked() {
        scene.change(|change| change.choose_slot(slot));
        scene.view.fit();
    }
    // Its key plays it, or takes over from a key that has selected another slot.
    let sounds = match scene.settings.choice(Param::SlotKeys) {
        SlotKeys::Off => false,
        SlotKeys::Select => cell.clicked() && scene.settings.slot(Param::Slot) == slot,
        SlotKeys::Play => {
            let is_down = ui.input(|input| input.pointer.primary_down());
            cell.clicked() || (is_down && cell.is_pointer_button_down_on() && !cell.dragged())
        }
    };
    if let Some(key) = scene.key_of(slot).filter(|_| sounds) {
        audition.press(ui, key);
    }
    let is_empty = scene.session.document()[slot].is_empty();
    let hint = if is_empty {
        "is empty. Click to draw in it, or drag another slot here."
    } else {
        "plays and is edited when you click it. Drag to copy or swap; right-click to clear."
    };
    scene.hint(cell, format!("Slot {} {hint}", slot.number()));
    menu::at_pointer(cell, |ui| {
        if ui.add_enabled(!is_empty, egui::Button::new("Morph from here")).clicked() {
            scene.change(|change| {
                change.slot = slot;
                change.start_morph();
            });
            scene.view.fit();
        }
        let edited = scene.session.slot();
        let mut offer = |verb: &str| {
            let button = egui::Button::new(format!("{verb} slot {}", edited.number()));
            ui.add_enabled(slot != edited, button).clicked()
        };
        match [offer("Copy from"), offer("Swap with")] {
            [true, _] => scene.change(|change| change.copy_slot(edited, slot)),
            [_, true] => scene.change(|change| change.swap_slots(edited, slot)),
            _ => {}
        }
        if ui.add_enabled(!is_empty, egui::Button::new("Clear")).clicked() {
            scene.change(|change| change.clear_slot(slot));
        }
    });
}

/// The lanes that are on, by name.
fn contents(slot: &Slot) -> String {
    let lanes = Lane::ALL.into_iter().filter(|&lane| slot[lane].is_some());
    let names: Vec<&str> = lanes.map(|lane| lane.spec().name).collect();
    if names.is_empty() { "Empty".to_owned() } else { names.join(", ") }
}

/// Returns the room that is left for the thumbnail.
fn paint(ui: &Ui, scene: &Scene, cell: &Response, slot: SlotId) -> Rect {
    let (lanes, mut rect) = (&scene.session.document()[slot], cell.rect);
    let is_edited = slot == scene.session.slot();
    let face = match lanes.is_empty() {
        _ if cell.hovered() => theme::RAISED,
        false => theme::WELL,
        true => theme::WELL.gamma_multiply(0.35),
    };
    let outline = if is_edited { scene.color().gamma_multiply(0.7) } else { face };
    ui.painter().rect(rect, theme::RADIUS, face, (1.0, outline), StrokeKind::Inside);

    let ink = if lanes.is_empty() && !is_edited { theme::FAINT } else { theme::LABEL };
    let key = scene.key_of(slot).map(|key| Param::SlotFirstKey.spec().format(key.into()));
    let words = rect.cut_left(if key.is_some() { 26.0 } else { 15.0 });
    let at = pos2(words.left() + 4.0, words.center().y);
    let align = if key.is_some() { Align2::LEFT_BOTTOM } else { Align2::LEFT_CENTER };
    ui.painter().text(at, align, slot.number(), NUMBER, ink);
    if let Some(key) = key {
        let ink = if lanes.is_empty() { theme::FAINT } else { theme::ACCENT };
        ui.painter().text(at - vec2(0.0, 0.5), Align2::LEFT_TOP, key, NUMBER, ink);
    }
    rect.shrink(4.0).with_min_x(rect.left() + 1.0)
}

/// A dot beside the slot that plays. A morph moves it along a line to the morph slot.
fn playing(ui: &Ui, scene: &mut Scene, track: Rect, cells: &[Rect; 12]) {
    let settings = &scene.settings;
    let is_sounding = Lane::ALL.iter().any(|&lane| scene.monitor.playheads(lane).next().is_some());
    let heard = scene.monitor.playing().filter(|_| is_sounding || settings.is_on(Param::SlotKeys));
    let (slot, morph) =
        heard.unwrap_or((settings.slot(Param::Slot), settings[Param::Morph] as f32));
    let [from, to] =
        [slot, settings.slot(Param::MorphSlot)].map(|end| cells[end.index()].center().y);
    let x = track.center().x;
    if scene.session.morph_ends(settings).is_some() {
        let corners = [(track.right(), from), (x, from), (x, to), (track.right(), to)];
        ui.painter().line(corners.map(Pos2::from).into(), (1.0, theme::ACCENT));
    }
    ui.painter().circle_filled(pos2(x, lerp(from..=to, morph)), 2.5, theme::TEXT);
    let name = format!("Slot {} plays", slot.number());
    let response = ui.interact(track, ui.scope_id().with("playing"), Sense::HOVER);
    response.widget_info(|| WidgetInfo::labeled(Role::Status, true, &name));
    scene.hint(&response, format!("{name}. A morph moves the dot toward the morph slot."));
}

/// A slot is copied into an empty one and swapped with a full one, so that nothing is lost unasked.
fn carry(ui: &Ui, scene: &mut Scene, cells: &[Rect; 12], from: SlotId, at: Pos2, is_dropped: bool) {
    ui.set_cursor_icon(CursorIcon::Grabbing);
    let is_under = |slot: &SlotId| *slot != from && cells[slot.index()].expand(1.0).contains(at);
    let Some(to) = SlotId::ALL.into_iter().find(is_under) else { return };
    let modifiers = ui.input(|input| input.modifiers);
    let copies = modifiers.alt || (scene.session.document()[to].is_empty() && !modifiers.shift);
    let numbers = [from, to].map(SlotId::number);
    scene.hint = Some(match (numbers, copies) {
        ([from, to], true) => format!("Copies slot {from} to slot {to}. Shift: swap them."),
        ([from, to], false) => format!("Swaps slots {from} and {to}. Alt: copy over it."),
    });
    let cell = cells[to.index()];
    ui.painter().rect(cell, theme::RADIUS, theme::WELL, (1.0, theme::ACCENT), StrokeKind::Inside);
    ui.painter().extend(thumbnail::lanes(cell.shrink(4.0), &scene.session.document()[from]));
    if is_dropped {
        scene.change(
            |change| {
                if copies { change.copy_slot(from, to) } else { change.swap_slots(from, to) }
            },
        );
        scene.view.fit();
    }
}
