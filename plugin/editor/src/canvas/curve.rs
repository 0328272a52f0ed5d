//! The curves as they are played, and the voices on them.

use egui::{Color32, Painter, Pos2, Shape, Stroke, pos2};
use stickpoint_engine::Playhead;
use stickpoint_sound::Lane;

use super::line::Line;
use super::plot::Plot;
use crate::model::{Knot, Played, Span, value_at};
use crate::scene::Scene;
use crate::theme;

/// Pixels between the samples of a segment.
const SAMPLE_SPACING: f32 = 2.0;

/// The chosen lane.
pub fn paint(painter: &Painter, color: Color32, plot: Plot, played: &Played) {
    let line = trace(plot, &played.knots);

    let rest = plot.row(value_at(&played.knots, f64::INFINITY));
    let ringing = played.tail().map(|tail| trace(plot, &tail)).unwrap_or_default();
    if let Some(&end) =
        ringing.points().last().or(line.points().last()).filter(|end| end.x < plot.area.right())
    {
        let tail = vec![end, pos2(end.x, rest), pos2(plot.area.right(), rest)];
        painter.line(tail, Stroke::new(1.5, color.gamma_multiply(0.35)));
    }
    ringing.paint(painter, Stroke::new(1.5, color.gamma_multiply(0.7)), Some(plot.rect.y_range()));
    if !played.loop_jumps
        && let Some(repeat) = played.repeat()
    {
        later_passes(painter, color, plot, played, &repeat);
    }

    let width = if is_crowded(plot, played) { 1.0 } else { 2.0 };
    line.paint(painter, Stroke::new(width, color), Some(plot.rect.y_range()));
}

pub fn other_lanes(painter: &Painter, scene: &Scene, plot: Plot) {
    for lane in Lane::ALL.into_iter().filter(|&lane| lane != scene.session.lane()) {
        if let Some(played) = scene.played_on(lane) {
            // Each lane has its own units, so each fills the height in its own way.
            let y = Span::UNIT.union(played.height());
            let line = trace(Plot { y, ..plot }, &played.knots);
            // A scribble would only veil the canvas.
            if !line.is_scribble() {
                let color = theme::lane_color(lane).gamma_multiply(0.42);
                line.paint(painter, Stroke::new(1.0, color), None);
            }
        }
    }
}

pub fn playheads(painter: &Painter, scene: &Scene, plot: Plot, played: &Played) {
    let (slot, ends) = (scene.session.slot(), scene.morph_ends());
    let is_here = |playhead: &Playhead| {
        playhead.slot == slot || ends.is_some_and(|ends| ends[0] == playhead.slot)
    };
    for playhead in scene.monitor.playheads(scene.session.lane()).filter(is_here) {
        let at = plot.position(played.time(playhead.x.into()), playhead.y.into());
        painter.vline(at.x, plot.rect.y_range(), (1.0, theme::veil(0.22)));
        painter.circle_filled(at, 8.0, theme::veil(0.14));
        painter.circle_filled(at, 3.5, Color32::WHITE);
    }
}

pub fn is_crowded(plot: Plot, played: &Played) -> bool {
    plot.visible(&played.knots).1.len() as f32 > plot.rect.width() / 4.0
}

/// Dashes the loop's later passes for as long as they differ from the first.
fn later_passes(painter: &Painter, color: Color32, plot: Plot, played: &Played, repeat: &[Knot]) {
    let first = played.knots.iter().skip(played.loop_point.unwrap_or(0));
    let differs = |(a, b): &(&Knot, &Knot)| (plot.row(a.arrival) - plot.row(b.arrival)).abs() > 3.0;
    let count = first.zip(repeat).take_while(differs).count();
    let line = trace(plot, repeat.get(..=count).unwrap_or(repeat));
    let line: Vec<Pos2> = line.points().iter().map(|&at| plot.area.expand(4.0).clamp(at)).collect();
    painter.extend(Shape::dashed_line(
        &line,
        Stroke::new(1.0, color.gamma_multiply(0.7)),
        4.0,
        4.0,
    ));
}

/// The visible part of the curve through `knots`.
pub fn trace(plot: Plot, knots: &[Knot]) -> Line {
    let (_, knots) = plot.visible(knots);
    let shown = Span { from: plot.time(plot.area.left()), to: plot.time(plot.area.right()) };
    let mut line = Line::default();
    if let Some(first) = knots.first().filter(|first| first.time >= shown.from) {
        line.push(plot.position(first.time, first.arrival));
    }
    for [from, to] in knots.array_windows() {
        let whole = Span { from: from.time, to: to.time };
        let part = Span { from: shown.clamp(from.time), to: shown.clamp(to.time) };
        let steps = ((plot.x(part.to) - plot.x(part.from)) / SAMPLE_SPACING).ceil() as u16;
        if steps > 1 {
            for step in 0..steps {
                let time = part.at(f64::from(step) / f64::from(steps));
                // Just after the start, so that a step is upright.
                line.push(plot.position(time, to.value(from, whole.share(time).max(1e-9))));
            }
        }
        let end = if part.to < to.time { to.value(from, whole.share(part.to)) } else { to.arrival };
        line.push(plot.position(part.to, end));
    }
    line
}
