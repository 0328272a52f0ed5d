//! Tying numbers and points to macros, and what edits make of the ties.

use egui::{Key, Modifiers, PointerButton};
use envelope_core::{Envelope, Moves, Tie};
use stickpoint_sound::{Lane, Param, Product};

use crate::rig::{ADSR, Rig, ZIGZAG, gesture};
use crate::take::{Take, sample};

impl Rig {
    pub fn automate_with(&mut self, number: &str, item: &str) {
        self.click_with(self.rect(number).center(), PointerButton::Secondary);
        self.press(item);
    }

    /// The amp lane's ties are those of the text form, to a hundredth of their amounts.
    #[track_caller]
    fn assert_ties(&self, text: &str) {
        let many = (0..99).map(|x| format!("({x},0)")).collect::<String>();
        let expected: Envelope = format!("{many} {text}").parse().unwrap();
        let rounded = |envelope: &Envelope| {
            let round = |tie: &Tie| Tie { amount: (tie.amount * 100.0).round(), ..*tie };
            Vec::from_iter(envelope.ties().iter().map(round))
        };
        assert_eq!(rounded(&self.amp()), rounded(&expected), "{}", self.amp());
    }
}

#[test]
fn each_number_is_automated_in_two_moves_and_undone_in_one() {
    const LOOP: &str = "(0,0)(.1,1)|:(.3,.2)(.5,1)|(1,0)";
    for (lane, number, tie, words) in [
        (ADSR, "Attack", "macro1:time(1,1,2)", "Amp attack"),
        (ADSR, "Decay", "macro1:time(2,2,2)", "Amp decay"),
        (ADSR, "Sustain", "macro1:level(2,2,.4)", "Amp sustain"),
        (ADSR, "Release", "macro1:time(3,3,2)", "Amp release"),
        (LOOP, "Lane length", "macro1:time(2,3,2)", "Amp rate"),
        (ZIGZAG, "Lane length", "macro1:time(1,5,2)", "Amp length"),
        (ZIGZAG, "End value", "macro1:level(5,5,1)", "Amp level of point 6"),
    ] {
        let mut rig = Rig::with(lane);
        assert!(!rig.has("Macro 1"));
        rig.automate_with(number, "Automate with Macro 1");
        assert_eq!(rig.moves(), 2);
        rig.assert_ties(tie);
        rig.assert_amp(lane);
        assert_eq!(rig.text_of("Macro 1 moves"), words);
        assert!(rig.has("Macro 1") && !rig.has("Macro 2"));
        assert_eq!(rig.shows("Keep it above 0"), number == "End value");
        rig.press("Undo");
        rig.assert_ties("");
    }
}

#[test]
fn an_automated_attack_leaves_the_decay_alone() {
    let mut rig = Rig::with("(0,0)(.1,1,bend:0)(.3,.5)|(.5,0)");
    rig.automate(Param::Wave, 0.0);
    rig.automate_with("Attack", "Automate with Macro 3");
    rig.calls();
    rig.enter("Macro 3", "1");
    assert_eq!(rig.calls(), gesture(Param::Macro3, 1.0));
    let out = rig.render(&Take::new(1.0).note(96, 0.0, 1.0));
    for (time, level) in [(0.2, 0.5), (0.4, 1.0), (0.5, 0.75), (0.6, 0.5), (0.9, 0.5)] {
        let near = &out[sample(time - 0.001)..sample(time + 0.001)];
        let peak = near.iter().fold(0.0_f32, |peak, sample| peak.max(sample.abs()));
        assert!((peak / 0.25 - level).abs() < 0.02, "{peak} at {time} s");
    }
}

#[test]
fn a_point_or_a_selection_is_tied_and_freed_from_its_menu() {
    let mut rig = Rig::with(ZIGZAG);
    let choose = |rig: &mut Rig, item: &str| {
        rig.click_with(rig.at(0.2, 0.2), PointerButton::Secondary);
        rig.press(item);
    };
    choose(&mut rig, "Automate level with Macro 2");
    rig.assert_ties("macro2:level(2,2,.2)");
    choose(&mut rig, "Invert the reach in level");
    rig.assert_ties("macro2:level(2,2,-.2)");
    choose(&mut rig, "Automate level with Macro 2");
    rig.select(0.2, 0.4);
    choose(&mut rig, "Automate time with Macro 4");
    rig.assert_ties("macro4:time(2,4,2)");
    rig.pick("Macro 4 moves", "Remove its ties");
    rig.assert_ties("");
}

#[test]
fn either_end_of_a_reach_is_dragged_and_a_double_click_removes_it() {
    let mut rig = Rig::with(&format!("{ZIGZAG} macro1:time(2,2,1) macro2:level(4,4,.3)"));
    rig.hold(Modifiers::COMMAND);
    rig.drag_on_canvas((0.3, 0.2), (0.5, 0.2));
    rig.drag_on_canvas((0.4, 0.1), (0.4, 0.6));
    rig.assert_ties("macro1:time(2,2,2) macro2:level(4,4,-.2)");
    rig.assert_amp(ZIGZAG);
    rig.hold(Modifiers::NONE);
    rig.pause(1.0);
    rig.double_click(rig.at(0.5, 0.2));
    rig.assert_ties("macro2:level(4,4,-.2)");
}

#[test]
fn ties_follow_their_points_through_edits() {
    const TIES: &str = "macro1:time(2,2,2) macro2:level(3,4,.1)";
    let cases: [(&dyn Fn(&mut Rig), &str); 7] = [
        (&|rig| rig.double_click(rig.at(0.05, 0.1)), "macro1:time(3,3,2) macro2:level(4,5,.1)"),
        (&|rig| rig.double_click(rig.at(0.15, 0.9)), "macro1:time(2,3,2) macro2:level(4,5,.1)"),
        (&|rig| rig.double_click(rig.at(0.35, 0.1)), "macro1:time(2,2,2) macro2:level(3,5,.1)"),
        (&|rig| rig.double_click(rig.at(0.1, 1.0)), "macro1:time(1,1,2) macro2:level(2,3,.1)"),
        (&|rig| rig.double_click(rig.at(0.2, 0.2)), "macro2:level(2,3,.1)"),
        (&|rig| rig.pick("Edit", "Reverse"), "macro1:time(4,4,2) macro2:level(1,2,.1)"),
        (&|rig| rig.pick("Edit", "Flip"), "macro1:time(2,2,2) macro2:level(3,4,-.1)"),
    ];
    for (edit, ties) in cases {
        let mut rig = Rig::with(&format!("{ZIGZAG} {TIES}"));
        edit(&mut rig);
        rig.assert_ties(ties);
    }
}

#[test]
fn a_tied_rate_stays_tied_under_the_brush_the_pencil_and_duplicate() {
    let cases: [&dyn Fn(&mut Rig); 4] = [
        &|rig| {
            rig.press("Brush");
            rig.drag_on_canvas((0.3, 0.5), (0.95, 0.5));
        },
        &|rig| {
            rig.press("Pencil");
            rig.drag_through(&[rig.at(0.2, 0.2), rig.at(0.45, 0.9), rig.at(0.7, 0.1)]);
            rig.release(rig.at(0.7, 0.1));
        },
        &|rig| {
            rig.select(0.0, 1.0);
            rig.press("Duplicate");
        },
        &|rig| rig.enter("Loop fade-in", "2 s"),
    ];
    for edit in cases {
        let mut rig = Rig::with("(0,1)|:(.5,0)(1,1)|(1.2,0) macro1:time(1,2,2) macro2:time(3,3,1)");
        edit(&mut rig);
        let amp = rig.amp();
        let (first, stick) = (amp.loop_point().unwrap() + 1, amp.stick().unwrap());
        assert!(amp.points().len() > 4);
        let release = stick + 1;
        rig.assert_ties(&format!(
            "macro1:time({first},{stick},2) macro2:time({release},{release},1)"
        ));
    }
}

#[test]
fn ties_are_copied_with_their_lane() {
    let mut rig = Rig::with(&format!("{ADSR} macro3:level(2,2,.25)"));
    rig.pick("Edit", "Copy");
    rig.load(Lane::Amp, ZIGZAG);
    rig.pick("Edit", "Paste");
    rig.wait(|rig| rig.amp().points().len() == 4);
    rig.assert_ties("macro3:level(2,2,.25)");
}

#[test]
fn a_ninth_tie_is_refused_in_words() {
    let mut rig = Rig::with(&format!("{ADSR}{}", " macro2:time(1,1,.1)".repeat(8)));
    rig.automate_with("Sustain", "Automate with Macro 1");
    assert!(rig.shows("at most 8 ties"));
    assert!(rig.amp().ties().iter().all(|tie| tie.moves == Moves::Time));
}

#[test]
fn the_keyboard_ties_a_number() {
    let mut rig = Rig::new(Product::Instrument);
    egui_kittest::kittest::Queryable::get_by_label(&rig.harness, "Release").focus();
    rig.run();
    rig.key(Modifiers::SHIFT, Key::F10);
    rig.key(Modifiers::NONE, Key::Enter);
    rig.assert_ties("macro1:time(3,3,2)");
}
