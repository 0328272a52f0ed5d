//! A recording that a slot was fitted to, for as long as it stays behind the curve.

use std::sync::Arc;

use stickpoint_library::fit::{Drawing, Fit};
use stickpoint_sound::{Lane, Param, PerLane, Product, Slot, SlotId};

use super::{Change, Overview};

/// One for each slot. They are undone with the lanes, but the project does not store them.
pub type Recordings = [Option<Arc<Recording>>; SlotId::ALL.len()];

pub struct Recording {
    pub fit: Fit,
    pub overview: Overview,
    /// The points of its lanes at each detail, from the least.
    counts: Vec<usize>,
}

/// Two fits of one file are two recordings.
impl PartialEq for Recording {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Recording {
    pub fn new(mut fit: Fit) -> Self {
        // The history may keep many recordings, so it keeps none of their samples.
        let overview = Overview::new(&std::mem::take(&mut fit.samples), fit.seconds);
        let at = |detail| Drawing { detail, ..fit.drawing() };
        let count = |detail| {
            let lanes = fit.lanes().filter_map(|lane| fit.draw(lane, at(detail)));
            lanes.map(|envelope| envelope.points().len()).sum()
        };
        Self { counts: fit.details().map(count).collect(), overview, fit }
    }

    /// The points of the fitted lanes as they are now.
    pub fn points(&self, slot: &Slot) -> usize {
        let lanes = self.fit.lanes().filter_map(|lane| slot[lane].as_ref());
        lanes.map(|envelope| envelope.points().len()).sum()
    }

    /// The detail that is nearest to the lanes. It is not stored, so that it follows edits.
    pub fn detail(&self, slot: &Slot) -> isize {
        let points = self.points(slot);
        let details = self.fit.details().zip(&self.counts);
        details.min_by_key(|(_, count)| count.abs_diff(points)).map_or(0, |(detail, _)| detail)
    }
}

impl Change {
    /// The shown slot's.
    pub fn recording(&mut self) -> &mut Option<Arc<Recording>> {
        &mut self.recordings[self.slot.index()]
    }

    /// Fits the shown slot to `recording`. The output's gain stays as it is.
    pub fn fit(&mut self, recording: Arc<Recording>) {
        self.prepare_for(&recording.fit);
        *self.recording() = Some(recording);
        // A level that ends at 0 would leave the effect's track silent between triggers.
        self.refit(0, self.product == Product::Effect);
    }

    /// Draws the shown slot's recording again.
    pub fn refit(&mut self, detail: isize, is_flipped: bool) {
        let Some(recording) = self.recording().clone() else { return };
        let (fit, settings, second) = (&recording.fit, self.settings(), self.time_base().second());
        let ends = PerLane::from_fn(|lane| settings.range(lane).ends);
        // The user may have chosen the other scale since, or a range with no room.
        let is_same_scale = fit.scale() == Some(settings.choice(Param::FreqScale));
        for lane in fit.lanes().filter(|&lane| lane != Lane::Freq || is_same_scale) {
            if let Some(drawn) = fit.draw(lane, Drawing { detail, second, is_flipped, ends }) {
                self.lanes()[lane] = Some(drawn);
            }
        }
    }

    /// Sets the parameters that `fit` needs, and switches off the lanes that would change its tone.
    fn prepare_for(&mut self, fit: &Fit) {
        let mut settings = self.settings();
        for lane in fit.lanes() {
            if lane != Lane::Amp {
                let ends = settings.range(lane).params.into_iter().zip(fit.drawing().ends[lane]);
                ends.for_each(|(end, value)| settings.set(end, value));
            }
            settings.set(lane.spec().attack, 1.0);
            settings.set(lane.spec().release, 1.0);
        }
        if self.product == Product::Instrument {
            fit.set_voice(&mut settings);
            [Lane::Freq, Lane::Noise, Lane::Fm].into_iter().for_each(|lane| self.park(lane));
        }
        self.set_all_alone(&settings);
        if fit.lanes().all(|lane| lane != self.lane) {
            self.lane = Lane::Amp;
        }
    }
}
