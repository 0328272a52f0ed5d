//! `stickpoint convert`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::{Args, ValueEnum};
use stickpoint_library::Preset;
use stickpoint_library::import::{self, Entry, ExportFormat, Imported, ValueUnit};
use stickpoint_sound::{Document, Product, Settings, SlotId};

use crate::changes::Changes;
use crate::envelopes::{Reading, import_file, tell_of_lost_cues};
use crate::{console, presets};

#[derive(Args)]
pub struct Options {
    /// A scorefile, table, list, preset or MIDI clip, another tool's shapes, or a preset's name; - is standard input
    file: PathBuf,
    /// What to print
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    changes: Changes,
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

impl Format {
    /// `None` for a preset.
    fn of_lanes(self) -> Option<ExportFormat> {
        match self {
            Self::Json => Some(ExportFormat::Json),
            Self::Scorefile => Some(ExportFormat::Scorefile),
            Self::Env => Some(ExportFormat::SuperCollider),
            Self::Preset => None,
        }
    }
}

/// Prints every envelope that can be read, and fails if there is one that cannot.
pub fn run(options: &Options) -> Result<()> {
    let Options { file: path, to, reading, changes } = options;
    let (format, file) = (to.of_lanes(), path.display());
    ensure!(format.is_none() || !changes.sets_or_loads(), "--set and --into need --to preset");
    let found = find(path, changes.product())?;
    if format.is_some() || reading.picks() {
        tell_of_lost_cues(&found, path);
    }
    let found = match found {
        Imported::Preset(preset) if format.is_none() && !reading.picks() => {
            return print_preset(*preset, changes);
        }
        Imported::Preset(preset) if format.is_some() && changes.takes_one_slot() => {
            let slot = preset.document[changes.slot_of(&preset)?.unwrap_or_default()].clone();
            let mut document = Document::default();
            document[SlotId::FIRST] = slot;
            Imported::Envelopes(import::entries_of(&document))
        }
        _ if format.is_some() && changes.takes_one_slot() => {
            bail!("{file} is no preset, so --slot needs --to preset; or choose with --envelope")
        }
        found => found,
    };
    let envelopes = reading.take(found, path, format.is_none())?;
    let entries = &envelopes.entries;
    tell_about(entries, options);
    let unreadable = entries.iter().filter(|entry| entry.envelope.is_err()).count();
    let total = entries.len();
    if unreadable == 0 || unreadable < total {
        match format {
            Some(format) => console::print(&import::export_entries(format, entries))?,
            None => {
                let mut settings = Settings::default();
                changes.set_shared(&mut settings);
                let preset = envelopes.to_preset(Product::Instrument, &settings, SlotId::FIRST);
                print_preset(preset, changes)?;
            }
        }
    }
    ensure!(unreadable == 0, "{unreadable} of the {total} envelopes in {file} could not be read");
    Ok(())
}

/// What has an extension and is not found is reported as a missing file.
fn find(path: &Path, product: Product) -> Result<Imported> {
    match path.extension() {
        Some(_) if !path.exists() => presets::find(path, product).or_else(|_| import_file(path)),
        _ => presets::find(path, product),
    }
}

fn print_preset(preset: Preset, changes: &Changes) -> Result<()> {
    let product = match preset.needs_effect() {
        true => Product::Effect,
        false => preset.product.unwrap_or_else(|| changes.product()),
    };
    changes.check(product)?;
    console::print(&changes.apply(preset, product)?.to_text())
}

/// Tells what cannot be read, and what the format leaves unsaid.
fn tell_about(entries: &[Entry], options: &Options) {
    let (format, file) = (options.to.of_lanes(), options.file.display());
    for Entry { name, envelope, unit, .. } in entries {
        if let Err(cause) = envelope {
            console::tell(format_args!("{file}: {name}: {cause}"));
        }
        let unit = match unit {
            ValueUnit::Hertz => "Hz",
            ValueUnit::Semitones => "semitones",
            ValueUnit::Cents => "cents",
            ValueUnit::Keys => "MIDI keys",
            _ => continue,
        };
        if format.is_some() {
            console::tell(format_args!(
                "note: {file}: y is in {unit}; --to preset fits it to a lane"
            ));
        }
    }
    if entries.is_empty() {
        console::tell(format_args!("note: {file} has no envelopes"));
    }
    if format.is_some_and(|format| !format.holds_ties())
        && entries.iter().flat_map(|entry| &entry.envelope).any(|lane| !lane.ties().is_empty())
    {
        console::tell(format_args!(
            "note: {file}: ties to macros are left out; the other formats keep them"
        ));
    }
    if format.is_some_and(|format| !format.describes_slots())
        && entries.iter().any(Entry::describes_slot)
    {
        console::tell(format_args!(
            "note: {file}: own values and labels are left out; --to json and --to preset keep them"
        ));
    }
}
