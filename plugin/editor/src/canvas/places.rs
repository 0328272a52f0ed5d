//! Where the things that can be grabbed lie. Painting and pointing both go by it.

use egui::{Pos2, Rect, pos2, vec2};

use super::plot::Plot;
use crate::model::{Knot, Marker, Played, Selection, Side};

/// A narrower segment has no room for a handle.
const LEAST_HANDLE_WIDTH: f32 = 28.0;
const BOX_MARGIN: f32 = 9.0;
const FLAG_WIDTH: f32 = 42.0;
const FLAG_HEIGHT: f32 = 17.0;
const FLAG_TOP: f32 = 8.0;

/// The handle of the segment that leads to `index`, if it has room and anything to curve.
pub fn handle(plot: Plot, played: &Played, index: usize) -> Option<Pos2> {
    let (from, to) = played.segment(index)?;
    let size = plot.knot(to) - plot.position(from.time, from.arrival);
    (size.x >= LEAST_HANDLE_WIDTH && size.y.abs() >= 4.0).then(|| {
        let fraction = Knot::handle(to.segment);
        plot.position(from.time + (to.time - from.time) * fraction, to.value(from, fraction))
    })
}

pub fn selection_box(selection: &Selection, plot: Plot, played: &Played) -> Option<Rect> {
    let knots = selection.iter().filter_map(|&index| played.knots.get(index));
    let bounds = knots.fold(Rect::NOTHING, |rect, knot| rect | Rect::from_pos(plot.knot(knot)));
    (selection.len() > 1).then(|| bounds.expand(BOX_MARGIN))
}

/// The edges of the selection's box that can be dragged.
pub fn grips(selection: &Selection, frame: Rect) -> impl Iterator<Item = (Side, Pos2)> + use<> {
    let has_height = frame.height() > 2.0 * BOX_MARGIN + 1.0;
    [
        (!selection.contains(&0)).then_some((Side::Left, frame.left_center())),
        Some((Side::Right, frame.right_center())),
        has_height.then_some((Side::Top, frame.center_top())),
        has_height.then_some((Side::Bottom, frame.center_bottom())),
    ]
    .into_iter()
    .flatten()
}

/// A place in the row of the flags.
pub fn in_flag_row(plot: Plot, left: f32, width: f32) -> Rect {
    Rect::from_min_size(pos2(left, plot.area.top() + FLAG_TOP), vec2(width, FLAG_HEIGHT))
}

/// Each marker's flag, and the x of its pole. Flags fly to the right, unless there is no room.
pub fn flags(plot: Plot, played: &Played) -> impl Iterator<Item = (Marker, Rect, f32)> {
    let pole = |index: Option<usize>| Some(plot.x(played.knots.get(index?)?.time));
    let (stick, loop_start) = (pole(played.stick), pole(played.loop_point));
    let flag = move |marker: Marker, (pole, left): (f32, f32)| {
        (marker, in_flag_row(plot, left - 0.5, FLAG_WIDTH), pole)
    };
    let width = FLAG_WIDTH + 2.0;
    let loop_left = loop_start.map(|pole| match stick {
        Some(stick) if stick - pole < width => (stick - width).max(plot.x(0.0)),
        _ => pole,
    });
    let stick_left = stick.map(|pole| loop_left.map_or(pole, |left| pole.max(left + width)));
    let loop_flag = loop_start.zip(loop_left).map(|places| flag(Marker::Loop, places));
    let stick_flag = stick.zip(stick_left).map(|places| flag(Marker::Stick, places));
    loop_flag.into_iter().chain(stick_flag)
}
