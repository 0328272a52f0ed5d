//! The effect's entry points.

use stickpoint_host::{ClapEntry, EffectPlugin};

// SAFETY: nothing else in this library has that name.
#[unsafe(no_mangle)]
pub static clap_entry: ClapEntry = EffectPlugin::CLAP_ENTRY;

nice_plug::nice_export_vst3!(EffectPlugin);
