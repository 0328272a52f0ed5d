//! `stickpoint convert`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use stickpoint_library::import::{self, Entry, ExportFormat, Imported, ValueUnit};
use stickpoint_sound::{Product, Settings, SlotId};

use crate::console;
use crate::envelopes::{Reading, import_file};

#[derive(Args)]
pub struct Options {
    /// A scorefile, table, list, preset or MIDI clip, or another tool's shapes; - is standard input
    file: PathBuf,
    /// What to print
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// An array of lanes, each with its name
    Json,
    /// One envelope declaration a line
    Scorefile,
    /// One SuperCollider Env a line
    #[value(aliases = ["supercollider", "scd"])]
    Env,
    /// A preset, whose slots several envelopes fill
    Preset,
}

/// Prints every envelope that can be read, and fails if there is one that cannot.
pub fn run(options: &Options) -> Result<()> {
    let envelopes = match import_file(&options.file)? {
        Imported::Preset(preset) if options.to == Format::Preset && !options.reading.picks() => {
            return console::print(&preset.to_text());
        }
        found => options.reading.take(found, &options.file, options.to == Format::Preset)?,
    };
    let (mut readable, file) = (Vec::new(), options.file.display());
    for Entry { name, envelope, unit, .. } in &envelopes.entries {
        match envelope {
            Ok(envelope) => readable.push((name.as_str(), envelope)),
            Err(cause) => console::tell(format_args!("{file}: {name}: {cause}")),
        }
        let unit = match unit {
            ValueUnit::Hertz => "Hz",
            ValueUnit::Semitones => "semitones",
            ValueUnit::Cents => "cents",
            ValueUnit::Keys => "MIDI keys",
            _ => continue,
        };
        if options.to != Format::Preset {
            console::tell(format_args!(
                "note: {file}: y is in {unit}; --to preset fits it to a lane"
            ));
        }
    }
    let (total, unreadable) = (envelopes.entries.len(), envelopes.entries.len() - readable.len());
    if total == 0 {
        console::tell(format_args!("note: {file} has no envelopes"));
    }
    if unreadable == 0 || !readable.is_empty() {
        console::print(&match options.to {
            Format::Json => import::export(ExportFormat::Json, readable),
            Format::Scorefile => import::export(ExportFormat::Scorefile, readable),
            Format::Env => import::export(ExportFormat::SuperCollider, readable),
            Format::Preset => envelopes
                .to_preset(Product::Instrument, &Settings::default(), SlotId::FIRST)
                .to_text(),
        })?;
    }
    ensure!(unreadable == 0, "{unreadable} of the {total} envelopes in {file} could not be read");
    Ok(())
}
