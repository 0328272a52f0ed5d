//! The strip below the canvas: the selected points or else the lane, in numbers that can be typed.

mod lane;
mod points;

use egui::{Rect, Ui};

use crate::layout::band;
use crate::scene::Scene;
use crate::widgets::Line;

pub const WIDTH: f32 = 704.0;

pub fn show(ui: &mut Ui, scene: &mut Scene, rect: Rect) {
    let Some(played) = scene.played() else { return };
    let selection = scene.session.selection();
    let (count, last) = (selection.len(), selection.last().copied());
    let mut row = Line::new(ui, scene, band(rect, 24.0).with_min_x(rect.left() + 6.0));
    row.title(&match (count, last) {
        (1, Some(index)) => format!("Point {}", index + 1),
        (0, _) if played.knots.len() == 1 => "1 point".to_owned(),
        (0, _) => format!("{} points", played.knots.len()),
        _ => format!("{count} points"),
    });
    match last {
        None => lane::show(&mut row, &played),
        Some(index) if count == 1 => points::one(&mut row, index),
        Some(_) => points::several(&mut row),
    }
}
