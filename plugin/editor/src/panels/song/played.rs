//! The builds that keys have just played, which can be kept as cues.

use std::ops::Range;

use stickpoint_engine::{PlayedSlot, TimeMap};
use stickpoint_sound::{Cue, MAX_CUES, Param};

use super::edits;
use crate::scene::Scene;

/// Beats this close together are one.
const SAME_BEAT: f64 = 1e-3;
/// A build whose key is lifted up to so many beats before it lands was meant to land.
const EARLY: f64 = 1.0;
/// A late key counts from its line, so it may overlap the one before by up to so many beats.
const LATE: f64 = 0.5;

struct Take {
    /// As it was last reported.
    report: PlayedSlot,
    /// Where its ramp was to end.
    landing: f64,
    /// The ids of the keys that had been lifted when it began.
    follows: Vec<u64>,
}

/// Oldest first.
#[derive(Default)]
pub struct Played(Vec<Take>);

impl Played {
    pub fn listen(&mut self, reports: impl Iterator<Item = PlayedSlot>) {
        for report in reports {
            match self.0.iter().position(|it| it.is_held() && it.report.id == report.id) {
                Some(index) if report.has_ended => self.end(index, report),
                // It has been covered by other keys, and is heard again.
                Some(_) => {}
                None => {
                    let lifted = self.0.iter().filter(|take| !take.is_held());
                    let follows = lifted.map(|take| take.report.id).collect();
                    self.0.push(Take { landing: report.beats.end, report, follows });
                }
            }
            self.0.retain(|take| take.is_held() || length(&take.report.beats) > SAME_BEAT);
            self.0.drain(..self.0.len().saturating_sub(MAX_CUES));
        }
    }

    /// It takes the place of earlier tries at the same beats, such as in a host's loop.
    fn end(&mut self, index: usize, report: PlayedSlot) {
        let (follows, beats) = (std::mem::take(&mut self.0[index].follows), report.beats.clone());
        self.0[index].report = report;
        self.0.retain(|Take { report: old, .. }| {
            let both = old.beats.start.max(beats.start)..old.beats.end.min(beats.end);
            let slack = LATE.min(length(&old.beats) * 0.9).min(length(&beats) * 0.9);
            length(&both) <= slack || !follows.contains(&old.id)
        });
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The latest of the keys that are down, which is the one that is heard.
    pub fn held(&self) -> Option<&PlayedSlot> {
        self.0.iter().rfind(|take| take.is_held()).map(|take| &take.report)
    }

    /// The same up to where it will land.
    pub fn held_cue(&self) -> Option<Cue> {
        self.held().and_then(|held| Cue::new(held.slot, held.beats.clone(), None).ok())
    }

    /// Whether there is anything to keep.
    pub fn has_ended(&self) -> bool {
        !self.0.iter().all(Take::is_held)
    }

    /// For a window that closes, and so will not hear of their ends.
    pub fn forget_held(&mut self) {
        self.0.retain(|take| !take.is_held());
    }

    pub fn forget_ended(&mut self) {
        self.0.retain(Take::is_held);
    }

    /// The cues that Keep would make.
    pub fn cues(&self, scene: &Scene) -> Vec<Cue> {
        self.0.iter().filter(|take| !take.is_held()).filter_map(|take| take.cue(scene)).collect()
    }

    pub fn keep(&mut self, scene: &mut Scene) {
        let cues = self.cues(scene);
        let is_kept = edits::attempt(scene, "Nothing was kept", |change| {
            let count = change.document.cues.as_slice().len() + cues.len();
            if count > MAX_CUES {
                return Err(format!("That would make {count} cues, and a song holds {MAX_CUES}."));
            }
            cues.iter().try_for_each(|&cue| change.add_cue(cue))
        });
        if !is_kept {
            return;
        }
        let kept = if cues.len() == 1 { "1 cue".into() } else { format!("{} cues", cues.len()) };
        let ended = self.0.iter().filter(|take| !take.is_held());
        let note = match ended.filter(|take| take.is_refitted(scene)).count() {
            0 => "",
            _ => " A ramp whose key was not lifted at its end now lands where the key was lifted.",
        };
        scene.tell(format!("Kept as {kept}.{note}"));
        self.forget_ended();
    }
}

impl Take {
    fn is_held(&self) -> bool {
        !self.report.has_ended
    }

    fn cue(&self, scene: &Scene) -> Option<Cue> {
        let Range { start, end } = self.report.beats;
        let slack = EARLY.min((self.landing - start) / 4.0);
        let lands = (self.landing - end).abs() <= slack && self.has_ramp(scene);
        Cue::new(self.report.slot, start..if lands { self.landing } else { end }, None).ok()
    }

    /// Whether its cue's ramp has another length than the key's had.
    fn is_refitted(&self, scene: &Scene) -> bool {
        self.has_ramp(scene) && self.cue(scene).is_some_and(|cue| cue.beats().end != self.landing)
    }

    /// Whether the length of its ramp is heard before that ends.
    fn has_ramp(&self, scene: &Scene) -> bool {
        let (document, slot) = (scene.session.document(), self.report.slot);
        let settings = document.settings_of(slot, &scene.shared());
        let mut lanes = document[slot].lanes.values().flatten();
        !TimeMap::of(scene.product, &document[slot], &settings, scene.session.tempo).is_flat()
            || [Param::AccelSwell, Param::AccelGap].into_iter().any(|it| settings.is_on(it))
            || lanes.any(|lane| lane.is_steady() && lane.loop_point().is_none())
    }
}

fn length(beats: &Range<f64>) -> f64 {
    beats.end - beats.start
}
