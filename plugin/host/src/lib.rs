//! The plugins, as the framework sees them.

mod control;
mod events;
mod params;
mod plugins;
mod processor;
mod state;
mod unpatched;
mod window;

pub use plugins::{EffectPlugin, InstrumentPlugin};
