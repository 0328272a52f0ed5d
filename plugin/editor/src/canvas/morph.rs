//! The other end of a morph, and the curve between the ends that really plays.

use egui::{Align2, Color32, Painter, Stroke, pos2};
use envelope_core::Morph;
use stickpoint_sound::{Lane, Param, SlotId};

use super::curve;
use super::line::Line;
use super::plot::Plot;
use crate::model::{Levels, Performance, Played, Span, number};
use crate::scene::Scene;
use crate::theme;

/// The chosen lane while its slot is one end of a morph.
pub struct Morphing {
    other_slot: SlotId,
    other: Option<Played>,
    /// The `morph` in force.
    amount: f64,
    /// How far that is from the edited end.
    distance: f64,
    /// Only where the lanes are alike; others are crossfaded.
    pub between: Option<Played>,
}

impl Morphing {
    pub fn new(scene: &Scene) -> Option<Self> {
        let (ends, lane) = (scene.morph_ends()?, scene.session.lane());
        // Velocity and modulation add to the parameter, so a note that sounds knows better.
        let is_sounding = scene.monitor.playheads(lane).next().is_some();
        let playing = scene.monitor.playing().filter(|(slot, _)| is_sounding && *slot == ends[0]);
        let amount = playing.map_or(scene.settings[Param::Morph], |(_, amount)| amount.into());
        let is_first = scene.session.slot() == ends[0];
        let (other_slot, distance) =
            if is_first { (ends[1], amount) } else { (ends[0], 1.0 - amount) };
        let drawing = |slot: SlotId| scene.session.document()[slot][lane].as_ref();
        let played = |envelope| Played::new(envelope, lane, &scene.settings);
        let morph =
            drawing(ends[0]).zip(drawing(ends[1])).and_then(|(a, b)| Morph::new(a, b, amount));
        let between = morph.and_then(|morph| morph.to_envelope().ok());
        Some(Self {
            other_slot,
            other: drawing(other_slot).map(played),
            amount,
            distance,
            between: between.as_ref().map(played),
        })
    }

    pub fn other(&self) -> Option<&Played> {
        self.other.as_ref()
    }

    pub fn paint(&self, painter: &Painter, scene: &Scene, plot: Plot, played: &Played) {
        let mut legend = pos2(plot.rect.right(), plot.rect.top() + 14.0);
        let mut draw = |line: Line, name: String, stroke: Stroke| {
            let opacity = if curve::is_crowded(plot, played) { 0.3 } else { 1.0 };
            line.paint(
                painter,
                Stroke::new(stroke.width, stroke.color.gamma_multiply(opacity)),
                None,
            );
            let label =
                painter.text(legend, Align2::RIGHT_CENTER, name, theme::SMALL, stroke.color);
            legend.y += label.height() + 2.0;
        };
        if let Some(other) = &self.other {
            let name = format!("Slot {}", self.other_slot.number());
            draw(curve::trace(plot, &other.knots), name, Stroke::new(1.2, theme::ACCENT));
        }
        let line = match &self.between {
            _ if self.amount <= 0.0 || self.amount >= 1.0 => None,
            Some(between) => Some(curve::trace(plot, &between.knots)),
            None => self.crossfade(scene, plot, played),
        };
        if let Some(line) = line {
            let name = format!("Morph {} %", number(self.amount * 100.0, 3));
            draw(line, name, Stroke::new(1.5, Color32::WHITE));
        }
    }

    /// Both ends play, here for a note that ends at the edited lane's stick point.
    fn crossfade(&self, scene: &Scene, plot: Plot, played: &Played) -> Option<Line> {
        let lane = scene.session.lane();
        let off = match lane {
            Lane::Amp => 1.0,
            Lane::Freq => Levels::new(scene.product, lane, &scene.settings).rest,
            // The cutoff is as drawn, and it is the filter that fades.
            Lane::Filter => self.other.as_ref().map(|_| 0.0)?,
        };
        let held =
            [Some(played), self.other()].into_iter().flatten().find(|end| end.stick.is_some());
        let released_at = held.map_or(0.0, Played::held);
        let own = Performance::new(played, released_at);
        let other = self.other().map(|other| Performance::new(other, released_at));
        let columns =
            (plot.rect.left() as i32..plot.area.right() as i32).map(|column| column as f32);
        let point = |x: f32| {
            let time = plot.time(x).max(0.0);
            let to = other.as_ref().map_or(off, |other| other.value(time));
            pos2(x, plot.row(Span { from: own.value(time), to }.at(self.distance)))
        };
        Some(columns.map(point).collect())
    }
}
