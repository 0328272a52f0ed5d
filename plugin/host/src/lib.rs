//! The plugins, as the framework sees them.

#![cfg_attr(not(patched), allow(dead_code, reason = "only the patched framework asks for tails"))]

mod control;
mod events;
mod params;
mod plugins;
mod processor;
mod state;
mod tail;
mod thru;
#[cfg(not(patched))]
mod unpatched;
mod window;

pub use plugins::{EffectPlugin, InstrumentPlugin};
