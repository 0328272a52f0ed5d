//! The builds that keys have just played, which can be kept as cues.

use std::ops::Range;

use stickpoint_engine::{Monitor, PlayedSlot, TimeMap};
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
    /// The counts of reports at its start and at its last report.
    reports: [u64; 2],
}

#[derive(Default)]
pub struct Played {
    /// Oldest first.
    takes: Vec<Take>,
    reports: u64,
    was_playing: bool,
}

impl Played {
    pub fn listen(&mut self, monitor: &Monitor) {
        for report in monitor.take_played() {
            self.reports += 1;
            match self.takes.iter().position(|it| it.is_held() && it.report.id == report.id) {
                Some(index) if report.has_ended => self.end(index, report),
                // It has been covered by other keys, and is heard again.
                Some(_) => {}
                None => {
                    let (landing, reports) = (report.beats.end, [self.reports; 2]);
                    self.takes.push(Take { report, landing, reports });
                }
            }
            self.takes.retain(|take| take.is_held() || length(&take.report.beats) > SAME_BEAT);
            self.takes.drain(..self.takes.len().saturating_sub(MAX_CUES));
        }
        // A host that stops may reset the engine, which then reports no end.
        let is_playing = monitor.position().is_playing;
        if std::mem::replace(&mut self.was_playing, is_playing) && !is_playing {
            self.forget_held();
        }
    }

    /// It takes the place of earlier tries at the same beats, such as in a host's loop.
    fn end(&mut self, index: usize, report: PlayedSlot) {
        let take = &mut self.takes[index];
        let (began, beats) = (take.reports[0], report.beats.clone());
        (take.report, take.reports[1]) = (report, self.reports);
        self.takes.retain(|take| {
            let old = &take.report.beats;
            let both = old.start.max(beats.start)..old.end.min(beats.end);
            let slack = LATE.min(length(old) * 0.9).min(length(&beats) * 0.9);
            length(&both) <= slack || take.is_held() || take.reports[1] > began
        });
    }

    pub fn is_empty(&self) -> bool {
        self.takes.is_empty()
    }

    /// The latest of the keys that are down, which is the one that is heard.
    pub fn held(&self) -> Option<&PlayedSlot> {
        self.takes.iter().rfind(|take| take.is_held()).map(|take| &take.report)
    }

    /// The same up to where it will land.
    pub fn held_cue(&self) -> Option<Cue> {
        self.held().and_then(|held| Cue::new(held.slot, held.beats.clone(), None).ok())
    }

    /// Whether there is anything to keep.
    pub fn has_ended(&self) -> bool {
        !self.takes.iter().all(Take::is_held)
    }

    /// For when their ends may never be reported.
    pub fn forget_held(&mut self) {
        self.takes.retain(|take| !take.is_held());
    }

    pub fn forget_ended(&mut self) {
        self.takes.retain(Take::is_held);
    }

    /// The cues that Keep would make.
    pub fn cues(&self, scene: &Scene) -> Vec<Cue> {
        self.takes
            .iter()
            .filter(|take| !take.is_held())
            .filter_map(|take| take.cue(scene))
            .collect()
    }

    pub fn keep(&mut self, scene: &mut Scene) {
        let (cues, before) = (self.cues(scene), scene.session.document().cues.clone());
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
        let ended = self.takes.iter().filter(|take| !take.is_held());
        let note = match ended.filter(|take| take.is_refitted(scene)).count() {
            0 => "",
            _ => " A ramp whose key was not lifted at its end now lands where the key was lifted.",
        };
        // A key wins over every cue, but a cue only over those that began before it.
        let interrupts = |old: &Cue| {
            let start = old.beats().start;
            let is_inside = |new: &Cue| new.beats().start < start && start < new.beats().end;
            old.every().is_none() && cues.iter().any(is_inside)
        };
        let overlap = match before.as_slice().iter().any(interrupts) {
            true => " An older cue starts inside what was played, and is now heard over it.",
            false => "",
        };
        scene.tell(format!("Kept as {kept}.{note}{overlap}"));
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
