//! What the plugin can say of its latency and its tail without processing. Nothing before it has
//! first been activated.

use std::sync::OnceLock;

use crossbeam::atomic::AtomicCell;
use nice_plug_core::audio_setup::BufferConfig;
pub use nice_plug_core::context::activate::{LatencyProbe, StatusProbe};
use nice_plug_core::plugin::ProcessStatus;

type Config = AtomicCell<Option<BufferConfig>>;

#[derive(Default)]
pub struct Probes(OnceLock<(LatencyProbe, StatusProbe)>);

impl Probes {
    pub fn set(&self, latency: LatencyProbe, status: StatusProbe) {
        let _ = self.0.set((latency, status));
    }

    pub fn latency(&self, config: &Config) -> Option<u32> {
        self.0.get()?.0(config.load()?.sample_rate)
    }

    pub fn refresh_status(&self, config: &Config, status: &AtomicCell<ProcessStatus>) {
        if let Some(((_, probe), config)) = self.0.get().zip(config.load()) {
            status.store(probe(config.sample_rate));
        }
    }
}
