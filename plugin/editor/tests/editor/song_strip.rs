//! The song strip: making, moving and choosing cues, by pointer and by keys.

use std::ops::Range;

use egui::{Key, Modifiers, PointerButton, Pos2, Shape, vec2};
use egui_kittest::kittest::Queryable;
use stickpoint_editor::KeyUse;
use stickpoint_engine::{Block, Engine, Position, Transport};
use stickpoint_sound::{Cue, Cues, Lane, Param, Product, SlotId};

use crate::builds::{BPM, assert_gate_lands_on_bar_17, effect, ramp_beat, released_build};
use crate::listening::{assert_within, crossings};
use crate::rig::Rig;
use crate::take::{Take, sample};

/// A loop of one beat that is open for its first half.
pub const GATE: &str = "(0,1)|:(.5,1,0)(1,0)|(1.01,1) restarts loop_jumps";
const NONE: Modifiers = Modifiers::NONE;

pub fn slot(number: usize) -> SlotId {
    SlotId::new(number).unwrap()
}

pub fn cue(number: usize, beats: Range<f64>) -> Cue {
    Cue::new(slot(number), beats, None).unwrap()
}

fn repeating(number: usize, beats: Range<f64>, every: f64) -> Cue {
    Cue::new(slot(number), beats, Some(every)).unwrap()
}

/// The host has loaded `cues`. Their slots hold the level at one over their numbers, and the track is
/// dry around them.
fn song(cues: impl IntoIterator<Item = Cue>) -> Rig {
    let mut rig = effect();
    rig.load_cues(cues);
    rig
}

impl Rig {
    pub fn load_cues(&mut self, cues: impl IntoIterator<Item = Cue>) {
        let mut document = self.document();
        document.cues = Cues::new(cues).unwrap();
        for cue in document.cues.clone().as_slice() {
            let level = format!("(0,{})", 1.0 / cue.slot().number() as f64);
            document[cue.slot()][Lane::Amp].get_or_insert(level.parse().unwrap());
        }
        self.store.edit(document);
        self.run();
    }

    pub fn cue_list(&self) -> Vec<Cue> {
        self.document().cues.as_slice().to_vec()
    }

    pub fn on_strip(&self, beat: f64) -> Pos2 {
        self.harness.state().locate_beat(beat).unwrap()
    }

    pub fn drag_on_strip(&mut self, from: f64, to: f64) {
        self.drag(self.on_strip(from), self.on_strip(to));
    }

    pub fn put_playhead(&mut self, beat: f64, is_playing: bool) {
        self.monitor.report_position(Position { beat, is_playing });
        self.run();
    }

    fn shows_beat(&self, beat: f64) -> bool {
        self.rect("Song").expand(0.5).contains(self.on_strip(beat))
    }

    /// One step of undo takes back all that `gesture` does, and one of redo does it again.
    #[track_caller]
    pub fn in_one_step(&mut self, gesture: impl FnOnce(&mut Self)) {
        let sound = |rig: &Self| {
            let mut settings = rig.shell.settings.borrow().clone();
            settings.set(Param::EditMark, 0.0);
            (rig.document(), settings)
        };
        let before = sound(self);
        gesture(self);
        let after = sound(self);
        assert!(after != before, "nothing has changed");
        self.hold(NONE);
        self.key(Modifiers::COMMAND, Key::Z);
        assert!(sound(self) == before, "undo has left something");
        self.key(Modifiers::COMMAND, Key::Y);
        assert!(sound(self) == after, "redo has lost something");
    }

    /// Up to `end`, the gain is each stretch's level within it, and 1 elsewhere.
    #[track_caller]
    fn assert_levels(&self, end: f64, stretches: &[(Range<f64>, f64)]) {
        let gains = self.gains(Take::new(end * 60.0 / BPM));
        for beat in
            (0..end as u32 * 4).flat_map(|it| [0.03, 0.24].map(|by| f64::from(it) / 4.0 + by))
        {
            let level = stretches.iter().find(|(beats, _)| beats.contains(&beat));
            assert_within(gains[sample(beat * 60.0 / BPM)], level.map_or(1.0, |it| it.1), 1e-4);
        }
    }

    fn right_click(&mut self, beat: f64, item: &str) {
        self.click_with(self.on_strip(beat), PointerButton::Secondary);
        self.press(item);
    }

    /// The coloured boxes of the pictures, between two beats.
    fn pictured(&self, beats: Range<f64>) -> Vec<egui::Rect> {
        let [left, right] = [beats.start, beats.end].map(|beat| self.on_strip(beat).x);
        let place = self.rect("Song").with_min_x(left).with_max_x(right);
        let meshes = self.harness.output().shapes.iter().filter_map(|it| match &it.shape {
            Shape::Mesh(mesh) => Some(mesh),
            _ => None,
        });
        let boxes = meshes.flat_map(|mesh| mesh.vertices.chunks_exact(4));
        let boxes = boxes.map(|corners| egui::Rect::from_two_pos(corners[0].pos, corners[3].pos));
        boxes.filter(|rect| place.contains(rect.center())).collect()
    }
}

#[test]
fn it_shows_only_in_the_effect_and_only_while_there_is_a_cue() {
    let mut rig = effect();
    let (canvas, gain) = (rig.rect("Envelope"), rig.rect("Gain"));
    assert!(!rig.has("Song"));
    rig.pick("Accelerando tab", "Build up");
    assert!(rig.has("Song") && rig.shows("Cue 1: "));
    assert_eq!(rig.rect("Gain"), gain);
    rig.key(Modifiers::COMMAND, Key::Z);
    assert!(!rig.has("Song") && rig.rect("Envelope") == canvas);

    let mut rig = Rig::new(Product::Instrument);
    rig.load_cues([cue(2, 0.0..4.0)]);
    assert!(!rig.has("Song"));
}

#[test]
fn a_drag_makes_a_build_on_whole_bars_in_a_slot_of_its_own() {
    for (from, to) in [(47.0, 65.0), (63.0, 48.9)] {
        let mut rig = song([cue(2, 80.0..84.0)]);
        rig.in_one_step(|rig| rig.drag_on_strip(from, to));
        assert_eq!(rig.cue_list(), [cue(2, 80.0..84.0), cue(3, 48.0..64.0)]);
        assert!(rig.reads("bar 17"));
        assert_gate_lands_on_bar_17(&rig);
    }
}

#[test]
fn a_block_moves_by_bars_and_with_shift_by_beats() {
    let mut rig = song([cue(2, 14.0..20.0)]);
    rig.in_one_step(|rig| rig.drag_on_strip(17.0, 24.0));
    rig.assert_levels(32.0, &[(22.0..28.0, 0.5)]);
    rig.hold(Modifiers::SHIFT);
    rig.in_one_step(|rig| rig.drag_on_strip(25.0, 22.2));
    rig.assert_levels(32.0, &[(19.0..25.0, 0.5)]);
    rig.drag(rig.on_strip(22.0), rig.on_strip(0.0) - vec2(40.0, 0.0));
    assert_eq!(rig.cue_list(), [cue(2, 3.0..9.0)]);
}

#[test]
fn either_edge_resizes_and_stops_short_of_the_other() {
    let mut rig = song([cue(2, 16.0..24.0)]);
    rig.in_one_step(|rig| rig.drag_on_strip(23.8, 29.0));
    rig.in_one_step(|rig| rig.drag_on_strip(16.2, 11.0));
    rig.assert_levels(32.0, &[(12.0..28.0, 0.5)]);
    rig.drag_on_strip(27.8, 2.0);
    assert_eq!(rig.cue_list(), [cue(2, 12.0..16.0)]);
    rig.press("Zoom into the song");
    rig.drag_on_strip(12.1, 30.0);
    assert_eq!(rig.cue_list(), [cue(2, 15.0..16.0)]);
}

#[test]
fn alt_copies_and_a_copy_can_get_a_slot_of_its_own() {
    let mut rig = song([cue(2, 4.0..12.0)]);
    rig.hold(Modifiers::ALT);
    rig.in_one_step(|rig| rig.drag_on_strip(8.0, 24.0));
    assert_eq!(rig.cue_list(), [cue(2, 4.0..12.0), cue(2, 20.0..28.0)]);
    rig.in_one_step(|rig| rig.right_click(24.0, "Give it a slot of its own"));
    assert_eq!(rig.cue_list(), [cue(2, 4.0..12.0), cue(3, 20.0..28.0)]);
    rig.assert_levels(32.0, &[(4.0..12.0, 0.5), (20.0..28.0, 0.5)]);
}

#[test]
fn the_menu_duplicates_deletes_builds_and_changes_the_slot() {
    let mut rig = song([cue(2, 4.0..8.0), cue(4, 20.0..24.0)]);
    rig.in_one_step(|rig| rig.right_click(6.0, "Duplicate"));
    rig.in_one_step(|rig| rig.right_click(10.0, "Play slot 4"));
    rig.in_one_step(|rig| rig.right_click(22.0, "Delete"));
    rig.assert_levels(32.0, &[(4.0..8.0, 0.5), (8.0..12.0, 0.25)]);
    rig.in_one_step(|rig| rig.right_click(50.0, "Build up from here"));
    assert_eq!(rig.cue_list()[2], cue(3, 48.0..64.0));
}

#[test]
fn escape_takes_a_drag_back_and_so_does_a_project_that_is_loaded() {
    let mut rig = song([cue(2, 4.0..12.0)]);
    let path = [8.0, 16.0, 24.0].map(|beat| rig.on_strip(beat));
    rig.drag_through(&path);
    assert!(rig.shows("from bar 6 to bar 8"));
    rig.key(NONE, Key::Escape);
    rig.release(path[2]);
    assert_eq!(rig.cue_list(), [cue(2, 4.0..12.0)]);
    rig.pause(1.0);
    rig.drag_through(&path);
    rig.load_cues([cue(3, 40.0..44.0)]);
    rig.release(path[2]);
    assert_eq!(rig.cue_list(), [cue(3, 40.0..44.0)]);
}

#[test]
fn a_click_shows_the_cues_slot_and_sentence_and_changes_no_sound() {
    let mut rig = song([cue(2, 4.0..12.0), cue(4, 16.0..32.0)]);
    let is_shown = |rig: &Rig, name: &str| {
        use egui_kittest::kittest::NodeT;
        let node = rig.harness.get_by_label(name).accesskit_node();
        node.toggled() == Some(egui::accesskit::Toggled::True) || node.is_selected() == Some(true)
    };
    rig.calls();
    rig.press("Cue 2: Slot 4");
    assert!(["Slot 4", "Cue 2: Slot 4", "Accelerando tab"].iter().all(|it| is_shown(&rig, it)));
    assert!(rig.reads("4 bars") && rig.reads("bar 9"));
    rig.press("Cue 1: Slot 2");
    assert!(is_shown(&rig, "Slot 2") && rig.reads("2 bars") && rig.reads("bar 4"));
    rig.click(rig.on_strip(50.0));
    assert!(is_shown(&rig, "Slot 1") && !is_shown(&rig, "Cue 1: Slot 2"));
    assert_eq!(rig.calls(), []);
}

#[test]
fn a_cue_that_another_covers_can_still_be_clicked() {
    let mut rig = song([cue(2, 8.0..16.0), cue(3, 8.0..24.0)]);
    rig.click(rig.rect("Cue 1: Slot 2").center_top() + vec2(0.0, 2.0));
    rig.key(NONE, Key::Delete);
    assert_eq!(rig.cue_list(), [cue(3, 8.0..24.0)]);
}

#[test]
fn repeats_are_shown_and_each_is_a_handle_on_the_cue() {
    let mut rig = song([repeating(2, 12.0..16.0, 16.0)]);
    assert!(rig.text_of("Cue 1: Slot 2").ends_with("1 bar, landing on bar 5, plays every 4 bars"));
    for start in [12.0, 28.0, 44.0, 60.0, 76.0, 92.0] {
        assert!(rig.pictured(start - 11.0..start - 1.0).is_empty());
        assert!(!rig.pictured(start + 1.0..start + 3.0).is_empty());
    }
    rig.drag_on_strip(62.0, 54.0);
    rig.assert_levels(40.0, &[(4.0..8.0, 0.5), (20.0..24.0, 0.5), (36.0..40.0, 0.5)]);
    rig.drag_on_strip(39.8, 90.0);
    assert_eq!(rig.cue_list(), [repeating(2, 4.0..20.0, 16.0)]);
}

#[test]
fn a_blocks_picture_has_each_hit_and_follows_an_edit() {
    let mut rig = song([cue(2, 80.0..84.0)]);
    rig.drag_on_strip(48.0, 64.0);
    (0..2).for_each(|_| rig.press("Zoom into the song"));
    let ticks = |rig: &Rig| {
        let boxes = rig.pictured(47.9..64.1).into_iter();
        boxes.filter(|rect| rect.height() == 3.0).map(|rect| rect.left()).collect::<Vec<f32>>()
    };
    assert_eq!(ticks(&rig).len(), 54);
    for (pass, x) in (0..).zip(ticks(&rig)) {
        assert_within(x, rig.on_strip(48.0 + ramp_beat(pass.into())).x.into(), 1.1);
    }
    // A gap of one beat leaves 50 hits, and nothing but the floor after them.
    let mut document = rig.document();
    document[slot(3)].own.set(Param::AccelGap, Some(1.0));
    rig.store.edit(document);
    rig.run();
    assert_eq!(ticks(&rig).len(), 50);
    assert!(rig.pictured(63.1..63.9).iter().all(|rect| rect.height() < 0.01));
}

#[test]
fn keys_reach_all_of_it() {
    let mut rig = song([cue(3, 24.0..28.0), cue(2, 8.0..16.0)]);
    rig.tab_to("Song");
    let mut tap = |modifiers: Modifiers, key: Key| {
        let KeyUse::Only { plain, with_command } = rig.harness.state().key_use(&rig.harness.ctx)
        else {
            panic!("nothing is being typed")
        };
        assert!(if modifiers.command { with_command } else { plain }.contains(&key));
        rig.key(modifiers, key);
        rig.text_of("Song")
    };
    let (left, right, command) = (Key::ArrowLeft, Key::ArrowRight, Modifiers::COMMAND);
    assert_eq!(tap(NONE, right), "Cue 2: Slot 2, from bar 3 to bar 5");
    assert_eq!(tap(NONE, left), "Cue 2: Slot 2, from bar 2 to bar 4");
    assert_eq!(tap(Modifiers::SHIFT, right), "Cue 2: Slot 2, from bar 2 to bar 5");
    tap(NONE, Key::ArrowUp);
    assert_eq!(tap(Modifiers::ALT, right), "Cue 2: Slot 2, from bar 2.2 to bar 5");
    assert_eq!(tap(command, Key::Z), "Cue 2: Slot 2, from bar 2 to bar 5");
    assert_eq!(tap(command, right), "Cue 1: Slot 3, from bar 7 to bar 8");
    assert_eq!(tap(command, Key::D), "Cue 3: Slot 3, from bar 8 to bar 9");
    assert!(tap(NONE, Key::Insert).ends_with("from bar 9 to bar 13"));
    assert_eq!(tap(command, right), "No cue is chosen");
    (0..3).for_each(|_| drop(tap(command, left)));
    tap(NONE, Key::Delete);
    rig.assert_levels(32.0, &[(4.0..16.0, 0.5), (28.0..32.0, 1.0 / 3.0)]);
}

#[test]
fn it_zooms_pans_and_fits() {
    let mut rig = song([cue(2, 200.0..216.0)]);
    assert!(rig.shows_beat(0.0) && rig.shows_beat(216.0));
    let (at, width) = (rig.on_strip(208.0), rig.rect("Cue 1: Slot 2").width());
    rig.wheel(at, vec2(0.0, 4.0));
    assert!(rig.rect("Cue 1: Slot 2").width() > 2.0 * width && !rig.shows_beat(0.0));
    assert_within(rig.on_strip(208.0).x, at.x.into(), 0.01);
    let ruler = rig.rect("Bars").center();
    rig.drag(ruler, ruler - vec2(100.0, 0.0));
    assert_within(rig.on_strip(208.0).x, f64::from(at.x) - 100.0, 0.01);
    rig.press("Fit the song");
    assert_eq!(rig.on_strip(208.0), at);
}

#[test]
fn it_follows_the_playhead_unless_the_user_has_looked_away() {
    let mut rig = song([cue(2, 8.0..16.0)]);
    (0..2).for_each(|_| rig.press("Zoom into the song"));
    for beat in (0..60).map(f64::from) {
        rig.put_playhead(beat, true);
        assert!(rig.shows_beat(beat));
    }
    let x = rig.on_strip(59.0).x;
    let is_playhead =
        |shape: &Shape| matches!(shape, Shape::LineSegment { points, .. } if points[0].x == x);
    assert!(rig.harness.output().shapes.iter().any(|it| is_playhead(&it.shape)));
    let ruler = rig.rect("Bars");
    rig.drag(ruler.left_center() + vec2(5.0, 0.0), ruler.right_center());
    rig.put_playhead(60.0, true);
    assert!(!rig.shows_beat(60.0));
    rig.put_playhead(400.0, false);
    assert!(rig.shows_beat(400.0));
}

#[test]
fn bars_are_the_hosts_through_a_change_of_meter() {
    let mut rig = song([cue(2, 0.0..8.0)]);
    // Four bars of 4/4, and then 3/4. A block lasts a quarter of a beat.
    let mut engine = Engine::new(Product::Effect, 8000.0, rig.monitor.clone());
    for position in (0..96).map(|block| f64::from(block) / 4.0).chain([40.0]) {
        let meter = if position < 16.0 { 4.0 } else { 3.0 };
        let transport = Transport {
            is_playing: position < 24.0,
            tempo: Some(BPM),
            position: Some(position),
            beats_per_bar: Some(meter),
            ..Transport::default()
        };
        let block = Block { channels: &mut [&mut [0.0; 500]], sidechain: &[], transport };
        engine.process(block, [].into_iter(), &mut |_, _| {});
    }
    rig.run();
    assert_eq!(rig.monitor.position(), Position { beat: 40.0, is_playing: false });
    rig.drag_on_strip(4.0, 25.0);
    assert_eq!(rig.cue_list(), [cue(2, 22.0..28.0)]);
    assert!(rig.text_of("Cue 1: Slot 2").ends_with("over 2 bars, landing on bar 9, plays once"));
}

#[test]
fn a_released_ramp_in_song_scope_is_a_block_that_moves_resizes_and_goes() {
    use Param::*;
    let mut rig = effect();
    rig.load(Lane::Amp, GATE);
    #[rustfmt::skip]
    let values = [
        (Trigger, 1.0), (TimeUnit, 1.0), (AccelEnd, 8.0), (AccelLength, 2.0), (AccelInBars, 1.0),
        (AccelLand, 1.0), (AccelStops, 1.0), (AccelScope, 1.0), (AccelBar, 5.0), (Declick, 0.0),
    ];
    values.into_iter().for_each(|(param, value)| rig.automate(param, value));
    assert!(rig.text_of("Song ramp: Slot 1").ends_with("over 2 bars, landing on bar 7"));
    assert!(!rig.pictured(16.0..24.0).is_empty());
    rig.in_one_step(|rig| rig.drag_on_strip(20.0, 8.0));
    rig.in_one_step(|rig| rig.drag_on_strip(11.8, 20.0));
    assert!(rig.text_of("Song ramp: Slot 1").ends_with("over 4 bars, landing on bar 6"));
    assert_eq!(rig.cue_list(), []);
    let closings = crossings(&rig.gains(Take::new(6.0)), BPM, false);
    assert_eq!(closings.len(), 54);
    for (pass, beat) in (0..).zip(closings) {
        assert_within(beat, 4.0 + ramp_beat(f64::from(pass) + 0.5), 0.01);
    }
    rig.in_one_step(|rig| rig.right_click(12.0, "Delete"));
    assert!(!rig.has("Song"));
}

#[test]
fn a_released_build_can_end_between_two_bar_lines() {
    let mut rig = effect();
    released_build(&mut rig);
    rig.hold(Modifiers::SHIFT);
    rig.in_one_step(|rig| rig.drag_on_strip(63.8, 61.8));
    assert!(rig.text_of("Song").ends_with("from bar 13 to bar 16.3"));
    let gains = rig.gains(Take::new(17.0));
    assert!(gains[..sample(12.0)].iter().chain(&gains[sample(15.505)..]).all(|&gain| gain == 1.0));
    assert!(gains[sample(15.45)..sample(15.5)].iter().any(|&gain| gain < 0.1));
}

#[test]
fn a_257th_cue_and_a_13th_slot_are_refused_and_nothing_is_lost() {
    // No two are as long, so each has a picture of its own.
    let beats = |at: f64| 8.0 + at / 4.0..16.0 + at / 3.0;
    let mut rig = song((0..256).map(|at| cue(2, beats(f64::from(at)))));
    let before = rig.document();
    rig.drag_on_strip(110.0, 120.0);
    assert!(rig.shows("No cue was made. A song holds at most 256 cues."));
    rig.hold(Modifiers::ALT);
    rig.drag_on_strip(90.0, 110.0);
    assert!(rig.shows("Nothing was copied. A song holds at most 256 cues."));
    assert!(rig.document() == before);

    let mut rig = song((2..=12).map(|it| cue(it, 0.0..4.0)).chain([cue(2, 8.0..16.0)]));
    let before = rig.document();
    rig.drag_on_strip(40.0, 60.0);
    assert!(rig.shows("No cue was made. All twelve slots are in use."));
    rig.right_click(12.0, "Give it a slot of its own");
    assert!(rig.shows("The cue keeps its slot. All twelve slots are in use."));
    assert!(rig.document() == before);
}

#[test]
fn cues_at_the_limits_of_the_format_can_be_shown_and_edited() {
    let mut rig = song([
        cue(2, -1e9..1e9),
        cue(3, -8.0..-4.0),
        repeating(4, 0.0..1e-9, 1e-9),
        cue(5, 1e9 - 1.0..1e9),
    ]);
    rig.tab_to("Song");
    for _ in 0..4 {
        rig.key(Modifiers::COMMAND, Key::ArrowRight);
        for modifiers in [NONE, Modifiers::SHIFT, Modifiers::ALT] {
            rig.key(modifiers, Key::ArrowRight);
            rig.key(modifiers, Key::ArrowLeft);
        }
    }
    assert_eq!(rig.cue_list().len(), 4);
}
