//! The audio thread's half of an instance.

use std::sync::Arc;
use std::{mem, ptr};

use anyhow::Result;
use clap_host::{Audio, Buses, Event, Offer, ProcessStatus, RawBus, RawBuses, Setup, Transport};
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::*;
use vst3::Steinberg::Vst::{
    AudioBusBuffers, AudioBusBuffers__type0, IAudioProcessor, IAudioProcessorTrait, IMidiMapping,
    ProcessContext, ProcessData,
};
use vst3::{ComPtr, ComWrapper};

use crate::check;
use crate::events::{self, Notes};
use crate::site::Site;

/// Processes blocks on any one thread. Drop it before its plugin.
pub struct Processor {
    pub(crate) link: Link,
    pub(crate) buses: Buses,
}

pub(crate) struct Link {
    pub processor: ComPtr<IAudioProcessor>,
    pub mapping: ComPtr<IMidiMapping>,
    pub site: Arc<Site>,
    pub setup: Setup,
    pub sent: Vec<(usize, Event)>,
}

impl Processor {
    /// In samples, asked on whichever thread has the processor.
    pub fn tail(&self) -> u32 {
        unsafe { self.link.processor.getTailSamples() }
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
        anyhow::ensure!(frames <= self.link.setup.block, "{frames} frames do not fit into a block");
        let mut context = transport.map(|it| to_context(it, self.link.setup.sample_rate));
        self.buses.lend(|inputs, outputs| {
            let raw = |it: RawBuses| (it.count as i32, it.buses.map(to_bus));
            let ((input_count, mut inputs), (output_count, mut outputs)) =
                (raw(inputs), raw(outputs));
            let data = ProcessData {
                numSamples: frames as i32,
                numInputs: input_count,
                numOutputs: output_count,
                inputs: inputs.as_mut_ptr(),
                outputs: outputs.as_mut_ptr(),
                processContext: context.as_mut().map_or(ptr::null_mut(), ptr::from_mut),
                ..unsafe { mem::zeroed() }
            };
            self.link.process(data, events.iter().copied())
        })?;
        Ok(ProcessStatus::Continue)
    }

    fn sent(&self) -> impl Iterator<Item = (usize, Event)> {
        self.link.sent.iter().copied()
    }

    fn flush(&mut self, events: &[Event]) -> Result<()> {
        self.link.flush(events)
    }

    fn sleep_and_wake(&mut self) -> Result<()> {
        check("setProcessing", unsafe { self.link.processor.setProcessing(0) })?;
        check("setProcessing", unsafe { self.link.processor.setProcessing(1) })
    }
}

impl Link {
    pub fn flush(&mut self, events: &[Event]) -> Result<()> {
        self.process(unsafe { mem::zeroed() }, events.iter().map(|&event| (0, event)))
    }

    fn process(
        &mut self,
        mut data: ProcessData,
        events: impl Iterator<Item = (usize, Event)>,
    ) -> Result<()> {
        let echoes = mem::take(&mut *self.site.echoes.lock().unwrap());
        let events = Vec::from_iter(echoes.into_iter().map(|event| (0, event)).chain(events));
        let (notes, changes) = events::split(events.iter().copied(), &self.mapping);
        let sent = ComWrapper::new(Notes::default());
        if self.site.offer != Offer::Nothing || !events.is_empty() {
            data.inputEvents = notes.as_com_ref().unwrap().as_ptr();
            data.inputParameterChanges = changes.as_com_ref().unwrap().as_ptr();
        }
        if self.site.offer != Offer::Nothing {
            data.outputEvents = sent.as_com_ref().unwrap().as_ptr();
        }
        let result =
            self.site.display.follow(&events, || unsafe { self.processor.process(&mut data) });
        self.sent = sent.read();
        check("process", result)
    }
}

fn to_bus(bus: RawBus) -> AudioBusBuffers {
    let channels = AudioBusBuffers__type0 { channelBuffers32: bus.channels };
    AudioBusBuffers { numChannels: bus.count as i32, silenceFlags: 0, __field0: channels }
}

fn to_context(transport: Transport, sample_rate: f64) -> ProcessContext {
    let flags = [
        (kTimeSigValid, true),
        (kPlaying, transport.is_playing),
        (kTempoValid, transport.tempo.is_some()),
        (kProjectTimeMusicValid | kBarPositionValid, transport.beats.is_some()),
        (kCycleActive | kCycleValid, transport.loop_range.is_some()),
    ];
    let (cycle_start, cycle_end) = transport.loop_range.unwrap_or_default();
    let bar = transport.bar();
    ProcessContext {
        state: flags.iter().filter(|(_, is_set)| *is_set).map(|(flag, _)| *flag as u32).sum(),
        sampleRate: sample_rate,
        projectTimeMusic: transport.beats.unwrap_or(0.0),
        barPositionMusic: bar.start,
        cycleStartMusic: cycle_start,
        cycleEndMusic: cycle_end,
        tempo: transport.tempo.unwrap_or(0.0),
        timeSigNumerator: bar.meter.0.into(),
        timeSigDenominator: bar.meter.1.into(),
        ..unsafe { mem::zeroed() }
    }
}
