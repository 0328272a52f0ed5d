//! The blocks' small pictures, as the engine plays them. They are kept from frame to frame.

use std::collections::HashMap;

use egui::{Color32, Mesh, Rangef, Rect, lerp};
use stickpoint_engine::{Plot, Tempo, plot, plot_cue};
use stickpoint_sound::{Cue, Lane, Settings, Slot, SlotId};

use crate::scene::Scene;
use crate::theme;

const POINTS: usize = 1280;
/// So many are played in one frame. The others wait, and show what they were.
const AT_ONCE: usize = 3;
/// The engine plays a point a second at least, so a longer cue would hold up the frame.
const LONGEST_SECONDS: f64 = 4096.0;

/// The slot, and the bits of the length and of the place in the bar, which swing depends on. A ramp
/// in song scope has none of its own.
type Key = (usize, Option<[u64; 2]>);

type Inputs = (Slot, Settings, Tempo);

#[derive(Default)]
pub struct Pictures {
    kept: HashMap<Key, Picture>,
    /// What each slot's pictures are made from, and the frame in which that last changed.
    inputs: [Option<(Inputs, u64)>; SlotId::ALL.len()],
    /// The host's parameters and tempo in the last frame.
    shared: Option<(Settings, Tempo)>,
    frame: u64,
    /// Those that this frame missed, and the frame in which each was made.
    wanted: Vec<(u64, Key, Cue)>,
}

pub struct Picture {
    levels: Vec<f32>,
    /// The lanes but the amp lane.
    lines: Vec<Vec<f32>>,
    /// Shares of the length.
    hits: Vec<f32>,
    made: u64,
    used: u64,
}

impl Pictures {
    /// `is_fitted` unless `cue` stands for the ramp in song scope.
    pub fn get(&mut self, scene: &Scene, cue: Cue, is_fitted: bool) -> Option<&Picture> {
        let (beats, tempo, slot) = (cue.beats(), scene.session.tempo, cue.slot().index());
        let length = beats.end - beats.start;
        if length * 60.0 / f64::from(tempo.bpm) > LONGEST_SECONDS {
            return None;
        }
        let place = [length, beats.start.rem_euclid(tempo.beats_per_bar.into())];
        let key = (slot, is_fitted.then(|| place.map(f64::to_bits)));
        let mut picture = self.kept.get_mut(&key);
        picture.iter_mut().for_each(|picture| picture.used = self.frame);
        let made = picture.as_ref().map_or(0, |picture| picture.made);
        if self.inputs[slot].as_ref().is_none_or(|(_, changed)| made < *changed) {
            self.wanted.push((made, key, cue));
        }
        picture.map(|picture| &*picture)
    }

    /// Ends a frame: plays the oldest of those that were wanted. Says whether any was.
    pub fn renew(&mut self, scene: &Scene) -> bool {
        let (document, shared, tempo) =
            (scene.session.document(), scene.shared(), scene.session.tempo);
        self.kept.retain(|_, picture| picture.used == self.frame);
        self.frame += 1;
        let mut has_news = !self.wanted.is_empty();
        // A slot's settings follow from these, so they are resolved only after a change.
        let is_same = self.shared.as_ref().is_some_and(|it| (&it.0, it.1) == (&shared, tempo));
        for (slot, known) in SlotId::ALL.into_iter().zip(&mut self.inputs) {
            if is_same && known.as_ref().is_some_and(|((it, ..), _)| *it == document[slot]) {
                continue;
            }
            let inputs = (document[slot].clone(), document.settings_of(slot, &shared), tempo);
            if known.as_ref().is_none_or(|(known, _)| *known != inputs) {
                (*known, has_news) = (Some((inputs, self.frame)), true);
            }
        }
        self.wanted.sort_by_key(|&(made, key, _)| (made, key));
        self.wanted.dedup_by_key(|&mut (_, key, _)| key);
        for (_, key, cue) in self.wanted.drain(..).take(AT_ONCE) {
            let plot = match key.1 {
                Some(_) => plot_cue(document, &shared, cue, tempo, POINTS),
                None => plot(scene.product, document, &shared, cue.slot(), tempo, POINTS),
            };
            self.kept.insert(key, Picture::new(&plot, self.frame));
        }
        self.shared = Some((shared, tempo));
        has_news
    }
}

impl Picture {
    fn new(plot: &Plot, frame: u64) -> Self {
        let (count, beats, ramp) = (plot.levels.len(), &plot.beats, &plot.ramp);
        let point = |beat: f64| (beat - beats.start) / (beats.end - beats.start) * count as f64;
        let end = (point(ramp.end).round() as usize).min(count);
        let points = (point(ramp.start).round() as usize).min(end)..end;
        let amp = |at: usize| plot.lanes[Lane::Amp].as_ref().map_or(1.0, |ys| ys[at]);
        let others = plot.lanes.iter().filter(|(lane, _)| *lane != Lane::Amp);
        let lines = others.filter_map(|(_, ys)| Some(ys.as_ref()?[points.clone()].to_vec()));
        let share = |beat: &f64| ((beat - ramp.start) / (ramp.end - ramp.start)) as f32;
        Self {
            levels: points.clone().map(|at| amp(at) * plot.levels[at]).collect(),
            lines: lines.collect(),
            hits: plot.onsets.iter().map(share).filter(|at| (-1e-4..0.9999).contains(at)).collect(),
            made: frame,
            used: frame,
        }
    }

    /// The level is filled, the other lanes are lines, and each hit has a tick below. Only the
    /// `shown` columns are painted.
    pub fn paint(&self, mesh: &mut Mesh, rect: Rect, shown: Rangef, color: Color32) {
        let (shown, count) = (shown.intersection(rect.x_range()), self.levels.len());
        let ticks = Rangef::new(rect.bottom() - 3.0, rect.bottom());
        let row = |y: f32| lerp(ticks.min - 1.0..=rect.top(), y.clamp(0.0, 1.0));
        let point = |x: f32| ((x - rect.left()) / rect.width() * count as f32) as usize;
        let ink = theme::TEXT.gamma_multiply(f32::from(color.a()) / 255.0);
        for column in shown.min.round() as i32..shown.max.round() as i32 {
            let (left, right) = (column as f32, column as f32 + 1.0);
            let points = point(left)..point(right).max(point(left) + 1).min(count);
            let Some(levels) = self.levels.get(points.clone()).filter(|it| !it.is_empty()) else {
                continue;
            };
            let mut fill = |rows: Rangef, color: Color32| {
                mesh.add_colored_rect(Rect::from_x_y_ranges(left..=right, rows), color);
            };
            // A column that holds several hits is as bright as they are long.
            let high = levels.iter().copied().fold(1e-6, f32::max);
            let share = levels.iter().sum::<f32>() / levels.len() as f32 / high;
            fill(Rangef::new(row(high), row(0.0)), color.gamma_multiply(0.8 * share.max(0.2)));
            for ys in &self.lines {
                let y = row(ys[points.start]);
                fill(Rangef::new(y - 0.6, y + 0.6), ink);
            }
        }
        let mut last = f32::MIN;
        for x in self.hits.iter().map(|&share| lerp(rect.x_range(), share.max(0.0))) {
            if shown.contains(x) && x - last >= 0.5 {
                let tick = Rect::from_x_y_ranges(x..=x + 1.0, ticks);
                mesh.add_colored_rect(tick, ink.gamma_multiply(0.7));
                last = x;
            }
        }
    }
}
