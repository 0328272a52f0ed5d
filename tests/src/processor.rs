//! The audio thread's half of an instance.

use std::ptr;

use anyhow::{Result, ensure};
use clack_extensions::params::PluginParams;
use clack_extensions::tail::PluginTail;
use clack_host::prelude::*;
use clack_host::process::PluginAudioProcessor;
use clap_sys::audio_buffer::clap_audio_buffer;

use crate::callbacks::{Host, Notifier};
use crate::{Audio, Buses, During, Event, Events, Plugin, Port, RawBus, Transport};

/// Room for the events that a plugin sends in one block.
const SENT_CAPACITY: usize = 8192;

/// How the host runs a plugin.
#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub sample_rate: f64,
    /// The most frames in a block.
    pub block: usize,
    pub channels: u32,
    /// The sidechain's channels, if not as many.
    pub sidechain: Option<u32>,
    /// Whether the main input and the output are the same buffers.
    pub in_place: bool,
}

impl Default for Setup {
    fn default() -> Self {
        Self { sample_rate: 48_000.0, block: 256, channels: 2, sidechain: None, in_place: false }
    }
}

/// Processes blocks on any one thread, without allocating. Drop it before its [`Plugin`].
pub struct Processor {
    processor: PluginAudioProcessor<Host>,
    params: PluginParams,
    tail: PluginTail,
    block: usize,
    buses: Buses,
    sent: Events,
}

impl Plugin {
    pub fn activate(&mut self, setup: Setup) -> Result<Processor> {
        let inputs = self.select_layout(setup)?;
        let configuration = PluginAudioConfiguration {
            sample_rate: setup.sample_rate,
            min_frames_count: 1,
            max_frames_count: setup.block as u32,
        };
        let activate = || self.instance.activate(|shared, _| Notifier(shared), configuration);
        let stopped = During::Activation.run(activate)?;
        let mut processor = PluginAudioProcessor::from(stopped);
        During::Audio.run(|| processor.start_processing().map(drop))?;
        Ok(Processor {
            processor,
            params: self.extension()?,
            tail: self.extension()?,
            block: setup.block,
            buses: Buses::new(&inputs, setup),
            sent: Events(EventBuffer::with_capacity(SENT_CAPACITY)),
        })
    }

    pub fn deactivate(&mut self, processor: Processor) {
        self.instance.deactivate(During::Audio.run(|| processor.processor.into_stopped()));
    }
}

impl Processor {
    /// A port's channels, to fill before a block. None if the plugin lacks the port.
    pub fn input(&mut self, port: Port) -> &mut [Vec<f32>] {
        self.buses.input(port)
    }

    pub fn output(&self) -> &[Vec<f32>] {
        self.buses.output()
    }

    /// What the plugin sent during the last block.
    pub fn sent(&self) -> impl Iterator<Item = (usize, Event)> {
        self.sent.read()
    }

    /// In samples; `u32::MAX` is endless.
    pub fn tail(&mut self) -> u32 {
        During::Audio.run(|| self.tail.get(&self.processor.plugin_handle()).to_raw())
    }

    pub fn reset(&mut self) {
        During::Audio.run(|| self.processor.reset());
    }

    /// As `sleep_and_wake`, with a reset in between.
    pub fn reset_asleep(&mut self) -> Result<()> {
        During::Audio.run(|| self.processor.stop_processing().map(drop))?;
        self.reset();
        Ok(During::Audio.run(|| self.processor.start_processing().map(drop))?)
    }

    pub fn process(
        &mut self,
        frames: usize,
        events: &Events,
        transport: Option<Transport>,
    ) -> Result<ProcessStatus> {
        ensure!(frames <= self.block, "{frames} frames do not fit into a block");
        self.sent.0.clear();
        let (events, mut sent) = (events.0.as_input(), self.sent.0.as_output());
        let transport = transport.map(|transport| transport.to_clap(0));
        let processor = self.processor.as_started_mut()?;
        Ok(self.buses.lend(|inputs, outputs| {
            let (input, mut output) = (inputs.buses.map(to_clap), outputs.buses.map(to_clap));
            let (input, output) = (&input[..inputs.count], &mut output[..outputs.count]);
            // SAFETY: each pointer that is not null leads to a whole block, as checked above.
            let (input, mut output) = unsafe {
                (
                    InputAudioBuffers::from_raw_buffers(input, frames as u32),
                    OutputAudioBuffers::from_raw_buffers(output, frames as u32),
                )
            };
            During::Audio.run(|| {
                processor.process(&input, &mut output, &events, &mut sent, None, transport.as_ref())
            })
        })?)
    }
}

impl Audio for Processor {
    fn buses(&mut self) -> &mut Buses {
        &mut self.buses
    }

    fn render(
        &mut self,
        frames: usize,
        events: &[(usize, Event)],
        transport: Option<Transport>,
    ) -> Result<ProcessStatus> {
        self.process(frames, &events.iter().copied().collect(), transport)
    }

    fn sent(&self) -> impl Iterator<Item = (usize, Event)> {
        self.sent.read()
    }

    fn flush(&mut self, events: &[Event]) -> Result<()> {
        let events: Events = events.iter().map(|&event| (0, event)).collect();
        self.sent.0.clear();
        let (mut plugin, mut sent) = (self.processor.plugin_handle(), self.sent.0.as_output());
        During::Audio
            .run(|| self.params.flush_active(&mut plugin, &events.0.as_input(), &mut sent));
        Ok(())
    }

    fn sleep_and_wake(&mut self) -> Result<()> {
        During::Audio.run(|| {
            self.processor.stop_processing()?;
            self.processor.start_processing()?;
            Ok(())
        })
    }
}

fn to_clap(bus: RawBus) -> clap_audio_buffer {
    clap_audio_buffer {
        data32: bus.channels,
        data64: ptr::null_mut(),
        channel_count: bus.count,
        latency: 0,
        constant_mask: 0,
    }
}
