//! The inspector while points are selected.

use super::row::Row;
use crate::canvas::{Command, PointField, selected};
use crate::model::Marker;
use crate::theme;
use crate::widgets::{Button, menu};

pub fn one(row: &mut Row, index: usize) {
    use PointField::*;
    let order: &[PointField] = if index == 0 { &[Value, Y] } else { &[Time, Value, Y, Curve] };
    row.label("Time");
    match index {
        0 => row.fixed(Time, 92.0, "Time starts at the first point."),
        _ => row.typed(Time, 92.0, order),
    }
    row.label(row.scene.session.lane().spec().quantity);
    row.typed(Value, 74.0, order);
    row.label("y");
    row.typed(Y, 58.0, order);
    if index > 0 {
        segment(row);
    }
    button(row, Command::Mark(Marker::Stick), "Stick", 46.0);
    button(row, Command::Mark(Marker::Loop), "Loop", 46.0);
}

pub fn several(row: &mut Row) {
    segment(row);
    for command in [Command::Duplicate, Command::Reverse, Command::Flip, Command::Delete] {
        button(row, command, command.name(), 72.0);
    }
}

fn segment(row: &mut Row) {
    let Some((_, point)) = selected(row.scene) else { return };
    let kind = Command::for_segment(point.segment);
    let hint = format!("How the envelope gets here. {}", kind.hint());
    let button = row.button(Button::new("Segment").label(kind.name()).with_menu(), 90.0, &hint);
    menu::below(&button, |ui| Command::menu(ui, row.scene, &[&Command::SEGMENTS]));
    row.typed(PointField::Curve, 52.0, &[]);
}

fn button(row: &mut Row, command: Command, name: &str, width: f32) {
    let button = Button::new(name).enabled(command.is_enabled(row.scene));
    let button = button.lit(command.is_in_force(row.scene), theme::ACCENT);
    if row.button(button, width, command.hint()).clicked() {
        command.run(row.scene);
    }
}
