//! Releases that ring out.

use envelope_core::{Generator, Morph, Scaling};

use crate::*;

/// It falls by 24 dB in its last segment, and reaches -100 dB after 100/24 of them.
const RINGING: &str = "(0,1)|(.1,0,2) rings_out";
const WHOLE: f64 = 0.1 * 100.0 / 24.0;

#[test]
fn the_last_segment_goes_on_at_its_own_rate_until_it_is_100_db_down() {
    let mut generator = start(RINGING);
    assert_near(generator.finish(), WHOLE + 0.006);
    assert_near(after(&mut generator, 0.15), left(0.75));
    assert_near(generator.finish(), WHOLE - 0.15 + 0.006);
    assert_near(after(&mut generator, 0.25) * 1e3, left(2.0) * 1e3);
    assert!(generator.is_running());
    assert_eq!(after(&mut generator, 0.04), 0.0);
    assert!(!generator.is_running());
}

#[test]
fn the_look_up_and_a_join_give_what_is_played() {
    let ringing = envelope(RINGING);
    assert_near(ringing.lookup_asymptotic(0.3), left(1.5));
    let mut generator = Generator::new(RATE);
    generator.join_morph(Morph::from(&ringing), Scaling::default(), 1.0, Some(0.2));
    assert_near(after(&mut generator, 0.1), left(1.5));
}

#[test]
fn a_bend_a_step_and_a_hold_end_as_they_do_without_it() {
    for last in ["bend:2", "0", "inf"] {
        let [plain, marked] = ["", "rings_out"].map(|word| format!("(0,1)(.01,0,{last}) {word}"));
        assert_eq!(render(&mut start(&marked), 2000), render(&mut start(&plain), 2000));
    }
}

#[test]
fn all_four_switches_are_read_in_any_order_and_written_back() {
    let all = envelope("(0,1)|:(1,0)| steady loop_jumps rings_out restarts");
    assert!(all.is_steady() && all.loop_jumps() && all.rings_out() && all.restarts());
    assert_eq!(envelope(&all.to_string()), all);
    assert_eq!(envelope("(0,1)|:(1,0)|").with_switches_of(&all), all);
}
