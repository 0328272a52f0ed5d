//! The sound of both plugins, measured on what the engine renders.

mod accelerando;
mod as_drawn;
mod band;
mod bars;
mod builds;
mod clicks;
mod controllers;
mod cues;
mod derived;
mod drums;
mod effect;
mod expression;
mod filter;
mod fm_and_noise;
mod gap_and_curve;
mod grid;
mod hits;
mod host_timing;
mod landing;
mod live;
mod lookahead;
mod macros;
mod measure;
mod memory;
mod midi_setup;
mod monitor;
mod morph;
mod note_order;
mod onsets;
mod own_values;
mod pan;
mod pitch;
mod playing;
mod plot;
mod rates;
mod repeat;
mod rig;
mod roll;
mod slots;
mod stress;
mod tempo_ramp;
mod transport;
mod triggers;
mod voices;
mod waves;

/// Aborts when `rig` forbids allocation.
#[cfg(debug_assertions)]
#[global_allocator]
static ALLOCATOR: nice_assert_no_alloc::AllocDisabler = nice_assert_no_alloc::AllocDisabler;
