//! The strip of slots, and the morph.

use egui::{Modifiers, vec2};
use stickpoint_engine::Audition;
use stickpoint_sound::{Lane, Param, Product, SlotId};

use crate::rig::{ADSR, Rig, ZIGZAG, gesture};

type Step = fn(&mut Rig);

/// How many points the amp lane has in each of the first four slots.
fn sizes(rig: &Rig) -> [usize; 4] {
    let size = |slot: SlotId| rig.document()[slot][Lane::Amp].as_ref().map(|e| e.points().len());
    [0, 1, 2, 3].map(|index| size(SlotId::ALL[index]).unwrap_or(0))
}

fn carry_with(rig: &mut Rig, modifiers: Modifiers, from: &str, to: &str) {
    rig.hold(modifiers);
    rig.carry(from, to);
    rig.hold(Modifiers::NONE);
}

fn add_point(rig: &mut Rig, time: f64) {
    rig.pause(0.7);
    rig.double_click(rig.at(time, 0.9));
}

fn morph(rig: &Rig) -> [f64; 3] {
    [Param::Slot, Param::MorphSlot, Param::Morph].map(|param| rig.value(param))
}

#[test]
fn a_click_edits_a_slot_and_makes_it_the_one_that_plays() {
    let mut rig = Rig::with(ZIGZAG);
    rig.press("Slot 3");
    assert_eq!(rig.calls(), gesture(Param::Slot, 3.0));
    assert!(rig.has("Slot 3 plays"));
    rig.press("Amp on");
    assert_eq!(sizes(&rig), [6, 0, 4, 0]);
}

#[test]
fn a_drag_copies_into_an_empty_slot_and_swaps_with_a_full_one_and_undo_goes_back() {
    let mut rig = Rig::with(ADSR);
    let steps: [(Step, [usize; 4]); 6] = [
        (|rig| rig.carry("Slot 1", "Slot 3"), [4, 0, 4, 0]),
        (|rig| add_point(rig, 0.3), [4, 0, 5, 0]),
        (|rig| rig.carry("Slot 1", "Slot 3"), [5, 0, 4, 0]),
        (|rig| carry_with(rig, Modifiers::SHIFT, "Slot 3", "Slot 4"), [5, 0, 0, 4]),
        (|rig| carry_with(rig, Modifiers::ALT, "Slot 1", "Slot 4"), [5, 0, 0, 5]),
        (|rig| rig.pick_at("Slot 1", "Clear"), [0, 0, 0, 5]),
    ];
    for (step, expected) in steps {
        step(&mut rig);
        assert_eq!(sizes(&rig), expected);
    }
    for (_, expected) in steps.into_iter().rev() {
        assert_eq!(sizes(&rig), expected);
        rig.press("Undo");
    }
    assert_eq!((sizes(&rig), rig.value(Param::Slot)), ([4, 0, 0, 0], 1.0));
}

#[test]
fn a_slot_dropped_elsewhere_and_an_empty_one_change_nothing() {
    let mut rig = Rig::with(ADSR);
    rig.carry("Slot 1", "Envelope");
    rig.carry("Slot 2", "Slot 1");
    assert_eq!((sizes(&rig), rig.calls()), ([4, 0, 0, 0], vec![]));
}

#[test]
fn the_canvas_follows_automation_of_the_slot_but_not_in_the_middle_of_a_drag() {
    let mut rig = Rig::with(ADSR);
    rig.carry("Slot 1", "Slot 2");
    rig.automate(Param::Slot, 1.0);
    let to = rig.at(0.5, 0.2);
    rig.drag_through(&[rig.at(0.5, 0.6), rig.at(0.5, 0.4)]);
    rig.automate(Param::Slot, 2.0);
    rig.release(to);
    rig.assert_amp("(0,0) (.02,1) (.5,.2) | (1,0)");
    add_point(&mut rig, 0.3);
    assert_eq!(sizes(&rig), [4, 5, 0, 0]);
}

#[test]
fn one_click_starts_a_morph_and_whichever_end_is_edited_can_be_heard() {
    let mut rig = Rig::with(ADSR);
    rig.press("Slots tab");
    rig.press("Copy to the morph slot");
    assert_eq!((sizes(&rig), morph(&rig)), ([4, 4, 0, 0], [1.0, 2.0, 1.0]));
    add_point(&mut rig, 0.3);
    assert_eq!(sizes(&rig), [4, 5, 0, 0]);

    rig.press("Slot 1");
    assert_eq!(morph(&rig), [1.0, 2.0, 0.0]);
    // The two stay a pair in a project that is opened again.
    let mut reopened = Rig::new(Product::Instrument);
    reopened.store.load(Some(&rig.store.save()));
    reopened.shell.memo.replace(rig.shell.memo.borrow().clone());
    reopened.run();
    reopened.press("Slot 2");
    assert_eq!(morph(&reopened), [1.0, 2.0, 1.0]);

    rig.automate(Param::Morph, 0.4);
    rig.calls();
    rig.pick("Slot 2", "Slot 1");
    assert_eq!(rig.calls(), []);
    rig.pick_at("Slot 2", "Clear");
    assert_eq!(morph(&rig), [1.0, 2.0, 0.0]);
}

#[test]
fn a_morph_from_the_morph_slot_leads_to_the_next_empty_one() {
    let mut rig = Rig::with(ADSR);
    rig.carry("Slot 1", "Slot 3");
    rig.carry("Slot 1", "Slot 2");
    rig.pick("Slots tab", "Copy to the morph slot");
    assert_eq!((sizes(&rig), morph(&rig)), ([4; 4], [2.0, 4.0, 1.0]));
}

#[test]
fn slots_show_their_keys_and_which_one_plays_and_sound_when_pressed() {
    let mut rig = Rig::with(ADSR);
    rig.automate(Param::SlotKeys, 2.0);
    let shapes = &rig.harness.output().shapes;
    let is_named = |key: &str, slot: &str| {
        shapes.iter().any(|clipped| {
            matches!(&clipped.shape, egui::Shape::Text(text)
                if text.galley.text() == key && rig.rect(slot).contains(text.pos + vec2(1.0, 1.0)))
        })
    };
    assert!(is_named("C2", "Slot 1") && is_named("B2", "Slot 12"));

    rig.monitor.report_playing(SlotId::ALL[6], 0.0);
    rig.run();
    assert!(rig.has("Slot 7 plays"));

    rig.press("Slot 3");
    let heard: Vec<_> = std::iter::from_fn(|| rig.monitor.next_audition()).collect();
    assert_eq!(heard, [true, false].map(|is_down| Audition { key: 38, is_down }));
}
