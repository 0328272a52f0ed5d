//! What lies under the pointer.

use egui::{CursorIcon, Pos2};
use envelope_core::Segment;

use super::command::COMMAND_KEY;
use super::places;
use super::plot::Plot;
use super::reach::Reach;
use crate::model::{Marker, Played, Side, Tool, value_at};
use crate::scene::Scene;

/// How near the pointer must come, in pixels.
const REACH: f32 = 9.0;

/// A segment goes by the index of the point that it leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Point(usize),
    Handle(usize),
    Curve(usize),
    Marker(Marker),
    Edge(Side),
    Reach(Reach),
    /// Inside the box around several selected points.
    Selection,
    Empty,
}

impl Target {
    pub fn at(pointer: Pos2, scene: &Scene, plot: Plot, played: &Played) -> Self {
        let flag = places::flags(plot, played).find(|(_, rect, _)| rect.contains(pointer));
        if let Some((marker, ..)) = flag {
            return Self::Marker(marker);
        }
        if scene.tools.tool != Tool::Pointer {
            return Self::Empty;
        }
        let (start, knots) = plot.visible(&played.knots);
        let indices = start..start + knots.len();
        let points =
            indices.clone().zip(knots).map(|(at, knot)| (Self::Point(at), plot.knot(knot)));
        let handles =
            indices.filter_map(|at| Some((Self::Handle(at), places::handle(plot, played, at)?)));
        let frame = places::selection_box(scene.session.selection(), plot, played);
        let edges =
            frame.into_iter().flat_map(|frame| places::grips(scene.session.selection(), frame));
        let edges = edges.map(|(side, at)| (Self::Edge(side), at));
        let reaches =
            Reach::all(played).filter_map(|it| Some((Self::Reach(it), it.position(plot, played)?)));
        nearest(pointer, points.chain(edges))
            .or_else(|| nearest(pointer, handles.chain(reaches)))
            .or_else(|| frame.filter(|frame| frame.contains(pointer)).map(|_| Self::Selection))
            .or_else(|| on_curve(pointer, plot, played))
            .unwrap_or(Self::Empty)
    }

    /// The point that a click here selects.
    pub fn point(self, played: &Played) -> Option<usize> {
        match self {
            Self::Point(index) | Self::Handle(index) | Self::Curve(index) => Some(index),
            Self::Marker(Marker::Stick) => played.stick,
            Self::Marker(Marker::Loop) => played.loop_point,
            Self::Reach(reach) => played.ties.get(reach.tie).map(|tie| tie.last),
            Self::Edge(_) | Self::Selection | Self::Empty => None,
        }
    }

    pub fn cursor(self, tool: Tool) -> CursorIcon {
        match self {
            Self::Point(_) | Self::Reach(_) | Self::Selection => CursorIcon::Move,
            Self::Marker(_) | Self::Edge(Side::Left | Side::Right) => CursorIcon::ResizeHorizontal,
            Self::Handle(_) | Self::Curve(_) | Self::Edge(_) => CursorIcon::ResizeVertical,
            Self::Empty if tool != Tool::Pointer => CursorIcon::Crosshair,
            Self::Empty => CursorIcon::Default,
        }
    }

    pub fn hint(self, played: &Played, tool: Tool) -> String {
        let segment = self.point(played).and_then(|index| played.knots.get(index));
        let is_bend = segment.is_some_and(|knot| matches!(knot.segment, Segment::Bend(_)));
        let curving = if is_bend { "bend" } else { "smoothing" };
        let modifiers = format!("Shift: fine. {COMMAND_KEY}: no snap.");
        match self {
            Self::Point(_) => format!(
                "Drag to move. {modifiers} Alt: push later points. Double-click to remove. Right-click for more."
            ),
            Self::Handle(_) => format!("Drag to set the {curving}. Double-click to reset it."),
            Self::Curve(_) => format!("Drag to set the {curving}. Double-click to add a point."),
            Self::Marker(Marker::Stick) => {
                "The envelope waits here until the note ends. Drag to another point. Double-click to remove."
                    .into()
            }
            Self::Marker(Marker::Loop) => {
                "The envelope repeats from here to the stick point. Drag to another point. Double-click to remove."
                    .into()
            }
            Self::Reach(reach) => format!(
                "The macro at {} moves the point to here. Drag to set that. Double-click to remove the tie.",
                if reach.is_at_one { "1" } else { "−1" }
            ),
            Self::Edge(_) => format!("Drag to stretch the selection. {modifiers}"),
            Self::Selection => format!("Drag to move the selection. {modifiers}"),
            Self::Empty if tool == Tool::Pencil => "Drag to draw. The stroke becomes a few points.".into(),
            Self::Empty if tool == Tool::Brush => "Click or drag to paint cells at the pointer's height. The time snap sets their width.".into(),
            Self::Empty => {
                "Double-click to add a point. Drag to select. Wheel: zoom. Alt-drag: pan. Right-click for more."
                    .into()
            }
        }
    }
}

/// Of two in the same place the later wins: the first point cannot move in time.
fn nearest(pointer: Pos2, candidates: impl Iterator<Item = (Target, Pos2)>) -> Option<Target> {
    let within = candidates.map(|(target, at)| (target, at.distance(pointer)));
    let best = within.filter(|(_, distance)| *distance <= REACH).max_by(|a, b| b.1.total_cmp(&a.1));
    best.map(|(target, _)| target)
}

fn on_curve(pointer: Pos2, plot: Plot, played: &Played) -> Option<Target> {
    let index = played.knots.partition_point(|knot| knot.time < plot.time(pointer.x));
    played.segment(index)?;
    let [left, right] =
        [-3.0, 3.0].map(|by| plot.row(value_at(&played.knots, plot.time(pointer.x + by))));
    let rows = left.min(right) - 5.0..=left.max(right) + 5.0;
    rows.contains(&pointer.y).then_some(Target::Curve(index))
}
