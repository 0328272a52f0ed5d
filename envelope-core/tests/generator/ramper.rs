use super::*;

#[test]
fn t60_leaves_a_thousandth() {
    let mut ramper = Generator::new(RATE);
    ramper.set_constant(1.0);
    ramper.set_t60(0.25);
    ramper.set_target(0.0);
    assert_near(after(&mut ramper, 0.25), 0.001);
}

#[test]
fn a_rate_of_one_jumps_and_of_zero_stays() {
    for (rate, expected) in [(1.0, 0.75), (7.0, 0.75), (0.0, 0.0)] {
        let mut ramper = Generator::new(RATE);
        ramper.set_rate(rate);
        ramper.set_target(0.75);
        assert_eq!(render(&mut ramper, 40), [expected; 40]);
    }
}

#[test]
fn a_constant_ends_the_envelope() {
    let mut generator = start("(0,0)(.1,1)");
    generator.set_constant(0.5);
    assert_eq!(render(&mut generator, 9600), [0.5; 9600]);
    assert_eq!(generator.envelope(), None);
}

#[test]
fn an_override_lasts_until_the_next_point() {
    type Override = fn(&mut Generator);
    let cases: [(Override, f64); 3] = [
        (|generator| generator.set_target(0.5), 0.5 - 0.5 * left(1.0)),
        (|generator| generator.set_value(0.5), 1.0 - 0.5 * left(1.0)),
        (|generator| generator.set_t60(0.2), 1.0 - 0.001_f64.sqrt()),
    ];
    for (change, at_the_point) in cases {
        let mut generator = start("(0,0)(.1,1)(.2,0)");
        change(&mut generator);
        assert_near(after(&mut generator, 0.1), at_the_point);
        assert_near(after(&mut generator, 0.05), at_the_point * left(0.5));
    }
}

#[test]
fn what_is_not_a_number_is_ignored() {
    let mut generator = start("(0,0)(.1,1)");
    generator.set_target(f64::NAN);
    generator.set_value(f64::NAN);
    generator.set_rate(f64::NAN);
    generator.set_t60(f64::NAN);
    generator.skip(f64::NAN);
    generator.set_scaling(Scaling::default().with_attack(f64::NAN).with_values(f64::NAN, f64::NAN));
    assert_near(after(&mut generator, 0.05), 1.0 - left(0.5));
}
