//! The inspector while points are selected.

use crate::canvas::{Command, PointField, selected};
use crate::model::Marker;
use crate::theme;
use crate::widgets::{Button, Line, menu};

pub fn one(row: &mut Line, index: usize) {
    // Time starts at the first point.
    if index > 0 {
        row.label("Time");
        row.typed(PointField::Time, 92.0);
    }
    row.label(row.scene.session.lane().spec().quantity);
    row.typed(PointField::Value, 74.0);
    if index > 0 {
        segment(row);
    }
    button(row, Command::Mark(Marker::Stick), "Stick", 46.0);
    button(row, Command::Mark(Marker::Loop), "Loop", 46.0);
}

pub fn several(row: &mut Line) {
    segment(row);
    for command in [Command::Duplicate, Command::Reverse, Command::Flip, Command::Delete] {
        button(row, command, command.name(), 72.0);
    }
}

fn segment(row: &mut Line) {
    let Some((_, point)) = selected(row.scene) else { return };
    let kind = Command::for_segment(point.segment);
    let hint = format!("How the envelope gets here. {}", kind.hint());
    let button = row.button(Button::new("Segment").choice(kind.name()), 90.0, &hint);
    menu::below(&button, |ui| Command::menu(ui, row.scene, &[&Command::SEGMENTS]));
    row.typed(PointField::Curve, 52.0);
}

fn button(row: &mut Line, command: Command, name: &str, width: f32) {
    let button = Button::new(name).enabled(command.is_enabled(row.scene));
    let button = button.lit(command.is_in_force(row.scene), theme::ACCENT);
    if row.button(button, width, command.hint()).clicked() {
        command.run(row.scene);
    }
}
