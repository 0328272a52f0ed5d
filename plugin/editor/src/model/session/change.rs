//! A change to any lanes and parameters together.

use envelope_core::Envelope;
use stickpoint_engine::{Bars, Tempo};
use stickpoint_sound::{Document, Lane, Param, Product, Settings, Slot, SlotId};

use super::{Moment, Session, State};
use crate::Shell;
use crate::model::{Draft, Recordings, TimeBase};

/// The whole sound, opened for changing.
pub struct Change {
    pub product: Product,
    pub tempo: Tempo,
    pub bars: Bars,
    pub document: Document,
    /// The host's parameters.
    pub(in crate::model) shared: Settings,
    /// What the canvas shows afterwards.
    pub slot: SlotId,
    pub lane: Lane,
    pub(super) cue: Option<usize>,
    pub(super) parked: Document,
    pub(in crate::model) recordings: Recordings,
    pub(super) morphs: bool,
    /// A slot has come to own a value, so that another is not disturbed.
    pub has_claimed: bool,
}

impl Change {
    pub fn lanes(&mut self) -> &mut Slot {
        &mut self.document[self.slot]
    }

    /// The chosen lane.
    pub fn envelope(&mut self) -> &mut Option<Envelope> {
        &mut self.document[self.slot][self.lane]
    }

    /// Switches a lane of the shown slot off, and keeps its drawing.
    pub fn park(&mut self, lane: Lane) {
        if let Some(envelope) = self.lanes()[lane].take() {
            self.parked[self.slot][lane] = Some(envelope);
        }
    }

    pub fn time_base(&self) -> TimeBase {
        TimeBase::new(&self.settings(), self.tempo)
    }

    /// Edits every lane of `slot`, those that are off too. One that cannot be so stays as it is.
    pub fn redraw(&mut self, slot: SlotId, edit: impl Fn(Lane, &mut Draft)) {
        for document in [&mut self.document, &mut self.parked] {
            for lane in Lane::ALL {
                if let Some(envelope) = &mut document[slot][lane] {
                    *envelope = Draft::edited(envelope, |draft| edit(lane, draft));
                }
            }
        }
    }
}

impl Session {
    /// The present state, to ask or to change.
    pub fn opened(&self, shell: &dyn Shell) -> Change {
        let State { document, parked, recordings, morphs, slot, cue, lane, .. } =
            self.state.clone();
        let (product, tempo, bars) = (self.product, self.tempo, self.bars.clone());
        let (shared, has_claimed) = (self.shared(shell), false);
        Change {
            product,
            tempo,
            bars,
            document,
            shared,
            slot,
            lane,
            cue,
            parked,
            recordings,
            morphs,
            has_claimed,
        }
    }

    /// What `change` makes of the present state, and the parameters that it moves.
    pub(super) fn changed(&self, shell: &dyn Shell, change: impl FnOnce(&mut Change)) -> Moment {
        let (preset, mut selection) = (self.state.preset.clone(), self.state.selection.clone());
        let mut open = self.opened(shell);
        let before = open.shared.clone();
        change(&mut open);

        let cue = open.shown_cue_of(open.slot).map(|(index, _)| index);
        let Change { document, shared, slot, lane, mut parked, recordings, morphs, .. } = open;
        for (slot, lane) in every_lane().filter(|&(slot, lane)| document[slot][lane].is_some()) {
            parked[slot][lane] = None;
        }
        let count = |envelope: Option<&Envelope>| envelope.map(|envelope| envelope.points().len());
        let shown = (slot, lane, count(document[slot][lane].as_ref()));
        if shown != (self.slot(), self.lane(), count(self.envelope())) {
            selection.clear();
        }
        let moved = Param::ALL.iter().filter(|&&param| shared[param] != before[param]);
        let values = moved.map(|&param| (param, shared[param])).collect();
        (State { document, parked, recordings, preset, morphs, slot, cue, lane, selection }, values)
    }
}

pub fn every_lane() -> impl Iterator<Item = (SlotId, Lane)> {
    SlotId::ALL.into_iter().flat_map(|slot| Lane::ALL.map(|lane| (slot, lane)))
}
