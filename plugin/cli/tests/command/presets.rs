use stickpoint_library::factory;

use crate::{Desk, frequency};

#[test]
fn the_list_has_the_factorys_the_users_and_the_broken() {
    let desk = Desk::new();
    desk.put("presets/effect/a.json", r#"{"format": 1, "name": "Mine", "tags": ["duck"]}"#);
    desk.put("presets/instrument/Later.json", r#"{"format": 99}"#);
    let printed = desk.succeed("presets");
    let lines: Vec<_> = printed.lines().collect();
    let [built_in @ .., broken, own] = &lines[..] else { panic!() };
    assert_eq!(built_in.len(), factory().len());
    assert!(built_in.iter().zip(factory()).all(|(line, preset)| line.starts_with(&preset.name)));
    assert!(broken.starts_with("Later") && broken.contains("from a newer Stickpoint"), "{broken}");
    assert!(own.starts_with("Mine") && own.ends_with("#duck"), "{own}");
    desk.fail("render later -o out.wav", "from a newer Stickpoint");
}

#[test]
fn a_name_is_found_in_any_case_and_the_users_comes_first() {
    let desk = Desk::new();
    assert!(desk.render("soft-pluck").iter().any(|sample| sample.abs() > 0.05));
    let own = r#"{"format": 1, "name": "Soft Pluck", "amp": {"points": [{"x": 0, "y": 1}]},
                  "freq": {"points": [{"x": 0, "y": 1}]},
                  "parameters": {"wave": "sine", "freq1": 12}}"#;
    desk.put("presets/instrument/own.json", own);
    assert!((frequency(&desk.render("SOFT_PLUCK --note A4")[..48_000]) - 880.0).abs() < 0.1);
    desk.fail("render nothing -o other.wav", "`stickpoint presets` lists them");
}

#[test]
fn one_of_a_scorefiles_envelopes_can_be_played() {
    let desk = Desk::new();
    desk.put("a.score", "envelope loud = [(0, 1)]; envelope soft = [(0, .25)];");
    desk.put_constant("in.wav", 1, 16);
    desk.fail("render a.score -o out.wav", "--envelope: loud, soft");
    assert_eq!(desk.render("a.score --envelope soft --input in.wav")[100], 0.125);
}
