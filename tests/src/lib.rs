//! A small CLAP host for the tests, the demo and the benchmarks.
//!
//! It links none of Stickpoint's code, so it sees a bundle as any other host does. A [`Player`]
//! renders whole takes. Beneath it, a [`Plugin`] is the main thread's half of an instance and a
//! [`Processor`] the audio thread's. [`Instance`] and [`Audio`] are what these two share with the
//! VST3 host in `vst3-host`. In both, a [`Referee`] fails the test if the plugin calls out of turn.

mod bars;
mod built;
mod buses;
mod callbacks;
mod clap_instance;
mod editor;
mod event;
mod instance;
mod parameters;
mod player;
mod plugin;
mod presets;
mod processor;
mod referee;
mod state;
mod transport;

pub use bars::{Bar, Habit, Meter};
pub use built::{BUNDLES_VARIABLE, Built};
pub use buses::{Buses, Port, RawBus, RawBuses, Wire};
pub use clack_extensions::note_ports::NoteDialects;
pub use clack_extensions::params::ParamInfoFlags;
pub use clack_host::events::event_types::NoteExpressionType as Expression;
pub use clack_host::process::ProcessStatus;
pub use event::{Event, Events, Note};
pub use instance::{Audio, Instance, Offer, Request};
pub use parameters::{ParamId, Parameter};
pub use player::{Player, Recording};
pub use plugin::Plugin;
pub use presets::{Catalog, Listed};
pub use processor::{Processor, Setup};
pub use referee::{During, Referee};
pub use state::State;
pub use transport::Transport;
