//! A drag on the canvas. Each frame applies all of it afresh to the envelope that it began with.

use egui::{Align2, Painter, PointerButton, Pos2, Rect, Response, StrokeKind, Ui, Vec2, vec2};
use envelope_core::Segment;

use super::grid::{self, Grid};
use super::painting::{self, Painting};
use super::plot::Plot;
use super::reach::Reach;
use super::target::Target;
use crate::model::{Draft, Knot, Marker, Played, Selection, Side, Span, Tool, segment_through};
use crate::scene::Scene;
use crate::theme;

const FINE: f32 = 0.1;

/// A drag that strays by fewer pixels sideways is meant to be upright.
const UPRIGHT: f32 = 4.0;

/// A flatter segment is curved as if it were this many pixels high.
const LEAST_RISE: f32 = 60.0;

enum Action {
    /// The selection, by this point of it.
    Move(usize),
    Curve(usize),
    Mark(Marker),
    Stretch(Side),
    Reach(Reach),
    /// What is in the box, besides these.
    Select(Selection),
    Paint(Painting),
    Pan,
}

pub struct Drag {
    pub target: Target,
    action: Action,
    draft: Draft,
    played: Played,
    plot: Plot,
    press: Pos2,
    pointer: Pos2,
    /// How far the pointer has come, with fine moves scaled down.
    travel: Vec2,
}

impl Drag {
    pub fn start(
        response: &Response,
        scene: &mut Scene,
        plot: Plot,
        played: &Played,
        press: Pos2,
    ) -> Option<Self> {
        scene.session.finish(scene.shell);
        let target = Target::at(press, scene, plot, played);
        let modifiers = response.ctx.input(|input| input.modifiers);
        let selection = scene.session.selection().clone();
        let action = match target {
            _ if response.dragged_by(PointerButton::Middle) => Action::Pan,
            _ if !response.dragged_by(PointerButton::Primary) => return None,
            Target::Point(index) | Target::Handle(index) | Target::Curve(index) => {
                if !selection.contains(&index) {
                    scene.session.select([index]);
                }
                if target == Target::Point(index) {
                    Action::Move(index)
                } else {
                    Action::Curve(index)
                }
            }
            Target::Selection => Action::Move(selection.into_iter().find(|&index| index > 0)?),
            Target::Marker(marker) => Action::Mark(marker),
            Target::Edge(side) => Action::Stretch(side),
            Target::Reach(reach) => Action::Reach(reach),
            Target::Empty if modifiers.alt => Action::Pan,
            Target::Empty if scene.tools.tool != Tool::Pointer => {
                Action::Paint(Painting::start(scene, plot, played, press)?)
            }
            Target::Empty if modifiers.shift => Action::Select(selection),
            Target::Empty => Action::Select(Selection::new()),
        };
        let (draft, played) = (scene.session.draft()?, played.clone());
        Some(Self {
            target,
            action,
            draft,
            played,
            plot,
            press,
            pointer: press,
            travel: Vec2::ZERO,
        })
    }

    pub fn update(&mut self, ui: &Ui, scene: &mut Scene, pointer: Option<Pos2>) {
        let Some(pointer) = pointer.filter(|&pointer| pointer != self.pointer) else { return };
        let modifiers = ui.input(|input| input.modifiers);
        let moved = pointer - std::mem::replace(&mut self.pointer, pointer);
        self.travel += moved * if modifiers.shift { FINE } else { 1.0 };
        let is_free = modifiers.command || modifiers.shift;
        let pushes = scene.tools.pushes != modifiers.alt;
        let (plot, played, mut draft) = (self.plot, &self.played, self.draft.clone());
        let height = draft.height().union(plot.y);
        let grid = Grid::new(scene, plot, is_free);
        // Where something that was at (time, y) has been dragged to.
        let dragged = |time: f64, y: f64| {
            let share = self.travel / plot.rect.size();
            let time = time + f64::from(share.x) * plot.time.length();
            let (time, y) = grid.snap(time, y - f64::from(share.y) * plot.y.length());
            (time, height.clamp(y))
        };
        match &mut self.action {
            Action::Pan => return Plot::new(plot.area, scene.view).pan(scene.view, moved),
            Action::Select(kept) => {
                let frame = Rect::from_two_pos(self.press, pointer);
                let knots = played.knots.iter().enumerate();
                let inside = knots.filter(|(_, knot)| frame.contains(plot.knot(knot)));
                return scene.session.select(inside.map(|(at, _)| at).chain(kept.iter().copied()));
            }
            Action::Move(index) => {
                let Some(knot) = played.knots.get(*index) else { return };
                let (time, y) = dragged(knot.time, knot.y);
                // A point that lies between the grid's lines can be dragged straight up or down.
                let is_upright = grid.has_lines() && self.travel.x.abs() < UPRIGHT;
                let time = if is_upright { knot.time } else { time };
                draft.shift(played.distance(*index, time), pushes);
                draft.map_y(|old| height.clamp(y + (old - knot.y)));
            }
            Action::Curve(index) => {
                let Some(segment) = curved(plot, played, *index, self.travel.y) else { return };
                draft.map_segments(|_| segment);
            }
            Action::Mark(marker) => {
                let grabbed = self.target.point(played).and_then(|index| played.knots.get(index));
                let x = grabbed.map_or(pointer.x, |knot| plot.x(knot.time) + self.travel.x);
                draft.mark(*marker, nearest_allowed(played, *marker, plot.time(x)));
            }
            Action::Stretch(side) => {
                let (x, y) = draft.bounds();
                let to = match side {
                    Side::Left => played.x(dragged(played.time(x.from), 0.0).0),
                    Side::Right => played.x(dragged(played.time(x.to), 0.0).0),
                    Side::Top => dragged(0.0, y.to).1,
                    Side::Bottom => dragged(0.0, y.from).1,
                };
                draft.stretch(*side, to, pushes);
            }
            Action::Reach(reach) => {
                let Some((time, y)) = reach.place(played) else { return };
                let Some(amount) = reach.amount(played, dragged(time, y)) else { return };
                draft.set_reach(reach.tie, amount);
            }
            Action::Paint(painting) => {
                painting.move_to(plot, pointer);
                painting.apply(&mut draft, scene, plot, played, is_free);
            }
        }
        scene.session.preview(&draft);
    }

    /// Ends the gesture, as one step.
    pub fn finish(&self, scene: &mut Scene) {
        match self.action {
            Action::Paint(_) => painting::finish(scene, &self.played),
            _ => scene.session.finish(scene.shell),
        }
    }

    /// The selection's rubber band, or the time and value of a moved point or reach.
    pub fn paint(&self, painter: &Painter, scene: &Scene, plot: Plot, played: &Played) {
        let place = match self.action {
            Action::Select(_) => {
                let frame = Rect::from_two_pos(self.press, self.pointer);
                let outline = (1.0, theme::veil(0.4));
                painter.rect(frame, 2.0, theme::veil(0.05), outline, StrokeKind::Inside);
                None
            }
            Action::Move(index) => played.knots.get(index).map(|knot| (knot.time, knot.y)),
            Action::Reach(reach) => reach.place(played),
            _ => None,
        };
        let Some((time, y)) = place else { return };
        let words =
            format!("{}   {}", scene.time_base().format(time, 4), grid::readout(scene).format(y));
        let label = painter.layout_no_wrap(words, theme::BODY, theme::TEXT);
        let size = label.size() + vec2(14.0, 8.0);
        let above =
            Align2::CENTER_BOTTOM.anchor_size(plot.position(time, y) - vec2(0.0, 14.0), size);
        let place = Rect::from_min_size(above.min.clamp(plot.area.min, plot.area.max - size), size);
        painter.rect_filled(place, theme::RADIUS, theme::RAISED);
        painter.galley(place.min + vec2(7.0, 4.0), label, theme::TEXT);
    }
}

/// The segment, as drawn, whose handle lies `by` pixels below where it was.
pub fn curved(plot: Plot, played: &Played, index: usize, by: f32) -> Option<Segment> {
    let (from, to) = played.segment(index)?;
    let rise = plot.row(to.y) - plot.row(from.arrival);
    let change = by / rise.abs().max(LEAST_RISE).copysign(rise);
    let round = |amount: f64| (amount * 1e3).round() / 1e3 + 0.0;
    let progress = to.segment.progress(Knot::handle(to.segment)) + f64::from(change);
    Some(match segment_through(to.segment, Span::UNIT.clamp(progress)) {
        Segment::Smoothing(smoothing) => Segment::Smoothing(round(smoothing / played.smoothing)),
        Segment::Bend(bend) => Segment::Bend(round(bend)),
    })
}

/// The markers stop short of each other.
fn nearest_allowed(played: &Played, marker: Marker, time: f64) -> Option<usize> {
    let is_allowed = |index: usize| match marker {
        Marker::Stick => Some(index) > played.loop_point,
        Marker::Loop => Some(index) < played.stick,
    };
    let knots = played.knots.iter().enumerate().filter(|(index, _)| is_allowed(*index));
    let distance = |knot: &Knot| (knot.time - time).abs();
    knots.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1))).map(|(index, _)| index)
}
