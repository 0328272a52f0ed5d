//! A slot's own values: which writes go to the host, and which to the slot.

use egui::{Color32, Key, Modifiers, PointerButton, vec2};
use stickpoint_sound::{Lane, OwnValues, Param, Product, Role, Settings, SlotId};

use crate::builds::{effect, released_build};
use crate::fake_shell::Call;
use crate::fitting::drop_kick;
use crate::importing::HERTZ;
use crate::listening::assert_within;
use crate::rig::{ADSR, Rig};

pub const ONLY: &str = "Only in this slot";

pub fn slot(number: usize) -> SlotId {
    SlotId::new(number).unwrap()
}

impl Rig {
    /// Chooses `item` in the right button's menu of `control`.
    #[track_caller]
    pub fn pick_at(&mut self, control: &str, item: &str) {
        self.click_with(self.rect(control).center(), PointerButton::Secondary);
        self.press(item);
    }

    pub fn carry(&mut self, from: &str, to: &str) {
        self.drag(self.rect(from).center(), self.rect(to).center());
    }

    pub fn own(&self, number: usize) -> OwnValues {
        self.document()[slot(number)].own.clone()
    }

    /// What the slot plays with, of all that it could own.
    pub fn played(&self, number: usize) -> Vec<(Param, f64)> {
        let settings = self.document().settings_of(slot(number), &self.shell.settings.borrow());
        let ownable = Param::of(self.product).filter(|param| param.is(Role::Ownable));
        ownable.map(|param| (param, settings[param])).collect()
    }

    /// The parameters that the host was told to set since the last call, but for the mark of an edit.
    pub fn moved(&self) -> Vec<Param> {
        let set = |call| if let Call::Set(param, _) = call { Some(param) } else { None };
        self.calls().into_iter().filter_map(set).filter(|&it| it != Param::EditMark).collect()
    }

    /// `act` is one step of undo, and of redo.
    #[track_caller]
    pub fn assert_one_step(&mut self, act: impl FnOnce(&mut Self)) {
        let state = |rig: &Self| {
            let mut settings: Settings = rig.shell.settings.borrow().clone();
            settings.set(Param::EditMark, 0.0);
            (rig.document(), settings)
        };
        let before = state(self);
        act(self);
        let after = state(self);
        assert_ne!(after, before);
        self.press("Undo");
        assert_eq!(state(self), before);
        self.press("Redo");
        assert_eq!(state(self), after);
    }

    /// The x of the amp lane's last point.
    fn end_of(&self, number: usize) -> f64 {
        self.document()[slot(number)][Lane::Amp].as_ref().unwrap().last().x
    }
}

/// Slot 2 is a copy of slot 1, and is shown.
pub fn doubled(mut rig: Rig) -> Rig {
    rig.carry("Slot 1", "Slot 2");
    rig.calls();
    rig
}

#[test]
fn with_one_slot_in_use_all_goes_to_the_host_and_nothing_is_offered() {
    let mut rig = Rig::with(ADSR);
    for control in ["Gain", "Saw", "Fixed phase"] {
        rig.click_with(rig.rect(control).center(), PointerButton::Secondary);
        assert!(!rig.has(ONLY));
        rig.key(Modifiers::NONE, Key::Escape);
    }
    rig.enter("Type Gain", "-6");
    drop_kick(&mut rig);
    rig.pick("Accelerando tab", "Build up");
    assert_eq!(
        [Param::Gain, Param::Wave, Param::AccelLand].map(|it| rig.value(it)),
        [-6.0, 0.0, 1.0]
    );
    assert!(rig.own(1).is_empty() && !rig.shows("only in slot"));
}

#[test]
fn a_knob_is_shared_until_it_is_given_to_the_slot_and_again_once_it_is_given_back() {
    let mut rig = doubled(Rig::with(ADSR));
    rig.enter("Type Gain", "-3");
    assert_eq!(rig.moved(), [Param::Gain]);

    rig.assert_one_step(|rig| rig.pick_at("Gain", ONLY));
    assert!(rig.has("Gain is only in slot 2"));
    assert_eq!(rig.own(2).get(Param::Gain), Some(-3.0));
    rig.assert_one_step(|rig| {
        let at = rig.rect("Gain").center();
        rig.drag(at, at - vec2(0.0, 200.0));
    });
    assert_eq!(rig.own(2).get(Param::Gain), Some(24.0));
    rig.assert_one_step(|rig| rig.enter("Type Gain", "-12"));
    assert_eq!(rig.moved(), []);

    rig.automate(Param::Gain, 6.0);
    assert_eq!(rig.text_of("Gain"), "-12 dB");
    rig.press("Slot 1");
    assert!(rig.text_of("Gain") == "6 dB" && !rig.shows("only in slot"));
    rig.press("Slot 2");
    rig.assert_one_step(|rig| rig.pick_at("Gain", ONLY));
    assert!(rig.text_of("Gain") == "6 dB" && rig.own(2).is_empty() && !rig.shows("only in slot"));
}

#[test]
fn every_kind_of_control_can_be_owned_but_not_what_fits_the_plugin_to_its_track() {
    type Act = fn(&mut Rig);
    let mut rig = doubled(Rig::with(ADSR));
    rig.press("Filter on");
    let controls: [(&str, Act, Param, f64); 4] = [
        ("Saw", |rig| rig.press("Sine"), Param::Wave, 0.0),
        ("Fixed phase", |rig| rig.press("Fixed phase"), Param::FixedPhase, 1.0),
        ("Filter type", |rig| rig.pick("Filter type", "High-pass"), Param::FilterType, 2.0),
        ("Resonance", |rig| rig.enter("Resonance", "50"), Param::FilterResonance, 0.5),
    ];
    for (control, act, param, value) in controls {
        rig.pick_at(control, ONLY);
        rig.assert_one_step(act);
        assert_eq!(rig.own(2).get(param), Some(value));
        assert!(rig.has(&format!("{} is only in slot 2", param.spec().name)));
    }
    assert_eq!(rig.moved(), []);
    rig.press("More controls");
    rig.click_with(rig.rect("Glide").center(), PointerButton::Secondary);
    assert!(rig.has("Type a value") && !rig.has(ONLY));
}

#[test]
fn a_drag_over_the_spectrum_writes_each_edge_where_it_belongs() {
    let mut rig = doubled(Rig::new(Product::Effect));
    rig.press("Band tab");
    rig.pick_at("Band from", ONLY);
    let spectrum = rig.rect("Spectrum");
    rig.assert_one_step(|rig| rig.drag(spectrum.center(), spectrum.center() + vec2(40.0, 0.0)));
    // The middle of 20 Hz to 20 kHz, in octaves.
    assert_within(rig.own(2).get(Param::BandLow).unwrap(), 632.0, 10.0);
    assert!(rig.value(Param::BandLow) == 20.0 && rig.value(Param::BandHigh) < 5e3);
}

#[test]
fn automation_of_the_slot_does_not_take_a_knob_from_under_the_hand() {
    let mut rig = doubled(Rig::with(ADSR));
    rig.pick_at("Gain", ONLY);
    let at = rig.rect("Gain").center();
    rig.drag_through(&[at, at - vec2(0.0, 20.0)]);
    rig.automate(Param::Slot, 1.0);
    rig.hover(at - vec2(0.0, 200.0));
    rig.release(at - vec2(0.0, 200.0));
    assert_eq!((rig.own(2).get(Param::Gain), rig.value(Param::Gain)), (Some(24.0), 0.0));
}

#[test]
fn the_canvas_and_its_numbers_go_by_the_shown_slots_values() {
    let mut rig = doubled(Rig::with(ADSR));
    rig.press("Time tab");
    for (knob, value) in [("Speed", "2"), ("Amp top", "-6")] {
        rig.pick_at(knob, ONLY);
        rig.enter(&format!("Type {knob}"), value);
    }
    // 0.6 is -4.44 dB.
    assert_eq!(rig.text_of("Point 3 of 4"), "250 ms, -10.44 dB, stick point");
    rig.press("Slot 1");
    assert_eq!(rig.text_of("Point 3 of 4"), "500 ms, -4.44 dB, stick point");
}

#[test]
fn the_other_end_of_a_morph_and_the_curve_between_are_drawn_as_they_play() {
    let mut rig = Rig::with("(0,0,bend:0) (1,1)");
    rig.pick("Slots tab", "Copy to the morph slot");
    rig.press("Time tab");
    for (knob, value) in [("Speed", "2"), ("Amp top", "-6.0206")] {
        rig.pick_at(knob, ONLY);
        rig.enter(&format!("Type {knob}"), value);
    }
    rig.pick_at("Time unit", ONLY);
    rig.pick("Time unit", "Beats");
    rig.press("Slot 1");
    let other = rig.painted(|width, _| width == 1.2).unwrap();
    let &(time, y) = other.iter().find(|(_, y)| *y > 0.499).unwrap();
    assert_within(time, 0.5, 0.01);
    assert_within(y, 0.5, 0.005);
    rig.automate(Param::Morph, 0.5);
    // Halfway the speed is √2, and the top is 0.75.
    let between = rig.painted(|width, color| width == 1.5 && color == Color32::WHITE).unwrap();
    let &(time, _) = between.iter().find(|(_, y)| *y > 0.6).unwrap();
    assert_within(time, 0.8 / 2_f64.sqrt(), 0.005);
}

#[test]
fn the_shared_unit_converts_only_the_slots_that_share_it_and_an_own_one_only_its_slot() {
    let mut rig = doubled(Rig::with(ADSR));
    rig.automate(Param::AccelEnd, 2.0);
    rig.press("Time tab");
    rig.pick_at("Time unit", ONLY);
    let second = rig.played(2);
    rig.press("Slot 1");
    rig.assert_one_step(|rig| rig.pick("Time unit", "Beats"));
    // At 120 bpm a second is two beats. The ramp of 4 s was shared, and slot 2 keeps it.
    assert_eq!([rig.end_of(1), rig.value(Param::AccelLength), rig.end_of(2)], [2.0, 8.0, 1.0]);
    assert_eq!(rig.played(2), second);

    rig.pick("Time unit", "Seconds");
    rig.press("Slot 2");
    rig.assert_one_step(|rig| rig.pick("Time unit", "Beats"));
    assert_eq!([rig.end_of(1), rig.value(Param::TimeUnit), rig.end_of(2)], [1.0, 0.0, 2.0]);
    assert_eq!(rig.own(2).get(Param::AccelLength), Some(8.0));
    rig.assert_one_step(|rig| rig.pick_at("Time unit", ONLY));
    assert_eq!((rig.end_of(2), rig.played(2)), (1.0, second));
}

#[test]
fn the_shared_scale_leaves_a_slot_with_its_own_at_its_pitches() {
    let mut rig = Rig::with(ADSR);
    rig.load(Lane::Freq, "(0,1) (1,.5)");
    let mut rig = doubled(rig);
    rig.press("Freq lane");
    rig.pick_at("Freq scale", ONLY);
    rig.pick("Freq scale", "Ratio");
    assert_eq!(rig.text_of("Start value"), "2 ×");
    let second = rig.document()[slot(2)].lanes.clone();
    rig.press("Slot 1");
    assert_eq!(rig.text_of("Start value"), "+12 st");
    rig.enter("Type Freq top", "24");
    rig.pick("Freq scale", "Ratio");
    assert_eq!(rig.text_of("Start value"), "4 ×");
    rig.press("Slot 2");
    assert!(rig.text_of("Start value") == "2 ×" && rig.document()[slot(2)].lanes == second);
}

#[test]
fn a_build_beside_a_pump_is_the_slots_own_with_all_that_is_then_done_to_it() {
    let mut rig = effect();
    rig.press("Use the transport");
    let pump = (rig.document()[slot(1)].clone(), rig.played(1));
    rig.press("Accelerando tab");
    rig.assert_one_step(|rig| rig.press("Build up"));
    assert!(rig.reads("54 hits"));
    rig.enter("Ramp from", "1/8");
    rig.enter("Ramp length", "2 bars");
    rig.enter("Swell", "6");
    rig.press("Ramp in steps: in steps");
    rig.press("Repeat");
    rig.enter("Type Amp bottom", "-12");
    assert!(rig.has("Amp bottom is only in slot 2"));
    assert!(["1/8", "1/32", "2 bars"].iter().all(|text| rig.reads(text)));
    assert_eq!((rig.document()[slot(1)].clone(), rig.played(1)), pump);
    rig.press("Slot 1");
    assert!(rig.has("Build up"));

    rig.pick("Slot 2", "Repeat");
    rig.assert_one_step(|rig| rig.pick("Ramp options", "Remove the ramp"));
    assert!(rig.own(2).is_empty());
}

#[test]
fn a_build_on_one_key_leaves_the_slots_of_the_other_keys_as_they_were() {
    for product in Product::ALL {
        let mut rig = doubled(Rig::new(product));
        rig.automate(Param::SlotKeys, 2.0);
        let first = rig.document()[slot(1)].clone();
        rig.pick("Accelerando tab", "Build up");
        assert!(rig.has("Ramp to is only in slot 2") && rig.reads("1/32"));
        assert_eq!((rig.document()[slot(1)].clone(), rig.moved()), (first, vec![]));
    }
}

#[test]
fn a_second_build_leaves_the_first_on_its_bar() {
    let mut rig = effect();
    released_build(&mut rig);
    let mut rig = doubled(rig);
    let first = rig.played(1);
    rig.assert_one_step(|rig| rig.pick("Ramp options", ONLY));
    rig.enter("Ramp length", "2 bars");
    assert!(rig.shows("so lands on bar 15"));
    rig.press("Slot 1");
    assert_eq!((rig.text_of("Landing bar"), rig.played(1)), ("bar 17".to_owned(), first));
}

#[test]
fn both_ends_of_a_morph_build_up_together() {
    for has_third in [false, true] {
        let mut rig = Rig::with(ADSR);
        if has_third {
            rig.carry("Slot 1", "Slot 5");
            rig.press("Slot 1");
        }
        let third = rig.played(5);
        rig.pick("Slots tab", "Copy to the morph slot");
        rig.pick("Accelerando tab", "Build up");
        assert!(rig.played(1) == rig.played(2) && rig.played(1) != third);
        assert_eq!([rig.own(1).is_empty(), rig.played(5) != third], [!has_third; 2]);
    }
}

#[test]
fn a_fit_an_import_a_synced_shape_and_a_drums_note_leave_the_other_slot_as_it_was() {
    type Act = fn(&mut Rig);
    let acts: [(Act, Param); 4] = [
        (drop_kick, Param::Wave),
        (
            |rig| {
                rig.drop_file("pitch.csv", HERTZ);
                rig.wait_for("Import into Freq");
                rig.press("Import into Freq");
            },
            Param::Freq0,
        ),
        (|rig| rig.pick("Shapes", "Sine 1/8"), Param::TimeUnit),
        (|rig| rig.enter("End value", "A1"), Param::PitchTracking),
    ];
    for (act, param) in acts {
        let mut rig = Rig::with(ADSR);
        rig.load(Lane::Freq, "(0,1) (1,.5)");
        let mut rig = doubled(rig);
        rig.press("Freq lane");
        let first = (rig.document()[slot(1)].clone(), rig.played(1));
        rig.assert_one_step(act);
        assert!(rig.own(2).get(param).is_some(), "{param:?}");
        assert_eq!((rig.document()[slot(1)].clone(), rig.played(1)), first);
    }
}

#[test]
fn a_range_that_no_other_slot_hears_stays_with_the_host() {
    let mut rig = doubled(Rig::with(ADSR));
    rig.drop_file("pitch.csv", HERTZ);
    rig.wait_for("Import into Freq");
    rig.press("Import into Freq");
    assert!(rig.own(2).is_empty() && rig.moved().contains(&Param::Freq0));
}

#[test]
fn a_label_is_typed_and_goes_with_the_own_values_through_copy_swap_and_clear() {
    let mut rig = doubled(Rig::with(ADSR));
    rig.pick_at("Gain", ONLY);
    rig.assert_one_step(|rig| {
        rig.pick_at("Slot 2", "Rename");
        crate::jobs::type_in(rig, " Bässe ", Key::Enter);
    });
    assert!(rig.reads("Bässe") && rig.text_of("Slot 2") == "Bässe: Amp");
    let [plain, named] = [1, 2].map(|number| rig.document()[slot(number)].clone());
    rig.assert_one_step(|rig| rig.carry("Slot 2", "Slot 3"));
    rig.assert_one_step(|rig| rig.carry("Slot 2", "Slot 1"));
    let slots = [1, 2, 3].map(|number| rig.document()[slot(number)].clone());
    assert_eq!(slots, [named.clone(), plain, named]);
    rig.assert_one_step(|rig| rig.pick_at("Slot 1", "Share all its knobs"));
    assert!(rig.own(1).is_empty() && rig.text_of("Slot 1") == "Bässe: Amp");
    rig.assert_one_step(|rig| rig.pick_at("Slot 3", "Clear"));
    assert!(rig.document()[slot(3)].is_empty());

    rig.pick_at("Slot 1", "Rename");
    crate::jobs::type_in(&mut rig, &"é".repeat(40), Key::Enter);
    assert_eq!(rig.document()[slot(1)].label.as_str(), "é".repeat(32));
}
