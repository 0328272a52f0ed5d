//! Puts imported envelopes into lanes, scaled so that nothing gets louder.

use envelope_core::Envelope;
use stickpoint_library::import::{Arrangement, Entry, Target, arrange};
use stickpoint_sound::{Group, Lane, Param, SlotId, TimeUnit};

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
        let (document, shared) = (scene.session.document(), scene.shared());
        arrangement.values.retain(|&(param, value)| {
            let moves = |slot| document.value_of(slot, param, &shared) != value;
            param != Param::TimeUnit && takers(&arrangement.lanes, param).into_iter().any(moves)
        });
        Self { arrangement, unit }
    }

    /// One entry, into the edited slot whichever it names. With `is_all` it is all that was exported
    /// of a slot, so in its own lane it brings that slot's values.
    pub fn single(scene: &Scene, entry: &Entry, lane: Lane, is_all: bool) -> Self {
        let is_slot = is_all && entry.describes_slot() && entry.lane == Some(lane);
        Self::new(scene, &[Entry { slot: None, ..entry.clone() }], (!is_slot).then_some(lane))
    }

    /// What it does besides drawing, in sentences.
    pub fn side_effects(&self, scene: &Scene) -> Vec<String> {
        let Arrangement { values, notes, slots, .. } = &self.arrangement;
        let mut effects = Vec::from_iter(notes.iter().map(|note| sentence(note)));
        let describe = |&(param, value): &(Param, f64)| {
            format!("{} becomes {}.", param.spec().name, param.spec().format(value))
        };
        effects.extend(values.iter().map(describe));
        if !slots.is_empty() {
            let gains = slots.iter().filter_map(|(_, own, _)| own.get(Param::Gain));
            effects.push(match gains.reduce(f64::max).filter(|gain| *gain > 0.0) {
                Some(gain) => format!("Own values come too, with a gain of up to {gain:.0} dB."),
                None => "Own values and labels come too.".to_owned(),
            });
        }
        if self.unit != scene.time_base().unit {
            effects.push("The time unit becomes beats.".to_owned());
        }
        effects
    }

    /// One step of undo.
    pub fn carry_out(self, scene: &mut Scene, placement: Placement) {
        let Arrangement { lanes, values, slots, .. } = self.arrangement;
        let Some((slot, lane, first)) = lanes.first().cloned() else { return };
        if placement == Placement::AfterSelection {
            return scene.edit(|draft| draft.insert_after(first.points()));
        }
        scene.change(|change| {
            change.set_time_unit(&takers(&lanes, Param::TimeUnit), self.unit);
            for (param, value) in values {
                change.set_for(&takers(&lanes, param), param, value);
            }
            for (slot, own, label) in slots {
                change.convert(Param::TimeUnit, |change| {
                    change.document[slot].own.set(Param::TimeUnit, own.get(Param::TimeUnit));
                });
                (change.document[slot].own, change.document[slot].label) = (own, label);
            }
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

/// The slots whose new lanes need `param`.
fn takers(lanes: &[(SlotId, Lane, Envelope)], param: Param) -> Vec<SlotId> {
    let is_for = |lane: Lane| !matches!(param.spec().group, Group::Lane(of) if of != lane);
    lanes.iter().filter(|(_, lane, _)| is_for(*lane)).map(|(slot, ..)| *slot).collect()
}

/// The library's notes are clauses.
pub fn sentence(note: &str) -> String {
    let mut letters = note.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
