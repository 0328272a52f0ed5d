//! The inspector while no point is selected: the lane's rate, its stages or its ends.

use crate::canvas::{self, LaneField, Stage};
use crate::model::{PitchUnit, Played};
use crate::widgets::{Button, Field, Icon, Line, menu};

/// The lengths in the menu.
#[rustfmt::skip]
const NOTE_VALUES: [&str; 12] = [
    "4 bars", "2 bars", "1 bar", "1/2", "1/4", "1/8", "1/16", "1/32", "1/4t", "1/8t", "1/16t", "1/8d",
];

pub fn show(row: &mut Line, played: &Played) {
    use LaneField::*;
    let stages = Stage::of(row.scene, played);
    if played.duration() > 0.0 && !stages.contains(&Stage::Attack) {
        length(row, played);
    }
    let fields: &[(&str, LaneField)] = match played.pass() {
        Some(_) => &[("Depth", Depth), ("Fade in", Fade)],
        None if stages.is_empty() => &[("Start", Start), ("End", End)],
        None => &[],
    };
    for &(name, field) in fields {
        row.label(name);
        row.typed(field, 70.0);
    }
    for stage in stages {
        row.label(stage.name());
        row.typed(stage, 70.0);
    }
    if canvas::readout(row.scene).is_pitch() {
        pitch_unit(row);
    }
}

fn length(row: &mut Line, played: &Played) {
    let is_in_hertz = LaneField::is_in_hertz(row.scene, played);
    row.label(if played.pass().is_some() { "Rate" } else { "Length" });
    row.typed(LaneField::Length, 84.0);
    let sync = Button::new("Note values").icon(Icon::Down);
    let sync = row.button(sync, 20.0, "Lengths that follow the tempo.");
    if let Some(text) = menu::choose(&sync, NOTE_VALUES, None, str::to_owned) {
        LaneField::Length.apply(row.scene, text);
    }
    // They act on the number beside them, be it a length or in hertz.
    for (name, factor, amount) in [("÷2", 0.5, "Half"), ("×2", 2.0, "Twice")] {
        let hint = format!("{amount} as {}.", if is_in_hertz { "fast" } else { "long" });
        if row.button(Button::new(name), 28.0, &hint).clicked() {
            canvas::lengthen(row.scene, if is_in_hertz { 1.0 / factor } else { factor }, false);
        }
    }
}

fn pitch_unit(row: &mut Line) {
    let unit = row.scene.tools.pitch_unit;
    let button = Button::new("Pitch unit").choice(unit.name());
    let button =
        row.button(button, 70.0, "Shows pitches as intervals, or as notes or hertz for one key.");
    let picked = menu::choose(&button, PitchUnit::ALL, Some(unit), |unit| unit.name().to_owned());
    row.scene.tools.pitch_unit = picked.unwrap_or(unit);
    if !row.scene.tracks_keys() {
        row.label("on every key");
    } else if unit != PitchUnit::Interval {
        row.label("at");
        row.typed(LaneField::Key, 38.0);
    }
}
