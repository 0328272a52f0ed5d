//! What a host does with a plugin, whatever its format.

use std::path::Path;

use anyhow::Result;

use crate::{Buses, Event, ParamId, Parameter, ProcessStatus, Setup, State, Transport};

/// How much of what is optional a host offers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Offer {
    #[default]
    Everything,
    /// Parameters, latency and the editor's window, but no way to mark the project as changed.
    Basics,
    /// Nothing at all, and streams that cannot seek and move a few bytes at a time.
    Nothing,
}

impl Offer {
    pub const ALL: [Self; 3] = [Self::Everything, Self::Basics, Self::Nothing];

    /// The most bytes that a stream moves in one call.
    pub fn stream_step(self) -> usize {
        if self == Self::Nothing { 7 } else { usize::MAX }
    }
}

/// Something that a plugin has asked of its host outside a block's events.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Request {
    /// The project has changed.
    Dirty,
    /// To be deactivated and activated again. In VST3 that is how a new latency is announced.
    Restart,
    /// CLAP's notice, during activation, of a new latency.
    Latency,
    /// CLAP's notice of a new tail.
    Tail,
    /// CLAP's call for a block or a flush, in which to send the editor's changes.
    Flush,
    /// A part of a VST3 editor's gesture.
    Edit(Event),
}

/// The main thread's half of an instance. Dropping it destroys the instance, open editor and all.
pub trait Instance: Sized {
    type Audio: Audio;

    /// The extension of the format's bundles.
    const EXTENSION: &str;

    fn load_with(bundle: &Path, offer: Offer) -> Result<Self>;
    fn activate(&mut self, setup: Setup) -> Result<Self::Audio>;
    fn deactivate(&mut self, audio: Self::Audio);
    /// Lets the plugin do the main-thread work that it has asked for.
    fn idle(&mut self);
    fn take_requests(&mut self) -> Vec<Request>;

    /// The number of channels of each input.
    fn input_ports(&mut self) -> Result<Vec<u32>>;
    /// In samples.
    fn latency(&mut self) -> Result<u32>;
    /// In samples; `u32::MAX` is endless.
    fn tail(&mut self, audio: &mut Self::Audio) -> u32;

    fn parameters(&mut self) -> Result<Vec<Parameter>>;
    fn value(&mut self, id: ParamId) -> Result<f64>;
    fn format(&mut self, id: ParamId, value: f64) -> Result<String>;
    fn parse(&mut self, id: ParamId, typed: &str) -> Result<f64>;

    fn save(&mut self) -> Result<State>;
    fn restore(&mut self, state: &State) -> Result<()>;
    fn restore_bytes(&mut self, bytes: &[u8]) -> Result<()>;

    /// `parent` is an X11 window or an `HWND`.
    fn open_editor(&mut self, parent: u32) -> Result<()>;
    fn close_editor(&mut self) -> Result<()>;
    /// Width and height in pixels.
    fn editor_size(&mut self) -> Result<(u32, u32)>;
    fn resize_editor(&mut self, size: (u32, u32)) -> Result<()>;
}

/// The audio thread's half of an instance. Drop it before the other.
pub trait Audio: Send {
    fn buses(&mut self) -> &mut Buses;

    /// One block. `events` are in order of their frame in it.
    fn render(
        &mut self,
        frames: usize,
        events: &[(usize, Event)],
        transport: Option<Transport>,
    ) -> Result<ProcessStatus>;

    /// What the plugin sent during the last block.
    fn sent(&self) -> impl Iterator<Item = (usize, Event)>;

    /// Passes events without audio.
    fn flush(&mut self, events: &[Event]) -> Result<()>;

    /// Stops processing and starts again, as around a pause in which the plugin sleeps.
    fn sleep_and_wake(&mut self) -> Result<()>;
}
