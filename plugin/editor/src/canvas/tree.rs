//! The points in the accessibility tree. They are built only while it is in use.

use egui::accesskit::ActionData;
use egui::{Rect, Response, Role, Ui, Vec2};

use super::fields::PointField;
use super::plot::Plot;
use super::{curve, grid};
use crate::model::{Played, Span, ValueSnap};
use crate::scene::Scene;
use crate::widgets::Field;
use crate::widgets::access::{self, Items, Number};

pub fn show(ui: &Ui, scene: &mut Scene, canvas: &Response, plot: Plot, played: &Played) {
    let Some(mut items) = Items::of(canvas) else { return };
    let (is_crowded, last) =
        (curve::is_crowded(plot, played), scene.session.selection().last().copied());
    let height = played.knots.iter().fold(Span::UNIT, |span, knot| span.including(knot.y));
    // Of thousands, only those that are one step from the selected point.
    let is_listed = |index: usize| !is_crowded || index.abs_diff(last.unwrap_or(0)) <= 1;
    for (index, knot) in played.knots.iter().enumerate().filter(|(index, _)| is_listed(*index)) {
        let id = canvas.id.with(("point", index));
        let rect = Rect::from_center_size(plot.knot(knot), Vec2::splat(8.0));
        items.add(id, Role::Slider, words(scene, played, index), Some(rect));
        let number = Number { value: knot.y, range: height.from..=height.to };
        ui.accesskit_node_builder(id, |node| number.write(node));

        let is_selected = scene.session.selection().contains(&index);
        let is_chosen = items.offer(id, is_selected, last == Some(index));
        let (steps, requested) = (access::requested_steps(ui, id), access::requested(ui, id));
        if !is_chosen && steps == 0.0 && requested.is_none() {
            continue;
        }
        scene.session.select([index]);
        canvas.request_focus();
        ui.request_repaint();
        let y = match requested {
            Some(ActionData::Value(text)) => {
                PointField::Value.take(scene, &text);
                continue;
            }
            Some(ActionData::NumericValue(y)) => y,
            _ if steps != 0.0 => ValueSnap::Fine.apply(scene.scale(), knot.y, steps),
            _ => continue,
        };
        scene.edit(|draft| draft.set_y(index, draft.height().clamp(y)));
    }
    items.finish();
}

/// Such as "Point 3 of 5" and "120 ms, -6 dB, stick point".
fn words(scene: &Scene, played: &Played, index: usize) -> [String; 2] {
    let knot = played.knots[index];
    // Not every voice knows the typographic minus.
    let level = grid::readout(scene).format(knot.y).replace('−', "-");
    let mut value = format!("{}, {level}", scene.time_base().format(knot.time, 4));
    for (marked, name) in [(played.loop_point, ", loop point"), (played.stick, ", stick point")] {
        if marked == Some(index) {
            value += name;
        }
    }
    [format!("Point {} of {}", index + 1, played.knots.len()), value]
}
