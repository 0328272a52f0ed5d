//! The plugins, as the framework sees them.

mod control;
mod delay;
mod events;
mod params;
mod plugins;
mod processor;
mod state;
mod thru;
mod unpatched;
mod window;

pub use plugins::{EffectPlugin, InstrumentPlugin};
