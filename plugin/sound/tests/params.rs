use stickpoint_sound::Param;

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
