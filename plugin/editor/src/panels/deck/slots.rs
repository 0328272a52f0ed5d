//! The page of the morph, and of the keys that play slots.

use stickpoint_sound::Param;

use super::row::{Row, control};
use crate::layout::Cut;
use crate::panels::strip;
use crate::widgets::{Button, field};

pub fn show(row: &mut Row) {
    let has_keys = row.scene.settings.is_on(Param::SlotKeys);
    row.knob(control(Param::Morph));
    row.knob(control(Param::MorphVelocity));

    let [above, mut below] = row.column(154.0);
    row.pair(above, [control(Param::Slot), control(Param::MorphSlot)]);
    let button = Button::new(strip::START_MORPH).show(row.ui, below.cut_bottom(field::FACE));
    row.scene.hint(&button, "Starts a morph: change the copy, and Morph moves between the two.");
    if button.clicked() {
        strip::start_morph(row.scene);
    }

    row.rest.cut_left(6.0);
    let [above, below] = row.column(138.0);
    let first = control(Param::SlotFirstKey).needs("Keys to select or play", has_keys);
    row.pair(above, [control(Param::SlotKeys), first]);
    row.field(below, control(Param::SlotChange));
}
