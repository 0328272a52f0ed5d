use envelope_core::{Macros, Morph, Moves, Point, Tie};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// `drawn` with its points moved one by one, as the definition of a tie says.
fn moved(drawn: &Envelope, macros: Macros) -> Envelope {
    let sum = |moves: Moves, index: usize| -> f64 {
        let is_on = |tie: &&Tie| tie.moves == moves && (tie.first..=tie.last).contains(&index);
        drawn.ties().iter().filter(is_on).map(|tie| tie.amount * macros[tie.macro_index]).sum()
    };
    let (mut x, mut before) = (drawn.first().x, drawn.first().x);
    let points = drawn.points().iter().enumerate().map(|(index, point)| {
        (x, before) = (x + (point.x - before) * sum(Moves::Time, index).exp2(), point.x);
        Point { x, y: point.y + sum(Moves::Level, index), ..*point }
    });
    let marked = Envelope::new(points).unwrap().with_stick(drawn.stick()).unwrap();
    marked.with_loop(drawn.loop_point()).unwrap().with_switches_of(drawn)
}

fn tied(text: &'static str) -> impl Strategy<Value = Envelope> {
    let tie = (0..Tie::MACROS, 0..2_usize, [0..6_usize, 0..6], -1.0..1.0).prop_map(
        |(macro_index, moves, [one, other], amount)| {
            let (moves, first, last) = (Moves::ALL[moves], one.min(other), one.max(other));
            Tie { macro_index, moves, first, last, amount }
        },
    );
    let ties = prop::collection::vec(tie, 0..=Tie::MAX_COUNT);
    ties.prop_map(|ties| envelope(text).with_ties(ties).unwrap())
}

const FROM: &str = "(.1,0)(.11,1,2)|:(.12,.2,bend:3)(.13,.8,3)|(.15,0,bend:0)(.16,.1) loop_jumps";
const TO: &str = "(0,.5)(.03,.6,2)|:(.035,0,bend:-1)(.07,1,3)|(.08,.4,bend:0)(.1,.3) loop_jumps";

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(35), failure_persistence: None, ..Config::default() })]

    #[test]
    fn ties_add_up_and_apply_before_the_morph_and_the_scaling(
        from in tied(FROM),
        to in tied(TO),
        macros in [-1.0..=1.0, -1.0..=1.0, -1.0..=1.0, -1.0..=1.0],
        amount in prop_oneof![Just(0.0), 0.0..1.0],
        held in 0.0..0.3,
    ) {
        let [moved_from, moved_to] = [&from, &to].map(|it| moved(it, macros));
        let by_hand = Morph::new(&moved_from, &moved_to, amount).unwrap();
        let by_ties = Morph::new(&from, &to, amount).unwrap().with_macros(&macros);
        let [expected, found] = [by_hand, by_ties].map(|shape| {
            let mut generator = Generator::new(RATE);
            generator.join_morph(shape, Scaling::default().with_attack(0.7), held, None);
            let mut out = render(&mut generator, 4000);
            generator.finish();
            out.extend(render(&mut generator, 4000));
            out
        });
        for (found, expected) in found.into_iter().zip(expected) {
            prop_assert!((found - expected).abs() < 1e-5, "{found} is not {expected}");
        }
    }

    #[test]
    fn ties_survive_the_text_form(drawn in tied(FROM)) {
        prop_assert_eq!(envelope(&drawn.to_string()), drawn);
    }
}

#[test]
fn a_note_keeps_its_time_when_a_macro_moves() {
    let drawn = envelope("(0,0)(.1,1,bend:0)(1.1,0) macro2:time(1,1,2) macro3:level(1,1,-.5)");
    let mut generator = running(&drawn, Scaling::default());
    after(&mut generator, 0.2);
    generator.follow_morph(Morph::from(&drawn).with_macros(&[0.0, 1.0, 1.0, 0.0]));
    assert_near(after(&mut generator, 0.1), 0.5 * 0.75);
}

#[test]
fn macros_out_of_range_move_nothing() {
    let drawn = envelope("(0,0)(1,1) macro1:time(1,1,16)");
    for value in [f64::NAN, f64::INFINITY, -1.5] {
        assert_eq!(Morph::from(&drawn).with_macros(&[value; 4]).attack_duration(), 1.0);
    }
}

#[test]
fn the_widest_ties_play_finite_values() {
    let ties = " macro1:time(1,2,16)".repeat(7) + " macro1:level(0,1,1e12)";
    let drawn = envelope(&format!("(0,0)|:(1e-9,1)(1e11,0,bend:9)|(1e12,1){ties}"));
    let mut generator = running(&drawn, Scaling::default());
    for value in [1.0, -1.0, 0.3, -1.0, 1.0] {
        generator.follow_morph(Morph::from(&drawn).with_macros(&[value; 4]));
        assert!(render(&mut generator, 500).iter().all(|sample| sample.is_finite()));
    }
}

#[test]
fn a_bad_tie_in_text_is_named_with_its_place() {
    for (tie, words) in [
        ("macro5:time(1,1,2)", "tie 2: its macro must be from 1 to 4"),
        ("macro0:time(1,1,2)", "tie 2: its macro"),
        ("macro1:time(1,2,2)", "tie 2: first (1) and last (2) must be in order, and from 0 to 1"),
        ("macro1:time(1,1,17)", "tie 2: amount is 17.0, but must be within ±16"),
        ("macro1:pitch(1,1,2)", "`time` or `level`"),
        ("macro1:time(-1,1,2)", "a point's index from 0"),
    ] {
        let text = format!("(0,0)(1,1) macro1:level(0,0,1)\n{tie}");
        let error = text.parse::<Envelope>().unwrap_err().to_string();
        assert!(error.contains(words) && error.contains("line 2"), "{error}");
    }
}
