//! The sound of both plugins: plain values in, audio out.

mod context;
mod controllers;
mod dsp;
mod effect;
mod engine;
mod event_queue;
mod events;
mod instrument;
mod lanes;
mod launcher;
mod monitor;
mod note_order;
mod plot;
mod renderer;
mod roll;
mod schedule;
mod slot;
mod time_map;
mod timeline;
mod transport;
pub mod vectors;

pub use context::ChosenSlot;
pub use dsp::svf::Tuning;
pub use effect::band_response;
pub use engine::Engine;
pub use event_queue::EventQueue;
pub use events::{Event, Note, Output, Status, controller};
pub use monitor::{Audition, Detection, Excerpt, Monitor, PlayedSlot, Playhead, Position, Trace};
pub use plot::{Plot, plot, plot_cue, plot_lane};
pub use renderer::Block;
pub use roll::is_sent_as_roll;
pub use schedule::latency;
pub use slot::SlotBlend;
pub use time_map::{Loop, TimeMap, Triggers, counts_beats};
pub use timeline::{Bar, Bars};
pub use transport::{Tempo, Transport};
