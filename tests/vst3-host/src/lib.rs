//! A small VST3 host for the tests, with the interface of the CLAP one: see [`clap_host::Instance`].

#![allow(
    clippy::undocumented_unsafe_blocks,
    reason = "every call through an interface is unsafe for one reason: a host has to trust the \
              plugin that it loads, and passes it pointers to locals that outlive the call"
)]
#![allow(clippy::unnecessary_cast, reason = "the format's enums are signed only on Windows")]

mod display;
mod events;
mod module;
mod plugin;
mod processor;
mod run_loop;
mod site;
mod stream;
mod view;

pub use plugin::Plugin;
pub use processor::Processor;
pub use view::View;
use vst3::Steinberg::{kResultOk, tresult};

fn check(call: &str, result: tresult) -> anyhow::Result<()> {
    anyhow::ensure!(result == kResultOk, "{call} returned {result}");
    Ok(())
}
