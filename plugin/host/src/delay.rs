//! The latency and the tail, which hosts also ask for while no audio runs.

use std::sync::Arc;

use nice_plug::prelude::{ActivateContext, Plugin, ProcessStatus};
use stickpoint_engine::{Engine, latency};
use stickpoint_sound::Param;

use super::events;
use super::params::HostParams;
#[allow(unused_imports, reason = "a patched build does not need it")]
use super::unpatched::Activating;

/// Tells the framework the latency, and how to learn of later changes.
pub fn report<P: Plugin>(params: &Arc<HostParams>, rate: f32, host: &impl ActivateContext<P>) {
    host.set_latency_samples(samples(params, rate));
    let [for_latency, for_tail] = [params; 2].map(Arc::clone);
    host.set_probes(
        // A host restarts the plugin for each new latency, so it hears only of a drag's last.
        Box::new(move |rate| {
            (!for_latency.is_lookahead_turning()).then(|| samples(&for_latency, rate))
        }),
        Box::new(move |rate| first_status(&for_tail, rate)),
    );
}

fn samples(params: &HostParams, rate: f32) -> u32 {
    params.control(Param::Lookahead).map_or(0, |it| latency(it.modulated(), rate.into()))
}

/// Asks an engine of its own, since the audio thread may be using the real one.
fn first_status(params: &HostParams, rate: f32) -> ProcessStatus {
    let mut engine = Engine::new(params.product, rate.into(), Arc::default());
    engine.set_settings(&params.settings());
    engine.set_document(&params.store.snapshot().document);
    events::status(engine.status())
}
