//! The inspector while no point is selected: the lane's length, and what its loop or its ends do.

use crate::canvas::{self, LaneField, Measure};
use crate::model::{PitchUnit, Played};
use crate::widgets::{Button, Field, Icon, Line, menu};

/// The lengths in the menu.
#[rustfmt::skip]
const NOTE_VALUES: [&str; 12] = [
    "4 bars", "2 bars", "1 bar", "1/2", "1/4", "1/8", "1/16", "1/32", "1/4t", "1/8t", "1/16t", "1/8d",
];

pub fn show(row: &mut Line, played: &Played) {
    use LaneField::*;
    let (fields, names): (&[LaneField], &[&str]) = match (played.pass(), played.stick) {
        (Some(_), _) => (&[Length, Depth, Fade], &["Depth", "Fade in"]),
        (None, None) => (&[Length, Start, End], &["Start", "End"]),
        (None, Some(_)) => (&[Length], &[]),
    };
    if played.duration() > 0.0 {
        length(row, played);
    }
    for (&field, name) in fields.iter().skip(1).zip(names) {
        row.label(name);
        row.typed(field, 74.0);
    }
    if names.is_empty() {
        for (name, time) in
            [("Attack", played.held()), ("Release", played.duration() - played.held())]
        {
            row.label(name);
            row.label(&row.scene.time_base().format(time, 3));
        }
    }
    if canvas::readout(row.scene).is_pitch() {
        pitch_unit(row);
    }
}

fn length(row: &mut Line, played: &Played) {
    let is_rate = LaneField::is_rate(row.scene, played);
    row.label(match played.pass() {
        _ if is_rate => "Rate",
        Some(_) => "Loop",
        None => "Length",
    });
    row.typed(LaneField::Length, 84.0);
    let sync = Button::new("Note values").icon(Icon::Down);
    let sync = row.button(sync, 20.0, "Lengths that follow the tempo.");
    if let Some(text) = menu::choose(&sync, NOTE_VALUES, None, str::to_owned) {
        LaneField::Length.apply(row.scene, text);
    }
    // They act on the number beside them, be it a length or a rate.
    for (name, factor, amount) in [("÷2", 0.5, "Half"), ("×2", 2.0, "Twice")] {
        let hint = format!("{amount} as {}.", if is_rate { "fast" } else { "long" });
        if row.button(Button::new(name), 28.0, &hint).clicked() {
            canvas::lengthen(
                row.scene,
                if is_rate { 1.0 / factor } else { factor },
                Measure::Relative,
            );
        }
    }
}

fn pitch_unit(row: &mut Line) {
    let unit = row.scene.tools.pitch_unit;
    let button = Button::new("Pitch unit").label(unit.name()).with_menu();
    let button =
        row.button(button, 70.0, "Shows pitches as intervals, or as notes or hertz for one key.");
    let picked = menu::choose(&button, PitchUnit::ALL, Some(unit), |unit| unit.name().to_owned());
    row.scene.tools.pitch_unit = picked.unwrap_or(unit);
    row.label("at");
    row.typed(LaneField::Key, 38.0);
}
