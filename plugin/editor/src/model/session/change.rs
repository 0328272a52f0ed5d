//! A change to any lanes and parameters together.

use envelope_core::Envelope;
use stickpoint_engine::{Tempo, counts_beats};
use stickpoint_sound::{Choice, Document, Lane, Param, Product, Settings, Slot, SlotId, TimeUnit};

use super::{Moment, Session, State};
use crate::Shell;
use crate::model::{Draft, TimeBase, has_ramp};

/// The whole sound, opened for changing.
pub struct Change {
    pub product: Product,
    pub tempo: Tempo,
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

    /// The chosen lane.
    pub fn envelope(&mut self) -> &mut Option<Envelope> {
        &mut self.document[self.slot][self.lane]
    }

    pub fn time_base(&self) -> TimeBase {
        TimeBase::new(&self.settings, self.tempo)
    }

    /// Switches the unit, and keeps all timing as it is at this tempo.
    pub fn set_time_unit(&mut self, unit: TimeUnit) {
        let bpm = self.time_base().bpm;
        if unit == self.settings.choice(Param::TimeUnit) {
            return;
        }
        let convert = |time: f64| match unit {
            TimeUnit::Beats => time * bpm / 60.0,
            TimeUnit::Seconds => time * 60.0 / bpm,
        };
        self.choose(Param::TimeUnit, unit);
        if has_ramp(&self.settings) && !counts_beats(&self.settings) {
            self.settings.set(Param::AccelLength, convert(self.settings[Param::AccelLength]));
        }
        self.redraw(|_, draft| draft.map_points(|point| point.x = convert(point.x)));
    }

    pub fn choose(&mut self, param: Param, option: impl Choice) {
        self.settings.set(param, option.index() as f64);
    }

    /// Edits every lane of every slot, those that are off too. One that cannot be so stays as it is.
    pub fn redraw(&mut self, edit: impl Fn(Lane, &mut Draft)) {
        for document in [&mut self.document, &mut self.parked] {
            for (slot, lane) in every_lane() {
                if let Some(envelope) = &mut document[slot][lane] {
                    *envelope = Draft::edited(envelope, |draft| edit(lane, draft));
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
        let (product, tempo) = (self.product, self.tempo);
        let mut open = Change {
            product,
            tempo,
            document,
            settings: before.clone(),
            slot,
            lane,
            parked,
            morphs,
        };
        change(&mut open);

        let Change { document, settings, slot, lane, mut parked, morphs, .. } = open;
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

pub fn every_lane() -> impl Iterator<Item = (SlotId, Lane)> {
    SlotId::ALL.into_iter().flat_map(|slot| Lane::ALL.map(|lane| (slot, lane)))
}
