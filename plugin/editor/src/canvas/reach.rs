//! How far macros can move tied points, and the curve that they make of the lane now.

use egui::{Align2, Color32, Painter, Pos2, Stroke, Vec2, pos2, vec2};
use envelope_core::{Morph, Moves, Tie};

use super::curve;
use super::plot::Plot;
use crate::model::Played;
use crate::scene::Scene;
use crate::theme;

/// One end of a tie's reach: where its last point is with the macro at 1, or else at -1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reach {
    /// The index among the lane's ties.
    pub tie: usize,
    pub is_at_one: bool,
}

impl Reach {
    pub fn all(played: &Played) -> impl Iterator<Item = Self> + use<> {
        (0..played.ties.len())
            .flat_map(|tie| [false, true].map(|is_at_one| Self { tie, is_at_one }))
    }

    /// Its time and its `y`.
    pub fn place(self, played: &Played) -> Option<(f64, f64)> {
        let (tie, start, (time, y)) = self.ends(played)?;
        let amount = tie.amount * self.sign();
        Some(match tie.moves {
            Moves::Time => (start + (time - start) * amount.exp2(), y),
            Moves::Level => (time, y + amount),
        })
    }

    pub fn position(self, plot: Plot, played: &Played) -> Option<Pos2> {
        self.place(played).map(|(time, y)| plot.position(time, y))
    }

    /// The tie's amount that puts it at `time` or at `y`.
    pub fn amount(self, played: &Played, (time, y): (f64, f64)) -> Option<f64> {
        let (tie, start, drawn) = self.ends(played)?;
        let amount = match tie.moves {
            // Dragged past the start, the segments have next to no length.
            Moves::Time => ((time - start) / (drawn.0 - start)).max(1.0 / 64.0).log2(),
            Moves::Level => y - drawn.1,
        };
        Some(amount * self.sign())
    }

    /// The tie, the time at which its first segment starts, and the time and `y` of its last point.
    fn ends(self, played: &Played) -> Option<(Tie, f64, (f64, f64))> {
        let tie = *played.ties.get(self.tie)?;
        let [start, last] = [tie.first.saturating_sub(1), tie.last].map(|at| played.knots.get(at));
        Some((tie, start?.time, (last?.time, last?.y)))
    }

    fn sign(self) -> f64 {
        if self.is_at_one { 1.0 } else { -1.0 }
    }
}

/// A bar through each tie's last point. The end for a macro at 1 has the macro's number.
pub fn paint(painter: &Painter, plot: Plot, played: &Played, hot: Option<Reach>) {
    for reach in Reach::all(played) {
        let Some(((tie, _, drawn), end)) = reach.ends(played).zip(reach.position(plot, played))
        else {
            continue;
        };
        // Not `clamp`: in a window that a host has forced too small, the rectangle is inside out.
        let [point, shown] = [plot.position(drawn.0, drawn.1), end].map(|at| {
            at.max(plot.area.min - Vec2::splat(9.0)).min(plot.area.max + Vec2::splat(9.0))
        });
        let ink = if hot == Some(reach) { Color32::WHITE } else { theme::ACCENT };
        painter.line_segment([point, shown], (4.0, ink.gamma_multiply(0.35)));
        let cap = if tie.moves == Moves::Time { vec2(0.0, 5.0) } else { vec2(5.0, 0.0) };
        painter.line_segment([shown - cap, shown + cap], (2.5, ink));
        if reach.is_at_one && plot.area.contains(point) {
            let inner = plot.area.shrink2(vec2(12.0, 16.0));
            let beside =
                shown + if tie.moves == Moves::Time { vec2(0.0, -13.0) } else { vec2(17.0, 0.0) };
            let (at, name) =
                (beside.max(inner.min).min(inner.max), format!("M{}", tie.macro_index + 1));
            let name = painter.layout_no_wrap(name, theme::bold(9.5), ink);
            let place = Align2::CENTER_CENTER.anchor_size(at, name.size());
            // The curve may run behind it.
            painter.rect_filled(place.expand2(vec2(2.0, 0.0)), 3.0, theme::WELL);
            painter.galley(place.min, name, ink);
        }
    }
}

/// The chosen lane as the macros play it, if they have moved it.
pub fn moved(scene: &Scene) -> Option<Played> {
    let (drawn, macros) = (scene.session.envelope()?, scene.settings.macros());
    drawn.ties().iter().find(|tie| macros[tie.macro_index] != 0.0)?;
    let moved = Morph::from(drawn).with_macros(&macros).to_envelope().ok()?;
    Some(Played::new(&moved, scene.session.lane(), &scene.settings))
}

pub fn paint_moved(painter: &Painter, plot: Plot, moved: &Played) {
    let opacity = if curve::is_crowded(plot, moved) { 0.3 } else { 1.0 };
    let stroke = Stroke::new(1.5, Color32::WHITE.gamma_multiply(opacity));
    curve::trace(plot, &moved.knots).paint(painter, stroke, None);
    let legend = pos2(plot.rect.right(), plot.rect.bottom() - 30.0);
    painter.text(legend, Align2::RIGHT_CENTER, "With macros", theme::SMALL, Color32::WHITE);
}
