//! The plugins, as the framework sees them.

#![cfg_attr(not(patched), allow(dead_code, reason = "only the patched framework asks for tails"))]

mod clap;
mod control;
mod events;
mod held;
mod midi_out;
mod params;
#[cfg(all(windows, target_env = "gnu"))]
mod pin;
mod plugins;
mod processor;
mod state;
mod tail;
mod threads;
#[cfg(not(patched))]
mod unpatched;
mod vst3_notes;
mod window;

pub use clap::ClapEntry;
pub use plugins::{EffectPlugin, InstrumentPlugin};
