use std::fs;
use std::io::Read;

use envelope_core::{Envelope, Point};
use stickpoint_sound::{Lane, MAX_POINTS, SlotId};

use super::{empty_library, named, names};
use crate::files::{self, WriteError};
use crate::preset::Preset;
use crate::preset::file_name::file_name;
use crate::text::{MAX_BYTES, take_limited};

#[test]
fn any_name_is_saved_inside_the_folder_and_read_back() {
    let (folder, library) = empty_library();
    let long = "ö".repeat(300);
    let typed =
        ["../up", "/root", "a/b", "a:b", "a%2Fb", "..", ".hidden", "nul", "a\0b\n c", "🎹?"];
    for name in typed.into_iter().chain([&*format!("{long}1"), &*format!("{long}2")]) {
        let path = library.save(&named(name), false).unwrap();
        assert_eq!(path.parent().unwrap(), folder.path().join("presets/instrument"));
        let stored = library.list().unwrap().into_iter().find(|stored| stored.path == path);
        assert_eq!(stored.unwrap().preset, Ok(named(name)));
    }
    let nameless = library.save(&named("  "), false);
    assert_eq!(nameless, Err(WriteError::Failed("a preset needs a name".to_owned())));
}

#[test]
fn file_names_suit_windows_too() {
    assert_eq!(file_name("Warm Pad 2.0"), "Warm Pad 2.0.json");
    assert_eq!(file_name(r#"a\b<"c">"#), "a%5Cb%3C%22c%22%3E.json");
    assert_eq!(file_name("con"), "%63on.json");
    assert_eq!(file_name("COM1.pad"), "%43OM1.pad.json");
    assert_eq!(file_name("Compressor"), "Compressor.json");
}

#[test]
fn nothing_is_overwritten_unasked() {
    let (_folder, library) = empty_library();
    let first = library.save(&named("Pad"), false).unwrap();
    let moved = first.with_file_name("from a friend.json");
    let newer = Preset { description: "newer".to_owned(), ..named("Pad") };
    assert_eq!(library.save(&newer, false), Err(WriteError::Exists));
    fs::rename(first, &moved).unwrap();
    assert_eq!(library.save(&newer, false), Err(WriteError::Exists));
    assert_eq!(library.list().unwrap()[0].preset, Ok(named("Pad")));
    assert_eq!(library.save(&newer, true).as_ref(), Ok(&moved));
    assert_eq!(library.list().unwrap()[0].preset, Ok(newer));
    assert_eq!(moved.parent().unwrap().read_dir().unwrap().count(), 1);
}

#[test]
fn renaming_keeps_unknown_keys_and_other_presets() {
    let (_folder, library) = empty_library();
    let old = library.save(&named("Taken"), false).unwrap().with_file_name("Old.json");
    fs::write(&old, r#"{"format": 1, "author": "me"}"#).unwrap();
    assert_eq!(library.rename(&old, "Taken", false), Err(WriteError::Exists));
    let mut path = old;
    for name in ["New", "New", "NEW"] {
        path = library.rename(&path, name, false).unwrap();
        assert_eq!(names(&library), [name, "Taken"]);
    }
    let path = library.rename(&path, "Taken", true).unwrap();
    assert_eq!(names(&library), ["Taken"]);
    assert!(fs::read_to_string(path).unwrap().contains(r#""author": "me""#));
}

#[test]
fn a_broken_file_is_listed_with_its_reason_and_can_be_deleted() {
    let (folder, library) = empty_library();
    assert_eq!(library.list(), Ok(Vec::new()));
    let good = library.save(&named("good"), false).unwrap();
    fs::write(good.with_file_name("Cut.json"), "{\"format\": 1,\n").unwrap();
    fs::write(good.with_file_name("notes.txt"), "").unwrap();
    let stored = library.list().unwrap();
    assert_eq!(names(&library), ["Cut", "good"]);
    assert!(stored[0].preset.as_ref().unwrap_err().contains("line 2"));
    library.delete(&stored[0].path).unwrap();
    assert_eq!(names(&library), ["good"]);

    let outside = folder.path().join("song.json");
    fs::write(&outside, "").unwrap();
    assert!(library.delete(&outside).is_err() && outside.exists());
}

#[test]
fn the_largest_preset_is_saved_renamed_and_opened() {
    // No number is written longer than these.
    let long = |factor: f64| factor * 1.234_567_890_123_456_7e-200;
    let point = |index| Point::smoothed(long(index as f64 - 5000.0), long(-1.0), long(1.0));
    let envelope = Envelope::new((0..MAX_POINTS).map(point)).unwrap();
    let mut preset = named("Full");
    for (slot, lane) in SlotId::ALL.into_iter().flat_map(|slot| Lane::ALL.map(|lane| (slot, lane)))
    {
        preset.document[slot][lane] = Some(envelope.clone());
    }
    let (_folder, library) = empty_library();
    let saved = library.save(&preset, false).unwrap();
    let renamed = library.rename(&saved, "Fuller", false).unwrap();
    let bytes = files::read(&renamed).unwrap();
    assert!(bytes.len() > MAX_BYTES);
    assert!(Preset::from_bytes(&bytes, "").unwrap().document == preset.document);
}

#[test]
fn a_preset_without_end_is_refused() {
    let bytes = take_limited(br#"{"format": 3,"#.chain(std::io::repeat(b' '))).unwrap();
    assert!(Preset::from_bytes(&bytes, "").unwrap_err().contains("limit of 48 MiB"));
}
