//! How much of the accelerando's picture will be heard, and the words above it.

use std::ops::Range;

use stickpoint_engine::Plot;
use stickpoint_sound::{MAX_CUES, Param, Product};

use crate::model::Place;
use crate::scene::Scene;

pub struct Summary {
    pub words: String,
    /// The triggers keep the ramp from playing as its sentence says.
    pub is_warning: bool,
    /// What the hint adds.
    pub advice: &'static str,
    /// The beats that are cut off, or that a cue plays over.
    pub unheard: Vec<Range<f64>>,
}

impl Summary {
    /// The engine made `plot` with one trigger that is held, unless the transport triggers.
    pub fn of(scene: &Scene, plot: &Plot) -> Self {
        let (settings, is_repeated) = (&scene.settings, scene.sentence().pass.is_some());
        let place = scene.session.place(settings);
        let is_triggered = !scene.session.is_aside(settings);
        if is_triggered && is_repeated && scene.follows_audio() {
            let second = plot.onsets.iter().copied().find(|beat| *beat > plot.ramp.start + 1e-3);
            return Self {
                words: "Only while each hit lasts".to_owned(),
                is_warning: true,
                advice: " Audio triggers cut it short: make it land on a bar.",
                unheard: Vec::from_iter(second.map(|second| second..plot.beats.end)),
            };
        }
        let is_inside = |beat: &f64| *beat > plot.ramp.start + 1e-3 && *beat < plot.ramp.end - 1e-3;
        if place == Place::Trigger && plot.triggers.iter().any(is_inside) {
            let words = "Restarted by the next trigger".to_owned();
            return Self { words, is_warning: true, advice: "", unheard: Vec::new() };
        }

        let is_in_song = place == Place::Song && scene.product == Product::Effect;
        let unheard = if is_in_song { under_other_cues(scene, &plot.ramp) } else { Vec::new() };
        let is_unheard = |beat: &&f64| unheard.iter().any(|it| it.contains(&(**beat + 1e-6)));
        let lost = plot.onsets.iter().filter(is_unheard).count();
        let kind = match (settings.is_on(Param::Repeat), settings.is_on(Param::NoteOut)) {
            (true, _) => "slice",
            (_, true) => "note",
            _ => "hit",
        };
        let words = match plot.hits.map(|hits| hits.saturating_sub(lost)) {
            Some(1) if !is_repeated => String::new(),
            Some(1) => format!("1 {kind}"),
            Some(count) => format!("{count} {kind}s"),
            None => format!("Very many {kind}s"),
        };
        let advice = match scene.triggers() {
            _ if !unheard.is_empty() => " Another cue plays over the dark part.",
            _ if place == Place::Key => HELD,
            None if is_triggered && !scene.follows_audio() => HELD,
            _ => "",
        };
        Self { words, is_warning: false, advice, unheard }
    }
}

const HELD: &str = " It lasts while its key is held.";

/// The parts of `ramp` in which a cue other than the chosen one is heard.
fn under_other_cues(scene: &Scene, ramp: &Range<f64>) -> Vec<Range<f64>> {
    let (mut covered, mut beat) = (Vec::new(), ramp.start);
    // A very short cue that repeats could cut it into any number of parts.
    for _ in 0..2 * MAX_CUES {
        let (playing, next) = scene.session.document().cues.at(beat);
        if playing.is_some_and(|playing| Some(playing.index) != scene.session.cue()) {
            covered.push(beat..next.min(ramp.end));
        }
        beat = next;
        if beat >= ramp.end {
            break;
        }
    }
    covered
}
