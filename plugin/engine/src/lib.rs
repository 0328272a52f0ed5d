//! The sound of both plugins: plain values in, audio out.

mod controllers;
mod depths;
mod dsp;
mod effect;
mod engine;
mod events;
mod generators;
mod instrument;
mod monitor;
mod note_order;
mod patch;
mod postponed;
mod ramp_plan;
mod renderer;
mod schedule;
mod store;
mod sync;
mod timeline;
pub mod vectors;

pub use effect::band_response;
pub use engine::Engine;
pub use events::{Event, Note, Output, Status, Transport, controller};
pub use monitor::{Audition, Detection, Excerpt, Monitor, Playhead, Tempo, Trace};
pub use postponed::Postponed;
pub use ramp_plan::plan_accelerando;
pub use renderer::Block;
pub use schedule::latency;
pub use store::{Snapshot, Store, Subscriber};
pub use sync::lock;
