//! The twelve slots in a column beside the canvas. Of the empty ones at its end, only the first shows
//! until the pointer comes.

use egui::{
    Button, CursorIcon, Id, PointerButton, Pos2, Rect, Response, Role, Sense, StrokeKind, Ui,
    WidgetInfo, lerp, pos2,
};
use stickpoint_sound::{Label, Lane, Param, SlotId, SlotKeys};

use crate::files::Files;
use crate::focus::is_covered;
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::slot::{self, Cells, Faces};
use crate::widgets::{AuditionKeys, Icon, entry, menu, thumbnail};

pub const START_MORPH: &str = "Copy to the morph slot";
const TRACK: f32 = 9.0;

#[derive(Default)]
pub struct Strip {
    faces: Faces,
    /// The pointer is over the column, or what it began there goes on.
    shows_all: bool,
}

impl Strip {
    pub fn width(scene: &Scene) -> f32 {
        let document = scene.session.document();
        let has_labels = SlotId::ALL.iter().any(|&slot| !document[slot].label.is_empty());
        TRACK + if has_labels { slot::LABELLED } else { 55.0 }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        audition: &mut AuditionKeys,
        files: &mut Files,
        mut rect: Rect,
    ) {
        let track = rect.cut_left(TRACK);
        let cells = slot::cells(rect);
        scene.pointed_slot = slot::pointed(ui, &cells).map(|slot| (slot, cells[slot.index()]));
        let is_busy =
            is_covered(ui.ctx()) || entry::is_typing(ui.ctx()) || ui.dragged_id().is_some();
        self.shows_all = scene.pointed_slot.is_some() || (self.shows_all && is_busy);
        let shows_all = self.shows_all || scene.settings.is_on(Param::SlotKeys);
        let spare = SlotId::ALL.get(count_in_use(scene)).copied().filter(|_| !shows_all);
        let count = spare.map_or(cells.len(), SlotId::number);
        let mut dragged = None;
        for (slot, cell) in SlotId::ALL.into_iter().zip(cells).take(count) {
            let name = format!("Slot {}", slot.number());
            let response = ui.interact(cell, ui.scope_id().with(&name), Sense::click_and_drag());
            interact(ui, scene, audition, &response, slot);
            menu::at_pointer(&response, |ui| items(ui, scene, files, slot));
            let outline = (slot == scene.session.slot()).then(|| scene.color().gamma_multiply(0.7));
            self.faces.show(ui, scene, (&response, &name), slot, outline);
            if Some(slot) == spare {
                Icon::Plus.paint(ui.painter(), cell.center(), theme::LABEL);
            }
            let is_carried = response.dragged_by(PointerButton::Primary)
                || response.drag_stopped_by(PointerButton::Primary);
            if is_carried && !scene.session.document()[slot].is_empty() {
                dragged = Some((slot, response.drag_stopped()));
            }
            let line = cell.with_min_x(cell.right() - slot::LABELLED);
            if let Some(text) = entry::show(ui, line, label_entry(slot), "Slot label") {
                scene.change(|change| change.document[slot].label = Label::fitted(text.trim()));
            }
        }
        playing(ui, scene, track, &cells);
        if let Some((from, is_dropped)) = dragged {
            carry(ui, scene, from, is_dropped);
        }
    }
}

/// The number of the last slot that holds something, plays or is edited.
fn count_in_use(scene: &Scene) -> usize {
    let (session, settings) = (&scene.session, &scene.settings);
    let filled = SlotId::ALL.into_iter().filter(|&slot| !session.document()[slot].is_empty());
    let cued = session.document().cues.as_slice().iter().map(|cue| cue.slot());
    let ends = session.morph_ends(settings).into_iter().flatten();
    let used = filled.chain(cued).chain(ends).chain([session.slot(), settings.slot(Param::Slot)]);
    used.map(SlotId::number).max().unwrap_or(1)
}

fn label_entry(slot: SlotId) -> Id {
    Id::unique(("slot label", slot))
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
    let contents = &scene.session.document()[slot];
    let hint = if contents.is_empty() {
        "is empty. Click to draw in it, or right-click to load a preset into it."
    } else {
        "plays and is edited when you click it. Drag to copy or swap; right-click for more."
    };
    let label = match contents.label.as_str() {
        "" => String::new(),
        label => format!(", {label},"),
    };
    scene.hint(cell, format!("Slot {}{label} {hint}", slot.number()));
}

fn items(ui: &mut Ui, scene: &mut Scene, files: &mut Files, slot: SlotId) {
    let (contents, edited) = (scene.session.document()[slot].clone(), scene.session.slot());
    let item = |ui: &mut Ui, name: &str, is_enabled| {
        ui.add_enabled(is_enabled, Button::new(name)).clicked()
    };
    if item(ui, "Load a preset…", true) {
        files.open_browser(Some(slot));
    }
    if item(ui, "Save as a preset…", contents.is_drawn()) {
        files.open_save_slot(scene, slot);
    }
    if item(ui, "Rename", true) {
        entry::open(ui, label_entry(slot), contents.label.as_str().to_owned());
    }
    ui.separator();
    if item(ui, "Morph from here", contents.is_drawn()) {
        scene.change(|change| {
            change.slot = slot;
            change.start_morph();
        });
        scene.view.fit();
    }
    if item(ui, &format!("Copy from slot {}", edited.number()), slot != edited) {
        scene.change(|change| change.copy_slot(edited, slot));
    }
    if item(ui, &format!("Swap with slot {}", edited.number()), slot != edited) {
        scene.change(|change| change.swap_slots(edited, slot));
    }
    if !contents.own.is_empty() && item(ui, "Share all its knobs", true) {
        scene.change(|change| change.share_all(slot));
    }
    if item(ui, "Clear", !contents.is_empty()) {
        scene.change(|change| change.clear_slot(slot));
    }
}

/// A dot beside the slot that plays. A morph moves it along a line to the morph slot.
fn playing(ui: &Ui, scene: &mut Scene, track: Rect, cells: &Cells) {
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
fn carry(ui: &Ui, scene: &mut Scene, from: SlotId, is_dropped: bool) {
    ui.set_cursor_icon(CursorIcon::Grabbing);
    let Some((to, cell)) = scene.pointed_slot.filter(|&(to, _)| to != from) else { return };
    let modifiers = ui.input(|input| input.modifiers);
    let copies = modifiers.alt || (scene.session.document()[to].is_empty() && !modifiers.shift);
    let numbers = [from, to].map(SlotId::number);
    scene.hint = Some(match (numbers, copies) {
        ([from, to], true) => format!("Copies slot {from} to slot {to}. Shift: swap them."),
        ([from, to], false) => format!("Swaps slots {from} and {to}. Alt: copy over it."),
    });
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
