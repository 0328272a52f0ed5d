//! Real failures of the system, each in a process of its own because limits and ids are global.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use stickpoint_sound::Product;

use super::{empty_library, named};
use crate::files::WriteError;
use crate::preset::{Preset, UserPresets};

const CHILD_FOLDER: &str = "STICKPOINT_TEST_FOLDER";

/// Runs the calling test again after `shell_prefix`, where saving must fail with `expected`.
fn assert_old_file_survives(folder_mode: u32, shell_prefix: &str, expected: &str) {
    if let Some(folder) = std::env::var_os(CHILD_FOLDER) {
        let newer = Preset { description: "newer".to_owned(), ..named("Pad") };
        match UserPresets::at(folder, Product::Instrument).save(&newer, true) {
            Err(WriteError::Failed(message)) => println!("{message}"),
            other => panic!("{other:?}"),
        }
        return;
    }
    let (data, library) = empty_library();
    let path = library.save(&named("Pad"), false).unwrap();
    let folder = path.parent().unwrap();
    fs::set_permissions(folder, Permissions::from_mode(folder_mode)).unwrap();
    let output = Command::new("sh")
        .args(["-c", &format!(r#"{shell_prefix} "$0" --exact --nocapture "$1""#)])
        .arg(std::env::current_exe().unwrap())
        .arg(std::thread::current().name().unwrap())
        .env(CHILD_FOLDER, data.path())
        .output()
        .unwrap();
    fs::set_permissions(folder, Permissions::from_mode(0o755)).unwrap();
    let message = format!("could not write {}: {expected}", path.display());
    assert!(String::from_utf8_lossy(&output.stdout).contains(&message), "{output:?}");
    assert_eq!(library.list().unwrap()[0].preset, Ok(named("Pad")));
    assert_eq!(folder.read_dir().unwrap().count(), 1);
}

/// A limit on file size cuts the write short half way, as a full disk does.
#[test]
fn a_full_disk_gives_a_message_and_keeps_the_old_file() {
    assert_old_file_survives(0o755, "trap '' XFSZ; ulimit -f 1; exec", "File too large");
}

#[test]
fn a_read_only_folder_gives_a_message_and_keeps_the_old_file() {
    // Root writes anywhere until it gives up that capability.
    let as_user =
        r#"exec $([ "$(id -u)" = 0 ] && echo setpriv --inh-caps -all --bounding-set -all)"#;
    assert_old_file_survives(0o555, as_user, "Permission denied");
}
