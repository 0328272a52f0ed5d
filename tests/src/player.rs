//! Renders takes that are longer than a block.

use std::path::Path;

use anyhow::Result;

use crate::{Audio, Event, Instance, Plugin, Port, ProcessStatus, Setup, State, Transport};

/// A running instance. Each take goes on where the last one ended.
pub struct Player<I: Instance = Plugin> {
    // Before the plugin, so that it is dropped first.
    pub processor: I::Audio,
    pub plugin: I,
    /// Moves on with each take.
    pub transport: Option<Transport>,
    /// The sizes of successive blocks, repeated; at first the setup's one.
    pub blocks: Vec<usize>,
    sample_rate: f64,
}

/// What a plugin put out during a take.
#[derive(Clone, Debug, PartialEq)]
pub struct Recording {
    pub channels: Vec<Vec<f32>>,
    /// Each at its frame in the take.
    pub events: Vec<(usize, Event)>,
    /// After the last block.
    pub status: ProcessStatus,
}

impl Player {
    /// Loads the bundle, restores `state` and starts processing, with no transport.
    pub fn new(bundle: &Path, state: &State, setup: Setup) -> Result<Self> {
        let mut plugin = Plugin::load(bundle)?;
        plugin.restore(state)?;
        Self::start(plugin, setup)
    }
}

impl<I: Instance> Player<I> {
    /// Starts anew, as a host does when its audio settings change.
    pub fn reactivate(mut self, setup: Setup) -> Result<Self> {
        self.plugin.deactivate(self.processor);
        Self::start(self.plugin, setup)
    }

    pub fn start(mut plugin: I, setup: Setup) -> Result<Self> {
        Ok(Self {
            processor: plugin.activate(setup)?,
            plugin,
            transport: None,
            blocks: vec![setup.block],
            sample_rate: setup.sample_rate,
        })
    }

    /// Plays `events`, each at its frame in the take. `input` gives the sample for a port, a
    /// channel and a frame.
    pub fn play(
        &mut self,
        frames: usize,
        events: &[(usize, Event)],
        input: impl Fn(Port, usize, usize) -> f32,
    ) -> Result<Recording> {
        let mut events = events.to_vec();
        events.sort_by_key(|&(frame, _)| frame);
        let mut events = events.as_slice();
        let mut recording = Recording {
            channels: vec![Vec::new(); self.processor.buses().output().len()],
            events: Vec::new(),
            status: ProcessStatus::Continue,
        };
        let mut start = 0;
        for &block in self.blocks.iter().cycle() {
            let end = frames.min(start + block);
            for port in [Port::Main, Port::Sidechain] {
                for (channel, samples) in self.processor.buses().input(port).iter_mut().enumerate()
                {
                    for (sample, frame) in samples.iter_mut().zip(start..end) {
                        *sample = input(port, channel, frame);
                    }
                }
            }
            let (due, later) = events.split_at(events.partition_point(|&(frame, _)| frame < end));
            let due = Vec::from_iter(due.iter().map(|&(frame, event)| (frame - start, event)));
            let transport = self.transport_at(start);
            recording.status = self.processor.render(end - start, &due, transport)?;
            for (recorded, output) in
                recording.channels.iter_mut().zip(self.processor.buses().output())
            {
                recorded.extend_from_slice(&output[..end - start]);
            }
            recording.events.extend(self.processor.sent().map(|(at, event)| (start + at, event)));
            self.plugin.idle();
            (start, events) = (end, later);
            if end == frames {
                break;
            }
        }
        self.transport = self.transport_at(frames);
        Ok(recording)
    }

    fn transport_at(&self, frame: usize) -> Option<Transport> {
        self.transport.map(|transport| transport.after_frames(frame, self.sample_rate))
    }
}
