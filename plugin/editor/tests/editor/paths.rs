//! A path means its file, wherever it is typed or pasted and however it was copied.

use std::fs;

use egui::{Event, Key, Modifiers};
use egui_kittest::kittest::Queryable;

use crate::files::browse;
use crate::fitting::{kick, wav};
use crate::rig::{ADSR, Rig};

/// With a recording in its folder, and that file's whole path.
fn with_file() -> (Rig, String) {
    let rig = Rig::with(ADSR);
    let path = rig.folder.path().join("my kick.wav");
    fs::write(&path, wav(kick)).unwrap();
    (rig, path.display().to_string())
}

#[test]
fn import_opens_the_file_whose_path_is_pasted() {
    let mut forms: Vec<fn(&str) -> String> =
        vec![str::to_owned, |it| format!("\"{it}\""), |it| format!(" '{it}' ")];
    if cfg!(unix) {
        forms.push(|it| it.replace(' ', "\\ "));
        forms.push(|it| format!("file://{}", it.replace(' ', "%20")));
    }
    for form in forms {
        let (mut rig, path) = with_file();
        rig.press("Import");
        rig.wait(|rig| rig.harness.get_by_label("Folder").is_focused());
        rig.send(Event::Paste(form(&path)));
        rig.key(Modifiers::NONE, Key::Enter);
        rig.wait_for("Fitted to my kick");
    }
}

#[test]
fn a_bare_name_is_in_the_folder_that_is_shown_and_a_missing_file_is_named() {
    let (mut rig, _) = with_file();
    browse(&mut rig, "Import", "my kick.wav");
    rig.enter("Folder", "my snare.wav");
    rig.wait_for("my snare.wav: ");
    rig.press("OK");
    rig.enter("Folder", "my kick.wav");
    rig.wait_for("Fitted to my kick");
}

#[test]
fn a_path_that_is_pasted_on_the_canvas_opens_its_file() {
    let (mut rig, path) = with_file();
    rig.shell.clipboard.replace(path + "\n");
    rig.pick("Edit", "Paste");
    rig.wait_for("Fitted to my kick");
}

#[test]
fn export_takes_a_whole_path_in_either_box_and_the_format_from_its_extension() {
    for field in ["Folder", "File name"] {
        let (mut rig, _) = with_file();
        fs::create_dir(rig.folder.path().join("out")).unwrap();
        let path = rig.folder.path().join("out").join("v1.2.json");
        browse(&mut rig, "Export", "out");
        rig.enter(field, &path.display().to_string());
        if field == "Folder" {
            rig.wait(|rig| !rig.has("out"));
            rig.press("Write file");
        }
        rig.wait_for("Exported to");
        assert!(fs::read_to_string(path).unwrap().trim_start().starts_with(['{', '[']));
    }
}
