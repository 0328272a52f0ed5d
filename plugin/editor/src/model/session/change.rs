//! A change to any lanes and parameters together.

use envelope_core::{Envelope, Point};
use stickpoint_sound::{Choice, Document, Lane, Param, Settings, Slot, SlotId, TimeUnit};

use super::{Moment, Session, State};
use crate::Shell;

/// The whole sound, opened for changing.
pub struct Change {
    pub document: Document,
    pub settings: Settings,
    /// What the canvas shows afterwards.
    pub slot: SlotId,
    pub lane: Lane,
    pub(super) parked: Document,
    pub(super) morphs: bool,
}

impl Change {
    pub fn lanes(&mut self) -> &mut Slot {
        &mut self.document[self.slot]
    }

    /// Switches the unit, and keeps all timing as it is at `bpm`.
    pub fn set_time_unit(&mut self, unit: TimeUnit, bpm: f64) {
        if unit == self.settings.choice(Param::TimeUnit) {
            return;
        }
        let convert = |time: f64| match unit {
            TimeUnit::Beats => time * bpm / 60.0,
            TimeUnit::Seconds => time * 60.0 / bpm,
        };
        self.settings.set(Param::TimeUnit, unit.index() as f64);
        // A ramp that lands on the beat is in beats under either unit.
        let is_ramp = self.settings[Param::AccelStart] != self.settings[Param::AccelEnd];
        if is_ramp && !self.settings.is_on(Param::AccelLand) {
            self.settings.set(Param::AccelLength, convert(self.settings[Param::AccelLength]));
        }
        for document in [&mut self.document, &mut self.parked] {
            for (slot, lane) in every_lane() {
                let envelope = &mut document[slot][lane];
                // One whose times would leave the range of numbers stays as it is.
                if let Some(converted) = envelope.as_ref().and_then(|e| retimed(e, convert)) {
                    *envelope = Some(converted);
                }
            }
        }
    }
}

impl Session {
    /// What `change` makes of the present state, and the parameters that it moves.
    pub(super) fn changed(&self, shell: &dyn Shell, change: impl FnOnce(&mut Change)) -> Moment {
        let State { document, parked, preset, morphs, slot, lane, mut selection } =
            self.state.clone();
        let before = self.settings(shell);
        let mut open = Change { document, settings: before.clone(), slot, lane, parked, morphs };
        change(&mut open);

        let Change { document, settings, slot, lane, mut parked, morphs } = open;
        for (slot, lane) in every_lane().filter(|&(slot, lane)| document[slot][lane].is_some()) {
            parked[slot][lane] = None;
        }
        let count = |envelope: Option<&Envelope>| envelope.map(|envelope| envelope.points().len());
        let shown = (slot, lane, count(document[slot][lane].as_ref()));
        if shown != (self.slot(), self.lane(), count(self.envelope())) {
            selection.clear();
        }
        let moved = Param::ALL.iter().filter(|&&param| settings[param] != before[param]);
        let values = moved.map(|&param| (param, settings[param])).collect();
        (State { document, parked, preset, morphs, slot, lane, selection }, values)
    }
}

fn every_lane() -> impl Iterator<Item = (SlotId, Lane)> {
    SlotId::ALL.into_iter().flat_map(|slot| Lane::ALL.map(|lane| (slot, lane)))
}

fn retimed(envelope: &Envelope, convert: impl Fn(f64) -> f64) -> Option<Envelope> {
    let points = envelope.points().iter().map(|point| Point { x: convert(point.x), ..*point });
    let marked = Envelope::new(points).ok()?.with_stick(envelope.stick()).ok()?;
    let looped = marked.with_loop(envelope.loop_point()).ok()?;
    Some(looped.with_switches_of(envelope))
}
