//! What can be done on the strip, by pointer, keys or menu. Each edit is one step of undo.

use std::ops::Range;

use stickpoint_sound::{Cue, Param, SlotId};

use super::blocks::{Item, Source};
use crate::model::Change;
use crate::scene::Scene;

/// Without an item, it shows the slot that plays around the cues.
pub fn choose(scene: &mut Scene, item: Option<Item>) {
    let shown = scene.session.slot();
    let index = match item.map(|item| item.source) {
        Some(Source::Cue(index)) => Some(index),
        _ => None,
    };
    scene.change(|change| change.choose_cue(index));
    if scene.session.slot() != shown {
        scene.view.fit();
    }
}

pub fn build(scene: &mut Scene, beats: Range<f64>) -> bool {
    attempt(scene, "No cue was made", |change| change.add_build(beats))
}

/// Moves or resizes the chosen `item`.
pub fn place(scene: &mut Scene, item: Item, beats: Range<f64>) {
    let old = item.cue.beats();
    if beats == old {
        return;
    }
    attempt(scene, "The cue stays", |change| {
        let cue = Cue::new(item.cue.slot(), beats.clone(), item.cue.every())?;
        match item.source {
            Source::Cue(index) => change.set_cue(index, cue),
            Source::Ramp => place_ramp(change, old, beats),
        }
        Ok(())
    });
}

fn place_ramp(change: &mut Change, old: Range<f64>, new: Range<f64>) {
    let [old_bars, bars] =
        [&old, &new].map(|it| change.bars.count_to(it.end) - change.bars.count_to(it.start));
    let beats = new.end - new.start;
    if (bars - old_bars).abs() > 1e-6 && (beats - (old.end - old.start)).abs() > 1e-6 {
        // A length in bars goes by the present meter.
        let is_whole = (bars - bars.round()).abs() < 1e-6;
        let beats = if is_whole { bars * change.time_base().beats_per_bar } else { beats };
        change.set_ramp_length(beats, true);
    }
    // A length that song scope cannot hold has made it a cue.
    let made = change.chosen_cue().and_then(|cue| Cue::new(cue.slot(), new.clone(), None).ok());
    if let Some(cue) = made {
        change.set_cue(change.document.cues.as_slice().len() - 1, cue);
    } else {
        change.set(Param::AccelBar, change.bars.count_to(new.start).round() + 1.0);
    }
}

/// The copy plays the same slot, since one slot serves any length.
pub fn copy(scene: &mut Scene, item: Item, beats: Range<f64>) {
    attempt(scene, "Nothing was copied", |change| {
        change.add_cue(Cue::new(item.cue.slot(), beats, item.cue.every())?)
    });
}

/// Copies `item` to just after itself.
pub fn duplicate(scene: &mut Scene, item: Item) {
    let Range { start, end } = item.cue.beats();
    copy(scene, item, end..end + (end - start));
}

pub fn play_slot(scene: &mut Scene, index: usize, cue: Cue, slot: SlotId) {
    attempt(scene, "The cue stays", |change| change.recast(index, cue, slot));
}

/// Gives a cue a copy of its slot, so that it can differ from the others that play that.
pub fn separate(scene: &mut Scene, index: usize, cue: Cue) {
    attempt(scene, "The cue keeps its slot", |change| {
        let slot = change.free_slot()?;
        change.recast(index, cue, slot)?;
        change.copy_slot(cue.slot(), slot);
        Ok(())
    });
}

/// Deletes the chosen `item`.
pub fn delete(scene: &mut Scene, item: Item) {
    match item.source {
        Source::Cue(index) => scene.change(|change| change.remove_cue(index)),
        Source::Ramp => scene.change(Change::remove_build),
    }
    scene.view.fit();
}

/// An `edit` must fail before it has changed anything. Says whether it was made.
pub fn attempt(
    scene: &mut Scene,
    failure: &str,
    edit: impl FnOnce(&mut Change) -> Result<(), String>,
) -> bool {
    let mut outcome = Ok(());
    scene.change(|change| outcome = edit(change));
    scene.view.fit();
    outcome.map_err(|problem| scene.warn(format!("{failure}. {problem}"))).is_ok()
}

impl Change {
    fn recast(&mut self, index: usize, cue: Cue, slot: SlotId) -> Result<(), String> {
        self.set_cue(index, Cue::new(slot, cue.beats(), cue.every())?);
        self.choose_cue(Some(index));
        Ok(())
    }
}
