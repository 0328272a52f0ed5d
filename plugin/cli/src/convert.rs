//! `stickpoint convert`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, ensure};
use clap::{Args, ValueEnum};
use stickpoint_library::files::stem;
use stickpoint_library::import::{self, ExportFormat, Imported};

use crate::console::{self, could_not};

#[derive(Args)]
pub struct Options {
    /// A scorefile, Vital LFO, table, list, preset or JSON array of lanes; - is standard input
    file: PathBuf,
    /// What to print
    #[arg(long, value_name = "FORMAT")]
    to: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// An array of lanes, each with its name
    Json,
    /// One envelope declaration a line
    Scorefile,
}

/// Prints every envelope that can be read, and fails if there is one that cannot.
pub fn run(options: &Options) -> Result<()> {
    let entries = import_file(&options.file)?.into_entries();
    let (mut readable, file) = (Vec::new(), options.file.display());
    for entry in &entries {
        match &entry.envelope {
            Ok(envelope) => readable.push((entry.name.as_str(), envelope)),
            Err(cause) => console::tell(format_args!("{file}: {}: {cause}", entry.name)),
        }
    }
    let (total, unreadable) = (entries.len(), entries.len() - readable.len());
    let format = match options.to {
        Format::Json => ExportFormat::Json,
        Format::Scorefile => ExportFormat::Scorefile,
    };
    if entries.is_empty() {
        console::tell(format_args!("note: {file} has no envelopes"));
    }
    if unreadable == 0 || !readable.is_empty() {
        console::print(&import::export(format, readable))?;
    }
    ensure!(unreadable == 0, "{unreadable} of the {total} envelopes in {file} could not be read");
    Ok(())
}

pub fn import_file(path: &Path) -> Result<Imported> {
    let name = if path == "-" { "input".to_owned() } else { stem(path) };
    (console::read_argument(path).map_err(Error::from))
        .and_then(|bytes| import::read_bytes(&bytes, &name).map_err(Error::msg))
        .with_context(|| could_not("read", path))
}
