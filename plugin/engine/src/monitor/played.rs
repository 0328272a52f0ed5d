//! The slots that keys have played over the song.

use std::ops::Range;

use stickpoint_sound::SlotId;

use super::Monitor;

/// A key that plays its slot for a while. It is reported as it starts, and again as it ends.
#[derive(Clone, Debug, PartialEq)]
pub struct PlayedSlot {
    /// The same in both reports.
    pub id: u64,
    pub slot: SlotId,
    /// In the song. Until it ends, the end is where its ramp will.
    pub beats: Range<f64>,
    pub has_ended: bool,
}

impl Monitor {
    /// The reports since the last call, oldest first.
    pub fn take_played(&self) -> impl Iterator<Item = PlayedSlot> {
        self.played.1.try_iter()
    }

    /// Dropped if no editor has taken those before.
    pub fn report_played(&self, played: PlayedSlot) {
        if self.is_watched() {
            self.note_news(self.played.0.try_send(played).is_ok());
        }
    }
}
