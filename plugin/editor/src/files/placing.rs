//! Puts imported envelopes into lanes, scaled so that nothing gets louder.

use stickpoint_library::import::{Arrangement, Entry, Target, arrange};
use stickpoint_sound::{Lane, Param, SlotId, TimeUnit};

use crate::scene::{Placement, Scene};

/// What an import would do.
pub struct Plan {
    pub arrangement: Arrangement,
    unit: TimeUnit,
}

impl Plan {
    /// Into `lane` of the edited slot and those after it, or for `None` each where it belongs.
    pub fn new(scene: &Scene, entries: &[Entry], lane: Option<Lane>) -> Self {
        let time = scene.time_base();
        // What follows the tempo goes on doing so, whether it is drawn already or arrives.
        let is_synced = entries.iter().any(|entry| entry.time_unit == Some(TimeUnit::Beats));
        let unit = if is_synced { TimeUnit::Beats } else { time.unit };
        let (product, slot) = (scene.product, scene.session.slot());
        let target = Target { product, slot, lane, time_unit: Some(unit), tempo: time.bpm };
        let mut arrangement = arrange(entries, &target);
        let moves = |&(param, value): &(Param, f64)| scene.settings[param] != value;
        arrangement.values.retain(|set| set.0 != Param::TimeUnit && moves(set));
        Self { arrangement, unit }
    }

    /// One entry, into the edited slot whichever it names.
    pub fn single(scene: &Scene, entry: &Entry, lane: Lane) -> Self {
        Self::new(scene, &[Entry { slot: None, ..entry.clone() }], Some(lane))
    }

    /// What it does besides drawing, in sentences.
    pub fn side_effects(&self, scene: &Scene) -> Vec<String> {
        let Arrangement { lanes, values, notes, .. } = &self.arrangement;
        let mut effects = Vec::from_iter(notes.iter().map(|note| sentence(note)));
        let describe = |&(param, value): &(Param, f64)| {
            format!("{} becomes {}.", param.spec().name, param.spec().format(value))
        };
        effects.extend(values.iter().map(describe));
        let shares_the_range = |slot: SlotId| {
            let is_kept = |lane: Lane| !lanes.iter().any(|to| (to.0, to.1) == (slot, lane));
            let is_drawn = |lane: Lane| scene.session.document()[slot][lane].is_some();
            lanes.iter().any(|&(_, lane, _)| lane != Lane::Amp && is_drawn(lane) && is_kept(lane))
        };
        if !values.is_empty() && SlotId::ALL.into_iter().any(shares_the_range) {
            effects.push("Other slots use that range too.".to_owned());
        }
        if self.unit != scene.time_base().unit {
            effects.push("The time unit becomes beats.".to_owned());
        }
        effects
    }

    /// One step of undo.
    pub fn carry_out(self, scene: &mut Scene, placement: Placement) {
        let Arrangement { lanes, values, .. } = self.arrangement;
        let Some((slot, lane, first)) = lanes.first().cloned() else { return };
        if placement == Placement::AfterSelection {
            return scene.edit(|draft| draft.insert_after(first.points()));
        }
        scene.change(|change| {
            change.set_time_unit(self.unit);
            values.into_iter().for_each(|(param, value)| change.settings.set(param, value));
            for (slot, lane, envelope) in lanes {
                change.document[slot][lane] = Some(envelope);
                change.keep_running(slot, lane);
            }
            (change.slot, change.lane) = (slot, lane);
        });
        scene.session.select([]);
        scene.view.fit();
    }
}

/// The library's notes are clauses.
pub fn sentence(note: &str) -> String {
    let mut letters = note.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
