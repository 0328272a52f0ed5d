//! The built CLAP plugins, played in clack-host.

mod arbitrary;
mod audio_triggers;
mod automation;
mod buses;
mod expression;
mod frozen;
mod frozen_parameters;
mod midi_out;
mod modulation;
mod note_names;
mod notes;
mod parameters;
mod pitch;
mod random;
mod repeatable;
mod state;
mod status;
mod support;
mod tempo;
mod triggers;
mod unloading;
mod worked_values;
