//! The CLAP host, as one of the two formats.

use std::path::Path;

use anyhow::Result;

use crate::{Instance, Offer, ParamId, Parameter, Plugin, Processor, Request, Setup, State};

/// Passes each call to the method of the same name, which needs no trait in scope.
macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty),*) $(-> $output:ty)?;)*) => {
        $(fn $name(&mut self, $($argument: $type),*) $(-> $output)? {
            Plugin::$name(self, $($argument),*)
        })*
    };
}

impl Instance for Plugin {
    type Audio = Processor;

    const EXTENSION: &str = "clap";

    fn load_with(bundle: &Path, offer: Offer) -> Result<Self> {
        Plugin::load_with(bundle, offer)
    }

    fn tail(&mut self, audio: &mut Processor) -> u32 {
        audio.tail()
    }

    forward! {
        activate(setup: Setup) -> Result<Processor>;
        deactivate(audio: Processor);
        idle();
        take_requests() -> Vec<Request>;
        input_ports() -> Result<Vec<u32>>;
        latency() -> Result<u32>;
        parameters() -> Result<Vec<Parameter>>;
        value(id: ParamId) -> Result<f64>;
        format(id: ParamId, value: f64) -> Result<String>;
        parse(id: ParamId, typed: &str) -> Result<f64>;
        save() -> Result<State>;
        restore(state: &State) -> Result<()>;
        restore_bytes(bytes: &[u8]) -> Result<()>;
        open_editor(parent: u32) -> Result<()>;
        close_editor() -> Result<()>;
        editor_size() -> Result<(u32, u32)>;
        resize_editor(size: (u32, u32)) -> Result<()>;
    }
}
