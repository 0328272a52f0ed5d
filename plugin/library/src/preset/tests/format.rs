use stickpoint_sound::{Param, Product, Role, Settings};

use crate::preset::Preset;

fn read(keys: &str) -> Result<Preset, String> {
    Preset::from_bytes(format!(r#"{{"format": 1, {keys}}}"#).as_bytes(), "stem")
}

#[test]
fn every_parameter_survives_the_file() {
    for product in Product::ALL {
        for position in [0.0, 0.37, 1.0] {
            let mut preset = Preset::initial(product);
            preset.description = "Says \"hello\"".to_owned();
            preset.tags = vec!["pad".to_owned(), "größe".to_owned()];
            for param in Param::of(product).filter(|param| !param.is(Role::Live)) {
                preset.settings.set(param, param.spec().denormalize(position));
            }
            assert_eq!(Preset::from_bytes(preset.to_text().as_bytes(), "stem"), Ok(preset));
        }
    }
}

#[test]
fn what_is_left_out_has_its_default() {
    let preset = read(r#""later": [], "parameters": {"bypass": true}"#).unwrap();
    assert_eq!((preset.name.as_str(), &preset.settings), ("stem", &Settings::default()));
    assert!(Product::ALL.iter().all(|&product| preset.suits(product)));
}

#[test]
fn a_wrong_value_is_named_with_what_is_allowed() {
    for (keys, expected) in [
        (r#""parameters": {"wave": 2}"#, "\"wave\" must be one of \"sine\", \"triangle\""),
        (r#""parameters": {"mix": 50}"#, "\"mix\" must be a number from 0 to 1"),
        (r#""parameters": {"voices": 1.5}"#, "\"voices\" must be a whole number"),
        (r#""parameters": {"mpe": "yes"}"#, "\"mpe\" must be true or false"),
        (r#""parameters": {"gian": 0}"#, "there is no parameter \"gian\""),
        (r#""plugin": "synth""#, "\"plugin\" must be"),
        (r#""tags": "pad""#, "\"tags\" must be"),
        (r#""name": 7"#, "\"name\" must be"),
    ] {
        let message = read(keys).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn the_set_up_is_only_set_and_saved_where_it_is_named() {
    let set_up = |preset: &Preset| -> Vec<(Param, f64)> {
        preset
            .values(Product::Instrument)
            .into_iter()
            .filter(|(param, _)| param.is(Role::Setup))
            .collect()
    };
    let plain = read(r#""parameters": {"gain": -6}"#).unwrap();
    assert_eq!(set_up(&plain), []);
    assert!(plain.values(Product::Instrument).contains(&(Param::Portamento, 0.0)));

    let named = read(r#""parameters": {"mpe": false, "bend_range": 12}"#).unwrap();
    assert_eq!(set_up(&named), [(Param::BendRange, 12.0), (Param::Mpe, 0.0)]);
    assert_eq!(Preset::from_bytes(named.to_text().as_bytes(), "stem").as_ref(), Ok(&named));

    let saved =
        Preset { settings: named.settings, ..Preset::initial(Product::Instrument) }.to_text();
    assert_eq!(
        set_up(&Preset::from_bytes(saved.as_bytes(), "").unwrap()),
        [(Param::BendRange, 12.0)]
    );
}
