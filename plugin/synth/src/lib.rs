//! The instrument's entry points.

use stickpoint_host::{ClapEntry, InstrumentPlugin};

// SAFETY: nothing else in this library has that name.
#[unsafe(no_mangle)]
pub static clap_entry: ClapEntry = InstrumentPlugin::CLAP_ENTRY;

nice_plug::nice_export_vst3!(InstrumentPlugin);
