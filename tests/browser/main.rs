//! Presets in a CLAP host's own browser.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex};

use clap_host::Built::{self, Effect, Instrument};
use clap_host::{Catalog, Listed, Offer, Plugin, State};
use serde_json::{Value, json};

/// The effect's folder, with a preset, one of the instrument's, a broken file and another file.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let data = Path::new(env!("CARGO_TARGET_TMPDIR")).join("host-browser");
    let folder = data.join("presets").join("effect");
    let _ = fs::remove_dir_all(&data);
    fs::create_dir_all(&folder).unwrap();
    let mine = json!({
        "format": 3, "name": "Half/Größe", "description": "Quieter.", "tags": ["soft", "mine"],
        "amp": null, "parameters": {"gain": -6.0206},
    });
    for (name, text) in [
        ("mine.json", mine.to_string()),
        ("other.json", json!({"format": 3, "plugin": "instrument"}).to_string()),
        ("broken.json", "{\"format\": 3,\n \"amp\": ".to_owned()),
        ("notes.txt", "No preset.".to_owned()),
    ] {
        fs::write(folder.join(name), text).unwrap();
    }
    // The instrument cannot write its factory presets as files, and has to list them another way.
    fs::create_dir(data.join("factory")).unwrap();
    fs::write(data.join("factory").join("instrument"), "").unwrap();
    // SAFETY: every test of this process first waits for this.
    unsafe { std::env::set_var("STICKPOINT_DATA_DIR", data) };
    folder
});

/// Held while the files of the factory presets are listed or spoilt.
static SCANNING: Mutex<()> = Mutex::new(());

fn catalog(built: Built) -> Catalog {
    LazyLock::force(&FOLDER);
    let _turn = SCANNING.lock();
    Catalog::of(&built.path()).unwrap()
}

/// The files in `presets/` that suit a plugin.
fn factory_files(built: Built) -> Vec<Value> {
    let other = if built == Effect { "instrument" } else { "effect" };
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../presets")).unwrap();
    let read = |file: PathBuf| serde_json::from_slice::<Value>(&fs::read(file).unwrap()).ok();
    files.filter_map(|file| read(file.unwrap().path())).filter(|it| it["plugin"] != other).collect()
}

fn window(state: &State) -> Value {
    serde_json::from_str(state.0["fields"]["window"].as_str().unwrap()).unwrap()
}

#[test]
fn every_factory_preset_is_listed_with_its_tags_and_loads() {
    for built in Built::BOTH {
        let (listed, files) = (catalog(built).presets, factory_files(built));
        assert!(files.len() > 20);
        assert_eq!(listed.iter().filter(|it| it.is_factory).count(), files.len());
        let mut plugin = built.load();
        for file in files {
            let preset = listed.iter().find(|it| file["name"] == it.name).unwrap();
            assert_eq!(
                json!([preset.tags, preset.description]),
                json!([file["tags"], file["description"]])
            );
            assert_eq!(preset.file.is_some(), built == Effect);
            assert_eq!(preset.plugin_ids, [plugin.id.as_str()]);
            assert_eq!(plugin.load_preset(preset).unwrap(), (true, Some(Ok(()))));

            let saved = plugin.save().unwrap();
            assert_eq!(window(&saved)["preset"], format!("factory/{}", preset.name));
            let document: Value = serde_json::from_str(saved.envelopes().unwrap()).unwrap();
            let points = |it: &Value| it["amp"]["points"].as_array().map(Vec::len);
            assert_eq!(points(&document), points(&file), "{}", preset.name);
            for (id, value) in file["parameters"].as_object().into_iter().flatten() {
                match (saved.param(id).and_then(Value::as_f64), value.as_f64()) {
                    (Some(got), Some(meant)) => assert_eq!(got as f32, meant as f32, "{id}"),
                    _ => assert_eq!(saved.param(id), Some(value), "{id} of {}", preset.name),
                }
            }
        }
    }
}

#[test]
fn a_users_preset_is_listed_and_heard_at_once_and_leaves_the_set_up_alone() {
    let Catalog { mut presets, errors, .. } = catalog(Effect);
    presets.retain(|it| !it.is_factory);
    let expected = Listed {
        name: "Half/Größe".into(),
        file: Some(FOLDER.join("mine.json")),
        plugin_ids: vec!["org.stickpoint.fx".into()],
        description: "Quieter.".into(),
        tags: vec!["soft".into(), "mine".into()],
        ..Listed::default()
    };
    assert_eq!(presets, [expected]);
    assert!(
        matches!(&errors[..], [it] if it.contains("broken.json") && it.contains("line 2")),
        "{errors:?}"
    );

    let mut before = State::default().with("midi_thru", true).with("mix", 0.25);
    before.0["fields"]["window"] = json!({"scale": 1.5}).to_string().into();
    let mut player = Effect.start(&before);
    player.play(256, &[], |_, _, _| 0.0).unwrap();
    player.plugin.load_preset(&presets[0]).unwrap();
    assert!(player.plugin.take_wake_request());
    let heard = player.play(9600, &[], |_, _, _| 1.0).unwrap().channels[0][9599];
    assert!((heard - 0.5).abs() < 1e-4, "{heard}");
    let saved = player.plugin.save().unwrap();
    assert_eq!(
        [saved.param("midi_thru"), saved.param("mix")],
        [Some(&json!(true)), Some(&json!(1.0))]
    );
    assert_eq!(
        json!([window(&saved)["scale"], window(&saved)["preset"]]),
        json!([1.5, "user/Half/Größe"])
    );
}

#[test]
fn what_cannot_be_loaded_is_reported_and_changes_nothing() {
    let file = |name: &str| Listed { file: Some(FOLDER.join(name)), ..Listed::default() };
    let keyed = |key: Option<&str>| Listed { key: key.map(String::from), ..Listed::default() };
    for (preset, words) in [
        (file("broken.json"), "line 2"),
        (file("gone.json"), "gone.json"),
        (file("other.json"), "not a preset for Stickpoint FX"),
        (file(""), "effect"),
        (keyed(Some("Soft Pluck")), "no factory preset \"Soft Pluck\""),
        (keyed(None), "no factory preset"),
    ] {
        for offer in [Offer::Everything, Offer::Nothing] {
            let mut plugin: Plugin = Effect.load_in(offer);
            plugin.restore(&State::default().with("gain", -3.0)).unwrap();
            let before = plugin.save().unwrap();
            let (is_loaded, report) = plugin.load_preset(&preset).unwrap();
            assert!(!is_loaded && plugin.save().unwrap() == before, "{preset:?}");
            let is_told = matches!(&report, Some(Err(error)) if error.contains(words));
            assert_eq!(is_told, offer == Offer::Everything, "{report:?}");
        }
    }
}

#[test]
fn a_kit_brings_its_note_names() {
    let kit = catalog(Instrument).presets.into_iter().find(|it| it.name == "Machine Kit").unwrap();
    let mut plugin = Instrument.load();
    plugin.load_preset(&kit).unwrap();
    plugin.idle();
    assert!(plugin.take_note_name_notice());
    assert_eq!(plugin.note_names().unwrap()[0], (36, "Kick".to_owned()));
}

#[test]
fn a_factory_preset_loads_whatever_became_of_its_file_and_a_scan_mends_that() {
    let wobble = catalog(Effect).presets.into_iter().find(|it| it.name == "Wobble").unwrap();
    let (file, turn) = (wobble.file.as_ref().unwrap(), SCANNING.lock());
    let loaded = || {
        let mut plugin = Effect.load();
        assert!(plugin.load_preset(&wobble).unwrap().0);
        plugin.save().unwrap()
    };
    let (text, state) = (fs::read(file).unwrap(), loaded());
    fs::remove_file(file).unwrap();
    assert_eq!(loaded(), state);
    fs::write(file, "{").unwrap();
    assert_eq!(loaded(), state);
    drop(turn);
    catalog(Effect);
    assert_eq!(fs::read(file).unwrap(), text);
}
