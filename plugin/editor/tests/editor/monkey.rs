//! Random input on awkward envelopes: nothing may panic, and every gesture must be closed.
//!
//! `STICKPOINT_MONKEY_ROUNDS`, up to 50, makes it run longer.

use std::collections::BTreeSet;

use egui::{Event, Key, Modifiers, PointerButton, pos2, vec2};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use stickpoint_sound::{Lane, Param, Product, SlotId};

use crate::fake_shell::Call;
use crate::rig::{Rig, ZIGZAG};

const ENVELOPES: [&str; 5] = [
    ZIGZAG,
    "(0,.5)",
    "(-1e12,-1e12) |: (0,0,inf) (1e12,1e12,0) |",
    "(0,0) |: (1e-300,1) (2e-300,0,1e300) | (3e-300,1,bend:64)",
    "(1e9,440) |: (1000000000.000001,441) | (1000000001,0)",
];

#[rustfmt::skip]
const KEYS: [Key; 14] = [
    Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown, Key::Tab, Key::Insert, Key::Delete,
    Key::Enter, Key::Escape, Key::A, Key::D, Key::L, Key::S, Key::Z,
];

struct Dice(TestRng);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }
}

#[test]
fn random_input_never_panics_and_leaves_no_gesture_open() {
    let rounds = std::env::var("STICKPOINT_MONKEY_ROUNDS").map_or(1, |text| text.parse().unwrap());
    for (seed, text) in (0..5 * rounds).zip(ENVELOPES.iter().cycle()) {
        let mut dice = Dice(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]));
        let product = dice.pick(&Product::ALL);
        let mut rig = Rig::new(product);
        Lane::ALL.into_iter().for_each(|lane| rig.load(lane, text));
        if seed % 2 == 1 {
            let mut document = rig.document();
            document[SlotId::ALL[1]] = document[SlotId::FIRST].clone();
            let own = |_| dice.pick(Param::ALL);
            let own = (0..40).map(own).map(|param| (param, param.spec().denormalize(1.0)));
            document[SlotId::FIRST].own = own.collect();
            rig.store.edit(document);
        }
        (0..150).for_each(|_| act(&mut rig, &mut dice));

        let shell = rig.shell.clone();
        rig.harness.state_mut().close(&*shell);
        let mut open = BTreeSet::new();
        for call in rig.calls() {
            match call {
                Call::Begin(param) => assert!(open.insert(param)),
                Call::Set(param, _) => assert!(open.contains(&param)),
                Call::End(param) => assert!(open.remove(&param)),
            }
        }
        assert_eq!(open, [].into());
    }
}

fn act(rig: &mut Rig, dice: &mut Dice) {
    // Below the header, whose buttons lead to the user's real folders.
    let anywhere = |dice: &mut Dice| pos2(dice.below(1170) as f32, 46.0 + dice.below(620) as f32);
    let on_a_point = rig.document()[Lane::Amp].as_ref().map(|amp| {
        let point = dice.pick(amp.points());
        rig.at(point.x - amp.first().x, point.y).clamp(pos2(0.0, 46.0), pos2(1120.0, 660.0))
    });
    let at = on_a_point.filter(|_| dice.below(2) == 0).unwrap_or_else(|| anywhere(dice));
    let none = Modifiers::NONE;
    let modifiers = dice.pick(&[none, none, Modifiers::SHIFT, Modifiers::ALT, Modifiers::COMMAND]);
    rig.hold(modifiers);
    match dice.below(9) {
        0 => rig.click(at),
        1 => rig.double_click(at),
        2 => {
            rig.click_with(at, PointerButton::Secondary);
            rig.click(at + vec2(30.0, dice.below(260) as f32));
        }
        3 | 4 => rig.drag(at, anywhere(dice) * 1.5 - vec2(200.0, 200.0)),
        5 => rig.wheel(at, vec2(0.0, dice.pick(&[-200.0, -2.0, 2.0, 200.0]))),
        6 => rig.key(modifiers, dice.pick(&KEYS)),
        7 => rig.send(Event::Text(dice.pick(&["1e308", "-inf", "0/0", "5", "é"]).into())),
        _ => {
            let param = dice.pick(Param::ALL);
            rig.automate(param, param.spec().denormalize(dice.pick(&[0.0, 0.3, 1.0])));
        }
    }
}
