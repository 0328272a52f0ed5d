//! What lies on the strip: cues, their repeats, and a ramp in song scope.

use std::ops::Range;

use egui::{Pos2, Rect};
use stickpoint_engine::{Bars, TimeMap};
use stickpoint_sound::{Cue, Param, RampScope, SlotId};

use super::axis::Axis;
use crate::model::Sentence;
use crate::panels::deck::format_position;
use crate::scene::Scene;

/// The least pixels of a block, and from one repeat to the next.
const NARROWEST: f32 = 4.0;
const MOST_REPEATS: f64 = 1024.0;
/// A block that covers another starts this much lower, so that both can be reached.
const INSET: f32 = 5.0;
const DEEPEST: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// Its place among the cues.
    Cue(usize),
    /// The ramp in song scope, of the slot that plays.
    Ramp,
}

/// Something that has a place in the song.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item {
    pub source: Source,
    pub cue: Cue,
}

/// One time that an item plays, on the screen.
pub struct Block {
    pub item: Item,
    pub rect: Rect,
    pub beats: Range<f64>,
    pub time: Time,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Time {
    First,
    Repeat,
    /// All repeats as one, where they are too close to tell apart.
    Crowd,
}

/// In the song's order.
pub fn items(scene: &Scene) -> Vec<Item> {
    let cues = scene.session.document().cues.as_slice().iter().enumerate();
    let cues = cues.map(|(index, &cue)| Item { source: Source::Cue(index), cue });
    let ramp = song_ramp(scene, &scene.session.bars).map(|cue| Item { source: Source::Ramp, cue });
    let mut items: Vec<Item> = ramp.into_iter().chain(cues).collect();
    items.sort_by(|a, b| a.cue.beats().start.total_cmp(&b.cue.beats().start));
    items
}

pub fn chosen(scene: &Scene) -> Option<Item> {
    let item = match scene.session.cue() {
        Some(index) => Item { source: Source::Cue(index), cue: scene.session.chosen_cue()? },
        None => Item { source: Source::Ramp, cue: song_ramp(scene, &scene.session.bars)? },
    };
    item.is_chosen(scene).then_some(item)
}

fn song_ramp(scene: &Scene, bars: &Bars) -> Option<Cue> {
    let (shared, document, tempo) = (scene.shared(), scene.session.document(), scene.session.tempo);
    if shared.choice::<RampScope>(Param::AccelScope) != RampScope::Song {
        return None;
    }
    let slot = shared.slot(Param::Slot);
    let settings = document.settings_of(slot, &shared);
    if !Sentence::read(scene.product, &document[slot], &settings, tempo, None).is_ramp {
        return None;
    }
    let first = settings[Param::AccelBar] - 1.0;
    let start = bars.start_of(first);
    let end = if settings.is_on(Param::AccelInBars) {
        bars.beat_after(first + settings[Param::AccelLength])
    } else {
        start + TimeMap::of(scene.product, &document[slot], &settings, tempo).beats()
    };
    Cue::new(slot, start..end, None).ok()
}

/// The blocks that are in view. Where they overlap, the one that is heard comes last.
pub fn lay_out(items: &[Item], axis: Axis, lane: Rect) -> Vec<Block> {
    let mut items = items.to_vec();
    items.sort_by_key(|item| (item.source != Source::Ramp, item.cue.every().is_none()));
    let repeating = items.iter().filter(|item| item.cue.every().is_some()).count();
    let most = (MOST_REPEATS / repeating as f64).min(f64::from(lane.width() / NARROWEST));
    let (mut blocks, mut depths) = (Vec::new(), Vec::<(Range<f64>, usize)>::new());
    for item in items {
        let first = item.cue.beats();
        let under = depths.iter().filter(|(it, _)| it.start < first.end && first.start < it.end);
        let depth = under.map(|(_, depth)| depth + 1).max().unwrap_or(0).min(DEEPEST);
        depths.push((first.clone(), depth));
        let lane = lane.with_min_y(lane.top() + INSET * depth as f32);
        let mut add = |beats: Range<f64>, time: Time| {
            if axis.overlaps(&beats) {
                blocks.push(Block { item, rect: place(&beats, axis, lane), beats, time });
            }
        };
        match item.cue.every() {
            Some(every) if axis.beats.length() / every > most => {
                add(first.start + every..f64::MAX, Time::Crowd);
            }
            Some(every) => {
                let passed = ((axis.beats.from - first.start) / every).floor().max(1.0);
                for count in 0..=(axis.beats.length() / every) as u32 + 1 {
                    let by = (passed + f64::from(count)) * every;
                    add(first.start + by..first.end + by, Time::Repeat);
                }
            }
            None => {}
        }
        add(first, Time::First);
    }
    blocks
}

pub fn place(beats: &Range<f64>, axis: Axis, lane: Rect) -> Rect {
    let left = axis.x(beats.start);
    Rect::from_x_y_ranges(left..=axis.x(beats.end).max(left + NARROWEST), lane.y_range())
}

/// The block on top at `at`, or else one that is just beside it.
pub fn at(blocks: &[Block], at: Pos2) -> Option<&Block> {
    let within = |reach| blocks.iter().rfind(|block| block.rect.expand(reach).contains(at));
    within(0.0).or_else(|| within(2.0))
}

pub fn label(scene: &Scene, slot: SlotId) -> String {
    match scene.session.document()[slot].label.as_str() {
        "" => format!("Slot {}", slot.number()),
        label => label.to_owned(),
    }
}

/// Such as "from bar 13 to bar 17, every 8 bars".
pub fn when(scene: &Scene, cue: Cue) -> String {
    let time_base = scene.time_base().in_beats();
    let every = cue.every().map(|every| format!(", every {}", time_base.format_length(every)));
    let [start, end] =
        [cue.beats().start, cue.beats().end].map(|beat| format_position(scene, beat));
    format!("from {start} to {end}{}", every.unwrap_or_default())
}

impl Item {
    pub fn name(self, scene: &Scene) -> String {
        let label = label(scene, self.cue.slot());
        match self.source {
            Source::Cue(index) => format!("Cue {}: {label}", index + 1),
            Source::Ramp => format!("Song ramp: {label}"),
        }
    }

    pub fn description(self, scene: &Scene) -> String {
        format!("{}, {}", self.name(scene), when(scene, self.cue))
    }

    pub fn is_chosen(self, scene: &Scene) -> bool {
        match self.source {
            Source::Cue(index) => scene.session.cue() == Some(index),
            Source::Ramp => {
                scene.session.cue().is_none() && scene.session.slot() == self.cue.slot()
            }
        }
    }
}
