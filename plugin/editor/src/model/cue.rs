//! Builds that have their place in the song.

use std::ops::Range;

use stickpoint_sound::{Cue, Param, Role, Settings};

use super::{Build, Change};

/// The bars from one drop to the next, at least.
const PHRASE: f64 = 8.0;

impl Change {
    /// So many beats that end on the first phrase after `beat` that has room for them.
    pub(super) fn free_phrase(&self, beat: f64, length: f64) -> Range<f64> {
        let first = (self.bars.count_to(beat.max(0.0)) / PHRASE + 1e-6).floor() + 1.0;
        let cues = self.document.cues.as_slice();
        let is_free = |beats: &Range<f64>| {
            let mut plain = cues.iter().filter(|cue| cue.every().is_none()).map(|cue| cue.beats());
            beats.start >= 0.0 && plain.all(|it| it.end <= beats.start || it.start >= beats.end)
        };
        let ends = (0..1000).map(|more| self.bars.start_of((first + f64::from(more)) * PHRASE));
        ends.map(|end| end - length..end).find(is_free).unwrap_or(beat..beat + length)
    }

    /// A cue that builds up over `beats`, in a slot of its own. The error is for the user to read.
    pub fn add_build(&mut self, beats: Range<f64>) -> Result<(), String> {
        self.add_cue_of(Build::Up, beats)
    }

    fn add_cue_of(&mut self, build: Build, beats: Range<f64>) -> Result<(), String> {
        let length = beats.end - beats.start;
        self.add_empty_cue(beats)?;
        // What was set for the other slots is not meant for this one.
        let fresh = Settings::default();
        for param in Param::of(self.product).filter(|param| param.is(Role::Ownable)) {
            if self.claims(self.slot, param) && self.settings()[param] != fresh[param] {
                self.set(param, fresh[param]);
            }
        }
        self.start_build(build == Build::Down, false);
        self.store_length(length, true);
        Ok(())
    }

    /// Moves or resizes a cue. The lanes that were as long as it follow.
    pub fn set_cue(&mut self, index: usize, cue: Cue) {
        let Some(old) = self.document.cues.as_slice().get(index).copied() else { return };
        self.edit_cues(|at, other| Some(if at == index { cue } else { other }));
        let [old, new] = [old, cue].map(|cue| cue.beats().end - cue.beats().start);
        self.stretch_rises(cue.slot(), old, new);
    }
}
