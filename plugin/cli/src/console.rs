//! Standard input, output and error. Unlike `println!`, nothing here panics on a closed pipe.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result};
use stickpoint_library::text::{one_line, take_limited};

/// The file that an argument names, where `-` is standard input, up to just past the size limit.
pub fn read_argument(path: &Path) -> io::Result<Vec<u8>> {
    if path == "-" { take_limited(io::stdin()) } else { take_limited(File::open(path)?) }
}

pub fn could_not(action: &str, path: &Path) -> String {
    format!("could not {action} {}", path.display())
}

/// Prints a result. A reader that has seen enough, such as `head`, is no error.
pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("could not write to standard output"),
    }
}

/// Prints a line for people on standard error.
pub fn tell(message: impl Display) {
    let _ = io::stderr().write_all((one_line(&message.to_string()) + "\n").as_bytes());
}
