//! The sound of both plugins, measured on what the engine renders.

// For its allocator, which aborts when `rig` forbids allocation.
extern crate nice_plug;

mod accelerando;
mod controllers;
mod effect;
mod expression;
mod filter;
mod measure;
mod params;
mod pitch;
mod rig;
mod store;
mod stress;
mod transport;
mod triggers;
mod voices;
mod waves;
