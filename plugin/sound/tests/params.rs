use stickpoint_sound::{Param, Product};

#[test]
fn shown_text_reads_back_as_the_same_text() {
    for spec in Param::ALL.iter().map(|param| param.spec()) {
        for step in 0..=1000 {
            let text = spec.format(spec.denormalize(f64::from(step) / 1000.0));
            assert_eq!(
                spec.parse(&text).map(|value| spec.format(value)),
                Some(text),
                "{}",
                spec.id
            );
        }
    }
}

#[test]
fn typed_text_may_use_other_units() {
    for (param, text, value) in [
        (Param::Amp1, "-20 dB", 0.1),
        (Param::Filter0, "1,5k", 1500.0),
        (Param::AccelStart, "1/8", 0.125),
        (Param::AmpAttack, "x2", 2.0),
        (Param::Portamento, "0.25 s", 250.0),
        (Param::Freq0, "−2 oct", -24.0),
        (Param::Mix, "30", 0.3),
        (Param::TriggerLowKey, "Bb-1", 10.0),
        (Param::Gain, "99", 24.0),
        (Param::Pan0, "L", -1.0),
        (Param::Pan0, "30R", 0.3),
        (Param::Pan0, "-0.5", -0.5),
        (Param::Pan0, "-50", -0.5),
        (Param::Pan0, "1 %", 0.01),
    ] {
        assert!((param.spec().parse(text).unwrap() - value).abs() <= 1e-12, "{text}");
    }
}

#[test]
fn nonsense_is_refused() {
    for text in ["", "loud", "nan", "inf", "1/0", "3 parsecs", "é", "1e999"] {
        assert!(Param::ALL.iter().all(|param| param.spec().parse(text).is_none()), "{text}");
    }
}

#[test]
fn the_editor_uses_no_word_for_a_parameter_that_hosts_do_not() {
    for spec in Param::ALL.iter().map(|param| param.spec()) {
        let (name, label) = (spec.name.to_lowercase(), spec.label.to_lowercase());
        assert!(label.split(' ').all(|word| name.split(' ').any(|own| own == word)), "{name}");
    }
}

/// The names in the order in which JUCE hosts count: group by group, as the groups first appear.
/// They take the group that is first in the alphabet for the root, whose rows stay where they are.
fn counted_by_group<'a>(rows: &[(&str, &'a str)]) -> Vec<&'a str> {
    let root = rows.iter().map(|&(group, _)| group).min();
    let mut order = Vec::from_iter(0..rows.len());
    order.sort_by_key(|&row| match rows[row].0 {
        group if Some(group) == root => Some(row),
        group => rows.iter().position(|&(other, _)| other == group),
    });
    order.into_iter().map(|row| rows[row].1).collect()
}

/// The lists are minihost's, and `tests/vst3` holds the built plugins to them. This tells it sooner.
#[test]
fn only_a_new_group_leaves_released_indexes_alone() {
    for (product, frozen) in [
        (Product::Instrument, include_str!("../../../tests/frozen/instrument-indexes.txt")),
        (Product::Effect, include_str!("../../../tests/frozen/effect-indexes.txt")),
    ] {
        let released = Vec::from_iter(frozen.lines().map(|line| line.split_once(' ').unwrap().1));
        let specs = Param::of(product).map(Param::spec);
        let rows = Vec::from_iter(specs.map(|spec| (spec.group.name(), spec.name)));
        let advice = "use a new group, whose name comes after \"Amp\" in the alphabet";
        assert_eq!(counted_by_group(&rows)[..released.len()], released, "{advice}");
        // Only the effect has rows of the amp lane's group that stand apart.
        let early = ("Accelerando", product == Product::Instrument);
        for (group, is_harmless) in [("Unheard of", true), ("Time", false), early] {
            let with_one_more = counted_by_group(&[&rows[..], &[(group, "New")]].concat());
            assert_eq!(with_one_more.starts_with(&released), is_harmless, "{group}");
        }
    }
}
