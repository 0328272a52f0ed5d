//! The other end of a morph, and the curve between the ends that really plays.

use egui::{Align2, Color32, Painter, Stroke, pos2};
use envelope_core::Envelope;
use stickpoint_engine::{SlotBlend, plot_lane};
use stickpoint_sound::{Document, Param, Settings, SlotId};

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
    /// What that plays with.
    settings: Settings,
}

impl Morphing {
    pub fn new(scene: &Scene) -> Option<Self> {
        let (ends, lane) = (scene.morph_ends()?, scene.session.lane());
        // Velocity and modulation add to the parameter, so a note that sounds knows better.
        let is_sounding = scene.monitor.playheads(lane).next().is_some();
        let playing = scene.monitor.playing().filter(|(slot, _)| is_sounding && *slot == ends[0]);
        let amount = playing.map_or(scene.settings[Param::Morph], |(_, amount)| amount.into());
        let macros = scene.settings.macros();
        let blend = SlotBlend { slot: ends[0], morph_slot: ends[1], morph: amount, macros };
        let other_slot = if scene.session.slot() == ends[0] { ends[1] } else { ends[0] };
        let (document, shared) = (scene.session.document(), scene.shared());
        let mut settings = blend.settings(document, &shared, scene.session.tempo);
        settings.set(Param::TimeUnit, scene.settings[Param::TimeUnit]);
        let drawn = in_shown_unit(scene, ends);
        let between = blend.lane(&drawn, lane).single().and_then(|one| one.to_envelope().ok());
        let theirs = document.settings_of(other_slot, &shared);
        Some(Self {
            other_slot,
            other: drawn[other_slot][lane].as_ref().map(|it| played(scene, it, &theirs)),
            blend,
            between: between.map(|it| played(scene, &it, &settings)),
            settings,
        })
    }

    pub fn other(&self) -> Option<&Played> {
        self.other.as_ref()
    }

    /// Whether the morph is at neither end.
    pub fn is_between(&self) -> bool {
        self.blend.morph > 0.0 && self.blend.morph < 1.0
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
            _ if !self.is_between() => None,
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
        self.settings.range(lane).neutral_y().or(self.other.as_ref().map(|_| 0.0))?;
        let held = played.held().max(self.other().map_or(0.0, Played::held));
        let (left, right) = (plot.rect.left().max(plot.x(0.0)), plot.area.right());
        let ys = plot_lane(
            &in_shown_unit(scene, [self.blend.slot, self.blend.morph_slot]),
            &self.settings,
            (self.blend, lane),
            if scene.releases() { held } else { f64::MAX },
            plot.time(left)..plot.time(right),
            (right - left) as usize,
        );
        let row = |y: f32| plot.row(shown_y(scene, &self.settings, y.into()));
        let point = |(column, y): (u16, f32)| pos2(left + f32::from(column), row(y));
        Some((1..).zip(ys).map(point).collect())
    }
}

/// The chosen lane of each of `slots`, with its times in the shown slot's unit.
fn in_shown_unit(scene: &Scene, slots: [SlotId; 2]) -> Document {
    let (document, lane, mut drawn) =
        (scene.session.document(), scene.session.lane(), Document::default());
    for slot in slots {
        let theirs =
            TimeBase::new(&document.settings_of(slot, &scene.shared()), scene.session.tempo);
        let stretch = scene.time_base().beat() / theirs.beat();
        let convert = |it| Draft::edited(it, |draft| draft.map_points(|point| point.x *= stretch));
        drawn[slot][lane] = document[slot][lane].as_ref().map(convert);
    }
    drawn
}

/// `envelope` as it plays under `settings`, against the shown slot's ruler.
fn played(scene: &Scene, envelope: &Envelope, settings: &Settings) -> Played {
    let moved = |draft: &mut Draft| draft.map_points(|it| it.y = shown_y(scene, settings, it.y));
    Played::new(&Draft::edited(envelope, moved), scene.session.lane(), settings)
}

/// Where the shown slot's ruler has the value that `y` means under `settings`.
fn shown_y(scene: &Scene, settings: &Settings, y: f64) -> f64 {
    let [from, to] = [settings, &scene.settings].map(|it| it.range(scene.session.lane()));
    let is_moved = from.params == to.params && from.ends != to.ends && to.ends[0] != to.ends[1];
    if is_moved { to.y(from.value(y)) } else { y }
}
