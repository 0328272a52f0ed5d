//! What hosts may do to a plugin, in both formats, without its editor.

#[macro_use]
mod formats;

mod bars;
mod buses;
mod controller;
mod cues;
mod events;
mod instances;
mod latency;
mod lists;
mod midi_out;
mod odd_calls;
mod projects;
mod restarts;
#[allow(dead_code, reason = "the CLAP tests use the rest")]
#[path = "../clap/support.rs"]
mod support;
mod tail;
mod transport;

use clap_host::{Built, Instance, Offer, Player, Setup, State};

fn start<I: Instance>(built: Built, state: &State) -> Player<I> {
    built.start_in(Offer::Everything, state, Setup::default())
}

fn start_vst3(built: Built, state: &State) -> Player<vst3_host::Plugin> {
    start(built, state)
}

fn looking_ahead(milliseconds: f64) -> State {
    State::default().with("lookahead", milliseconds)
}
