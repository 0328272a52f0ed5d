//! The preset browser.

use std::path::PathBuf;

use egui::{Event, Key, Modifiers};
use stickpoint_library::factory;
use stickpoint_sound::{Param, Product};

use crate::rig::{ADSR, Rig, ZIGZAG};

fn save(rig: &mut Rig, name: &str, tags: &str) {
    rig.press("Save");
    rig.write("Name", name);
    rig.write("Tags, with commas between them", tags);
    rig.press("Save preset");
}

fn saved(name: &str) -> Rig {
    let mut rig = Rig::with(ZIGZAG);
    rig.automate(Param::Velocity, 0.5);
    save(&mut rig, name, "mine, Odd");
    rig.wait(|rig| rig.has(&format!("Presets: {name}")));
    rig
}

/// The instrument's own folder, once a preset has been saved.
fn folder(rig: &Rig) -> PathBuf {
    rig.folder.path().join("presets").read_dir().unwrap().next().unwrap().unwrap().path()
}

fn files(rig: &Rig) -> usize {
    folder(rig).read_dir().unwrap().count()
}

#[test]
fn previous_and_next_go_round_the_factory_presets_and_can_be_undone() {
    for product in Product::ALL {
        let presets: Vec<_> = factory().iter().filter(|preset| preset.suits(product)).collect();
        let mut rig = Rig::new(product);
        let (document, settings) = (rig.document(), rig.shell.settings.borrow().clone());
        for (button, preset) in
            [("Next preset", presets[0]), ("Previous preset", presets[presets.len() - 1])]
        {
            rig.press(button);
            assert!(rig.has(&format!("Presets: {}", preset.name)));
            assert_eq!(rig.document(), preset.document);
            assert!(preset.values(product).into_iter().all(|(p, value)| rig.value(p) == value));
        }
        (0..2).for_each(|_| rig.press("Undo"));
        rig.automate(Param::EditMark, 0.0);
        assert_eq!((rig.document(), rig.shell.settings.borrow().clone()), (document, settings));
        assert!(rig.has("Presets: Init"));
    }
}

#[test]
fn a_saved_preset_is_marked_when_changed_and_comes_back_whole() {
    let mut rig = saved("Zig");
    rig.automate(Param::Velocity, 0.9);
    rig.wait_for("Presets: Zig (modified)");
    rig.press("Presets: Zig (modified)");
    rig.press("Init");
    rig.assert_amp(ADSR);
    assert_eq!(rig.value(Param::Velocity), 0.0);
    rig.press("Zig");
    rig.assert_amp(ZIGZAG);
    assert_eq!(rig.value(Param::Velocity), 0.5);
}

#[test]
fn search_and_tags_narrow_the_list() {
    let mut rig = saved("Zig");
    save(&mut rig, "Zag", "mine");
    rig.wait_for("Presets: Zag");
    rig.press("Presets: Zag");
    rig.wait(|rig| rig.has("Zag"));
    rig.write("Search", "ODD zi");
    assert!(rig.has("Zig") && !rig.has("Zag"));
    rig.write("Search", "mine");
    assert!(rig.has("Zig") && rig.has("Zag"));
    rig.write("Search", "z");
    rig.press("Yours");
    assert!(rig.has("Zag"));
    rig.press("odd");
    assert!(rig.has("Zig") && !rig.has("Zag"));
}

#[test]
fn overwriting_asks_first() {
    let mut rig = saved("Zig");
    rig.pick("Shapes", "Pluck shape");
    rig.wait_for("Presets: Zig (modified)");
    save(&mut rig, "Zig", "x");
    rig.wait(|rig| rig.has("Overwrite"));
    rig.press("Cancel");
    assert!(rig.has("Presets: Zig (modified)"));
    rig.press("Save preset");
    rig.wait(|rig| rig.has("Overwrite"));
    rig.press("Overwrite");
    rig.wait(|rig| rig.has("Presets: Zig"));
    assert_eq!(files(&rig), 1);
}

#[test]
fn a_preset_is_renamed_and_deleted_only_after_asking() {
    let mut rig = saved("Zig");
    rig.press("Presets: Zig");
    rig.wait_for("Rename Zig");
    rig.press("Rename Zig");
    rig.enter("Name", "A/B: c?");
    rig.wait_for("Delete A/B: c?");
    assert!(rig.has("Presets: A/B: c?") && !rig.has("Zig"));

    rig.press("Delete A/B: c?");
    rig.key(Modifiers::NONE, Key::Escape);
    assert_eq!(files(&rig), 1);
    rig.pick("Delete A/B: c?", "Delete");
    rig.wait(|rig| !rig.has("A/B: c?"));
    assert_eq!(files(&rig), 0);
    rig.assert_amp(ZIGZAG);
}

#[test]
fn a_broken_file_is_listed_with_its_reason_and_hides_no_other() {
    let mut rig = saved("Zig");
    std::fs::write(folder(&rig).join("Broken.json"), "{\n  nonsense").unwrap();
    rig.press("Presets: Zig");
    rig.wait_for("Broken: ");
    assert!(rig.shows("line 2") && rig.has("Zig"));
}

#[test]
fn a_save_that_fails_says_why_and_keeps_the_form() {
    let mut rig = Rig::with(ZIGZAG);
    std::fs::write(rig.folder.path().join("presets"), "a file, where the folder should be")
        .unwrap();
    rig.wait(|rig| rig.has("Save"));
    save(&mut rig, "Zig", "x");
    rig.wait(|rig| rig.has("OK"));
    rig.press("OK");
    assert!(rig.has("Save preset") && rig.shows("Presets: Init"));
}

#[test]
fn the_browser_is_searched_stepped_through_and_closed_without_the_mouse() {
    let mut rig = saved("Zzz one");
    for name in ["Zzz two", "Other"] {
        save(&mut rig, name, "x");
        rig.wait_for(&format!("Presets: {name}"));
    }
    rig.press("Presets: Other");
    rig.wait(|rig| rig.has("Other"));
    rig.send(Event::Text("zzz".into()));
    let (down, up) = (Key::ArrowDown, Key::ArrowUp);
    for (key, name) in
        [(down, "one"), (down, "two"), (down, "two"), (up, "one"), (Key::Enter, "one")]
    {
        assert!(rig.has("Search"));
        rig.key(Modifiers::NONE, key);
        assert!(rig.has(&format!("Presets: Zzz {name}")), "{key:?}");
    }
    assert!(!rig.has("Search"));

    rig.press("Presets: Zzz one");
    rig.send(Event::Text("zzz two".into()));
    rig.key(Modifiers::NONE, Key::Enter);
    assert!(rig.has("Presets: Zzz two") && !rig.has("Search"));

    rig.press("Presets: Zzz two");
    let last = factory().iter().rfind(|preset| preset.suits(Product::Instrument)).unwrap();
    (0..factory().len()).for_each(|_| rig.key(Modifiers::NONE, down));
    assert!(rig.has(&last.name), "the list follows the keys");
    rig.key(Modifiers::NONE, Key::Escape);
    assert!(!rig.has("Search"));
}

#[test]
fn a_preset_leaves_the_set_up_alone_and_is_not_marked_as_changed_by_it() {
    let mut rig = Rig::new(Product::Instrument);
    rig.automate(Param::Mpe, 1.0);
    rig.automate(Param::BendRange, 12.0);
    rig.press("Next preset");
    assert_eq!([Param::Mpe, Param::BendRange].map(|param| rig.value(param)), [1.0, 12.0]);
    assert!(!rig.shows("(modified)"));
}
