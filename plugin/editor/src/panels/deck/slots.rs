//! The page of the morph, and of the keys that play slots.

use egui::Align2;
use stickpoint_sound::{MORPH_SOURCES, Param, Product};

use super::row::{Row, control};
use crate::layout::Cut;
use crate::panels::strip;
use crate::theme;
use crate::widgets::{Button, field, paragraph};

const KNOB: f32 = 50.0;

pub fn show(row: &mut Row) {
    let has_keys = row.scene.settings.is_on(Param::SlotKeys);
    let has_morph = row.scene.settings[Param::Slot] != row.scene.settings[Param::MorphSlot];
    let [above, mut below] = row.column(146.0);
    row.pair(above, [control(Param::Slot), control(Param::MorphSlot)]);
    let button = Button::new(strip::START_MORPH).show(row.ui, below.cut_bottom(field::FACE));
    row.scene.hint(&button, "Starts a morph: change the copy, and Morph moves between the two.");
    if button.clicked() {
        strip::start_morph(row.scene);
    }

    for param in MORPH_SOURCES {
        row.wide_knob(KNOB, control(param).when(has_morph));
    }
    if !has_morph {
        let place = row.rest.cut_left(4.0 * KNOB * row.stretch);
        let advice = "A slot cannot morph to itself. Choose another morph slot.";
        paragraph(row.ui, place.shrink(8.0), Align2::LEFT_CENTER, advice, theme::LABEL);
    }

    let [above, mut below] = row.column(162.0);
    let first = control(Param::SlotFirstKey).when(has_keys);
    row.pair(above, [control(Param::SlotKeys), first]);
    if has_keys && row.scene.product == Product::Effect {
        row.field(below.cut_right(54.0), control(Param::SlotReturns));
        below.cut_right(4.0);
    }
    row.field(below, control(Param::SlotChange));
}
