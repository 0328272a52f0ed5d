//! The row of the macros that have ties, and the menus that make ties.

use egui::{Align2, Rect, Response, Ui, vec2};
use envelope_core::{Moves, Tie};
use stickpoint_sound::{Lane, MACROS, SlotId};

use crate::layout::{Cut, band};
use crate::model::{Movable, tie_name};
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, field, menu, text};

const ROW_HEIGHT: f32 = 31.0;

/// A macro's tie, where it is, and what it moves in words.
struct Use {
    slot: SlotId,
    lane: Lane,
    tie: Tie,
    name: String,
}

/// Those of the shown slot come first.
fn uses(scene: &Scene, macro_index: usize) -> Vec<Use> {
    let mut uses = Vec::new();
    for (slot, lane) in SlotId::ALL.into_iter().flat_map(|slot| Lane::ALL.map(|lane| (slot, lane)))
    {
        let envelope = scene.session.document()[slot][lane].as_ref();
        let Some(envelope) = envelope.filter(|_| lane.spec().products.contains(&scene.product))
        else {
            continue;
        };
        for &tie in envelope.ties().iter().filter(|tie| tie.macro_index == macro_index) {
            let name = format!("{} {}", lane.spec().name, tie_name(envelope, &tie));
            uses.push(Use { slot, lane, tie, name });
        }
    }
    uses.sort_by_key(|it| it.slot != scene.session.slot());
    uses
}

/// Such as "Amp decay and 3 more".
fn summary(scene: &Scene, uses: &[Use]) -> Option<String> {
    let (first, rest) = uses.split_first()?;
    let name = full_name(scene, first);
    Some(if rest.is_empty() { name } else { format!("{name} and {} more", rest.len()) })
}

fn full_name(scene: &Scene, Use { slot, name, .. }: &Use) -> String {
    match *slot == scene.session.slot() {
        true => name.clone(),
        false => format!("{name} in slot {}", slot.number()),
    }
}

/// Takes the row's place off the bottom of `canvas`, if any macro has a tie.
pub fn cut_row(scene: &Scene, canvas: &mut Rect) -> Option<Rect> {
    let is_used = (0..Tie::MACROS).any(|index| !uses(scene, index).is_empty());
    is_used.then(|| canvas.cut_bottom(ROW_HEIGHT).with_min_y(canvas.bottom() + 4.0))
}

pub fn show_row(ui: &mut Ui, scene: &mut Scene, mut row: Rect) {
    let all = (0..Tie::MACROS).map(|index| (index, uses(scene, index)));
    let used: Vec<_> = all.filter(|(_, uses)| !uses.is_empty()).collect();
    let width = (row.width() / used.len() as f32).min(270.0);
    for (index, uses) in used {
        let card = row.cut_left(width).with_max_x(row.left() - 4.0);
        ui.painter().rect_filled(card, theme::RADIUS, theme::CARD);
        let (param, mut place) = (MACROS[index], band(card, field::FACE));
        let name = param.spec().name;
        place.cut_left(6.0);
        text(ui, place.cut_left(46.0), Align2::LEFT_CENTER, name, theme::SMALL, theme::ACCENT);
        field::face(ui, scene, place.cut_left(52.0), param, theme::ACCENT);
        let (name, shown) = (format!("{name} moves"), summary(scene, &uses).unwrap_or_default());
        let button = Button::new(&name).choice(&shown).flat().small().show(ui, place);
        scene.hint(&button, format!("{name} {shown}. Click to see its ties, or to remove them."));
        menu::below(&button, |ui| list(ui, scene, index, &uses));
    }
}

fn list(ui: &mut Ui, scene: &mut Scene, macro_index: usize, uses: &[Use]) {
    if ui.button("Remove its ties").clicked() {
        scene.change(|change| {
            for slot in SlotId::ALL {
                change.redraw(slot, |_, draft| draft.untie_all(macro_index));
            }
        });
    }
    ui.separator();
    egui::ScrollArea::vertical().max_height(264.0).show(ui, |ui| {
        for found in uses {
            let item = ui.button(full_name(scene, found));
            scene.hint(&item, "Shows these points.");
            if item.clicked() {
                scene.change(|change| change.choose_slot(found.slot));
                scene.session.choose_lane(found.lane);
                scene.session.select(found.tie.first..=found.tie.last);
                scene.view.fit();
            }
        }
    });
}

/// Gives a number below the canvas its menu, and a mark while it is tied.
pub fn offer(ui: &Ui, scene: &mut Scene, number: &Response, movable: &Movable) {
    if let Some((_, tie)) = ties_of(scene, movable).first() {
        let badge = Align2::RIGHT_CENTER
            .anchor_size(number.rect.right_top() + vec2(2.0, 0.0), vec2(18.0, 11.0));
        let (painter, name) = (ui.painter(), format!("M{}", tie.macro_index + 1));
        painter.rect_filled(badge, 3.0, theme::ACCENT);
        painter.text(badge.center(), Align2::CENTER_CENTER, name, theme::bold(8.5), theme::WELL);
    }
    menu::at_pointer(number, |ui| {
        for (index, param) in MACROS.into_iter().enumerate() {
            let name = format!("Automate with {}", param.spec().name);
            let others = summary(scene, &uses(scene, index)).unwrap_or_default();
            let item = egui::Button::new(&name).shortcut_text(others);
            toggle(ui, scene, (item, &name), movable, index);
        }
        reach_items(ui, scene, movable);
    });
}

/// The items for the selected points: a row of macros for their times, and one for their levels.
pub fn selection_items(ui: &mut Ui, scene: &mut Scene) {
    for moves in Moves::ALL {
        let Some(movable) = Movable::new(moves, scene.session.selection().clone()) else {
            continue;
        };
        let words = format!("Automate {} with Macro", moves.id());
        in_row(ui, &words, |ui| {
            for index in 0..Tie::MACROS {
                let item = egui::Button::new((index + 1).to_string());
                toggle(ui, scene, (item, &format!("{words} {}", index + 1)), &movable, index);
            }
        });
        reach_items(ui, scene, &movable);
    }
}

/// Ties `movable` to a macro, or frees it if it is tied.
fn toggle(
    ui: &mut Ui,
    scene: &mut Scene,
    (item, name): (egui::Button, &str),
    movable: &Movable,
    macro_index: usize,
) {
    let is_tied = ties_of(scene, movable).iter().any(|(_, tie)| tie.macro_index == macro_index);
    let item = ui.add(item.selected(is_tied)).accessible_name(name);
    let param = MACROS[macro_index].spec().name;
    let hint = match summary(scene, &uses(scene, macro_index)) {
        _ if is_tied => format!("Frees it from {param}."),
        Some(others) => format!("The host's parameter {param} moves it, along with {others}."),
        None => format!("The host's parameter {param} moves it."),
    };
    scene.hint(&item, hint);
    if !item.clicked() {
        return;
    }
    if is_tied {
        return scene.edit(|draft| draft.untie(movable, macro_index));
    }
    let before = ties_of(scene, movable).len();
    scene.edit(|draft| draft.tie(movable, macro_index));
    if let Some((_, tie)) = ties_of(scene, movable).get(before) {
        let advice = match scene.session.draft().map(|draft| draft.room(movable)) {
            Some([below, _]) if tie.moves == Moves::Level && below < tie.amount => {
                "Keep it above 0: this level is at the lane's bottom."
            }
            _ => "Drag an end of the blue bar to set its reach.",
        };
        scene.tell(format!("Automate {param} in the host. {advice}"));
    }
}

/// What dragging a reach does, for the keyboard.
fn reach_items(ui: &mut Ui, scene: &mut Scene, movable: &Movable) {
    let ties = ties_of(scene, movable);
    if ties.is_empty() {
        return;
    }
    let subject = format!("reach in {}", movable.moves.id());
    in_row(ui, &format!("Its {subject}"), |ui| {
        for (label, verb, factor) in
            [("÷2", "Halve", 0.5), ("×2", "Double", 2.0), ("±", "Invert", -1.0)]
        {
            let name = format!("{verb} the {subject}");
            let item = ui.button(label).accessible_name(&name);
            scene.hint(&item, name + ".");
            if item.clicked() {
                scene.edit(|draft| {
                    ties.iter()
                        .for_each(|(index, tie)| draft.set_reach(*index, tie.amount * factor))
                });
            }
        }
    });
}

fn in_row(ui: &mut Ui, words: &str, items: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.add_space(ui.spacing().button_padding.x);
        ui.label(format!("{words} "));
        items(ui);
    });
}

/// The chosen lane's ties that move `movable`, with their indices.
fn ties_of(scene: &Scene, movable: &Movable) -> Vec<(usize, Tie)> {
    let ties = scene.session.envelope().into_iter().flat_map(|envelope| envelope.ties());
    ties.copied().enumerate().filter(|(_, tie)| movable.is_moved_by(tie)).collect()
}
