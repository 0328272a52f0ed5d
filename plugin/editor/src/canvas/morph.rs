//! The other end of a morph, and the curve between the ends that really plays.

use egui::{Align2, Color32, Painter, Stroke, pos2};
use envelope_core::Envelope;
use stickpoint_engine::{SlotBlend, plot_lane};
use stickpoint_sound::{Param, Settings, SlotId};

use super::curve;
use super::line::Line;
use super::plot::Plot;
use crate::model::{Draft, Played, TimeBase, number};
use crate::scene::Scene;
use crate::theme;

/// The chosen lane while its slot is one end of a morph.
pub struct Morphing {
    other_slot: SlotId,
    other: Option<Played>,
    /// With the `morph` in force.
    blend: SlotBlend,
    /// Only where the lanes are alike; others are crossfaded.
    pub between: Option<Played>,
    /// The ends have one time and one range, so what plays between them can be drawn to these rulers.
    has_one_scale: bool,
}

impl Morphing {
    pub fn new(scene: &Scene) -> Option<Self> {
        let (ends, lane) = (scene.morph_ends()?, scene.session.lane());
        // Velocity and modulation add to the parameter, so a note that sounds knows better.
        let is_sounding = scene.monitor.playheads(lane).next().is_some();
        let playing = scene.monitor.playing().filter(|(slot, _)| is_sounding && *slot == ends[0]);
        let amount = playing.map_or(scene.settings[Param::Morph], |(_, amount)| amount.into());
        let blend = SlotBlend { slot: ends[0], morph_slot: ends[1], morph: amount };
        let other_slot = if scene.session.slot() == ends[0] { ends[1] } else { ends[0] };
        let document = scene.session.document();
        let played = |envelope| Played::new(envelope, lane, &scene.settings);
        let (settings, spec) = (document.settings_of(other_slot, &scene.shared()), lane.spec());
        let timing = [Param::TimeUnit, Param::Speed, spec.attack, spec.release, spec.smoothing];
        let has_one_scale = timing.iter().all(|&param| settings[param] == scene.settings[param])
            && settings.range(lane) == scene.settings.range(lane);
        let between = blend.lane(document, lane).single().filter(|_| has_one_scale);
        let between = between.and_then(|one| one.to_envelope().ok());
        Some(Self {
            other_slot,
            other: document[other_slot][lane].as_ref().map(|it| as_shown(scene, it, &settings)),
            blend,
            has_one_scale,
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
            _ if self.blend.morph <= 0.0 || self.blend.morph >= 1.0 || !self.has_one_scale => None,
            Some(between) => Some(curve::trace(plot, &between.knots)),
            None => self.crossfade(scene, plot, played),
        };
        if let Some(line) = line {
            let name = format!("Morph {} %", number(self.blend.morph * 100.0, 3));
            draw(line, name, Stroke::new(1.5, Color32::WHITE));
        }
    }

    /// Both ends play, here for a note that is held until both have got as far as they go.
    fn crossfade(&self, scene: &Scene, plot: Plot, played: &Played) -> Option<Line> {
        let lane = scene.session.lane();
        // Toward a slot without it, a lane with no neutral value stays as drawn, and only fades.
        scene.settings.range(lane).neutral_y().or(self.other.as_ref().map(|_| 0.0))?;
        let held = played.held().max(self.other().map_or(0.0, Played::held));
        let (left, right) = (plot.rect.left().max(plot.x(0.0)), plot.area.right());
        let ys = plot_lane(
            scene.session.document(),
            &scene.settings,
            (self.blend, lane),
            if scene.releases() { held } else { f64::MAX },
            plot.time(left)..plot.time(right),
            (right - left) as usize,
        );
        let point = |(column, y): (u16, f32)| pos2(left + f32::from(column), plot.row(y.into()));
        Some((1..).zip(ys).map(point).collect())
    }
}

/// The chosen lane of another slot as it plays under `settings`, against the shown slot's rulers.
fn as_shown(scene: &Scene, envelope: &Envelope, settings: &Settings) -> Played {
    let lane = scene.session.lane();
    let stretch = scene.time_base().beat() / TimeBase::new(settings, scene.session.tempo).beat();
    let [from, to] = [settings, &scene.settings].map(|settings| settings.range(lane));
    let is_moved = from.params == to.params && from.ends != to.ends && to.ends[0] != to.ends[1];
    let envelope = Draft::edited(envelope, |draft| {
        draft.map_points(|point| {
            point.x *= stretch;
            point.y = if is_moved { to.y(from.value(point.y)) } else { point.y };
        });
    });
    Played::new(&envelope, lane, settings)
}
