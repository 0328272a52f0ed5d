//! The manual: its tables and curves are what the code gives, and its links lead somewhere.

mod figures;
mod links;
mod parameters;
mod svg;

use std::fs;
use std::path::{Path, PathBuf};

const REWRITE_VARIABLE: &str = "STICKPOINT_REWRITE";

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

fn in_docs(name: &str) -> PathBuf {
    root().join("docs").join(name)
}

/// Git on Windows may have changed the line ends.
fn read(path: &Path) -> String {
    let text = fs::read_to_string(path);
    text.unwrap_or_else(|error| panic!("{}: {error}", path.display())).replace("\r\n", "\n")
}

/// Fails unless the file at `path` is `alike` to `expected`. On request, it rewrites the file instead.
fn check_generated(path: &Path, expected: &str, alike: fn(&str, &str) -> bool) {
    if path.exists() && alike(&read(path), expected) {
        return;
    }
    assert!(
        std::env::var_os(REWRITE_VARIABLE).is_some(),
        "run this test with {REWRITE_VARIABLE}=1 to bring {} up to date",
        path.display()
    );
    fs::write(path, expected).unwrap();
}
