//! The audio thread's half of an instance.

use anyhow::{Result, anyhow, ensure};
use clack_extensions::tail::PluginTail;
use clack_host::prelude::*;
use clack_host::process::StartedPluginAudioProcessor;

use crate::callbacks::{Host, as_audio_thread};
use crate::{Event, Events, Plugin, Transport};

/// Room for the events that a plugin sends in one block.
const SENT_CAPACITY: usize = 8192;

/// How the host runs a plugin.
#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub sample_rate: f64,
    /// The most frames in a block.
    pub block: usize,
    pub channels: u32,
    /// Whether the main input and the output are the same buffers.
    pub in_place: bool,
}

impl Default for Setup {
    fn default() -> Self {
        Self { sample_rate: 48_000.0, block: 256, channels: 2, in_place: false }
    }
}

/// An audio input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    Main,
    Sidechain,
}

type Channels = Vec<Vec<f32>>;

/// Processes blocks on any one thread, without allocating. Drop it before its [`Plugin`].
pub struct Processor {
    processor: StartedPluginAudioProcessor<Host>,
    tail: PluginTail,
    setup: Setup,
    inputs: Vec<Channels>,
    output: Channels,
    input_ports: AudioPorts,
    output_ports: AudioPorts,
    sent: Events,
}

impl Plugin {
    pub fn activate(&mut self, setup: Setup) -> Result<Processor> {
        self.select_layout(setup.channels)?;
        let silence = |channels: u32| vec![vec![0.0; setup.block]; channels as usize];
        let inputs: Vec<Channels> = self.input_ports()?.into_iter().map(silence).collect();
        let configuration = PluginAudioConfiguration {
            sample_rate: setup.sample_rate,
            min_frames_count: 1,
            max_frames_count: setup.block as u32,
        };
        let stopped = self.instance.activate(|_, _| (), configuration)?;
        Ok(Processor {
            processor: as_audio_thread(|| stopped.start_processing())
                .map_err(|error| anyhow!("{error}"))?,
            tail: self.extension()?,
            setup: Setup { in_place: setup.in_place && !inputs.is_empty(), ..setup },
            input_ports: AudioPorts::with_capacity(inputs.iter().flatten().count(), inputs.len()),
            output_ports: AudioPorts::with_capacity(setup.channels as usize, 1),
            inputs,
            output: silence(setup.channels),
            sent: Events(EventBuffer::with_capacity(SENT_CAPACITY)),
        })
    }

    pub fn deactivate(&mut self, processor: Processor) {
        self.instance.deactivate(as_audio_thread(|| processor.processor.stop_processing()));
    }
}

impl Processor {
    /// A port's channels, to fill before a block. None if the plugin lacks the port.
    pub fn input(&mut self, port: Port) -> &mut [Vec<f32>] {
        if self.setup.in_place && port == Port::Main {
            return &mut self.output;
        }
        self.inputs.get_mut(port as usize).map_or(&mut [], Vec::as_mut_slice)
    }

    pub fn output(&self) -> &[Vec<f32>] {
        &self.output
    }

    /// What the plugin sent during the last block.
    pub fn sent(&self) -> impl Iterator<Item = (usize, Event)> {
        self.sent.read()
    }

    /// In samples; `u32::MAX` is endless.
    pub fn tail(&mut self) -> u32 {
        as_audio_thread(|| self.tail.get(&self.processor.plugin_handle()).to_raw())
    }

    pub fn reset(&mut self) {
        as_audio_thread(|| self.processor.reset());
    }

    pub fn process(
        &mut self,
        frames: usize,
        events: &Events,
        transport: Option<Transport>,
    ) -> Result<ProcessStatus> {
        ensure!(frames <= self.setup.block, "{frames} frames do not fit into a block");
        let mut output = self.output_ports.with_output_buffers([AudioPortBuffer {
            latency: 0,
            channels: AudioPortBufferType::f32_output_only(
                self.output.iter_mut().map(|channel| &mut channel[..frames]),
            ),
        }]);
        let mut input = self.input_ports.with_input_buffers(self.inputs.iter_mut().map(|port| {
            let channels = port.iter_mut().map(|channel| &mut channel[..frames]);
            let channels = channels.map(InputChannel::variable);
            AudioPortBuffer { latency: 0, channels: AudioPortBufferType::f32_input_only(channels) }
        }));
        let mut aliased = [output.as_raw_buffers()[0]; 2];
        if self.setup.in_place {
            let separate = input.as_raw_buffers();
            aliased[1..separate.len()].copy_from_slice(&separate[1..]);
            // SAFETY: these are the buffers borrowed above, and CLAP lets a port pair share them.
            input = unsafe {
                InputAudioBuffers::from_raw_buffers(&aliased[..separate.len()], frames as u32)
            };
        }
        self.sent.0.clear();
        let (events, mut sent) = (events.0.as_input(), self.sent.0.as_output());
        let transport = transport.map(|transport| transport.to_clap(0));
        Ok(as_audio_thread(|| {
            self.processor.process(
                &input,
                &mut output,
                &events,
                &mut sent,
                None,
                transport.as_ref(),
            )
        })?)
    }
}
