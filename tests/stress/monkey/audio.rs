//! The monkey's calls on the audio thread.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use clap_host::{Audio, Event, Note, ParamId, Parameter, Port, Setup, Transport, Wire};
use fastrand::Rng;

use super::pick;
use crate::arbitrary::{event, transport};

/// An active instance's audio half, with what a random block needs.
pub struct Engine<A> {
    pub audio: A,
    pub setup: Setup,
    pub params: Arc<[Parameter]>,
}

/// An engine that is running blocks on a thread of its own.
pub struct Running<A> {
    keep_running: Sender<()>,
    thread: JoinHandle<Engine<A>>,
}

impl<A: Audio + 'static> Engine<A> {
    pub fn step(&mut self, random: &mut Rng) {
        match random.u8(..10) {
            0 => self.audio.sleep_and_wake().unwrap(),
            1 => self.audio.flush(&[(); 4].map(|()| event(random, &self.params))).unwrap(),
            2 => self.rewire(random),
            _ => self.block(random),
        }
    }

    pub fn run(mut self, mut random: Rng) -> Running<A> {
        let (keep_running, stopped) = channel();
        let thread = thread::spawn(move || {
            loop {
                self.step(&mut random);
                if stopped.recv_timeout(Duration::from_millis(1)) != Err(RecvTimeoutError::Timeout)
                {
                    return self;
                }
            }
        });
        Running { keep_running, thread }
    }

    fn rewire(&mut self, random: &mut Rng) {
        let mut wire = |usual: Wire| match random.u8(..3) {
            0 => pick(random, Wire::ABSENT),
            1 => usual,
            _ => Wire::Connected,
        };
        let buses = self.audio.buses();
        buses.input_wires = [wire(Wire::InPlace), wire(Wire::Crossed)];
        buses.output_wire = wire(Wire::Narrow);
    }

    fn block(&mut self, random: &mut Rng) {
        let frames = random.usize(..=self.setup.block) >> random.u8(..6);
        let mut times = Vec::from_iter((0..random.u8(..8)).map(|_| random.usize(..frames.max(1))));
        times.sort();
        // One parameter that is always heard moves often, so that a lagging display has old values.
        let mut event = || match random.u8(..4) {
            0 => Event::Value(ParamId::of("gain"), random.f64()),
            _ => event(random, &self.params),
        };
        let events = Vec::from_iter(times.into_iter().map(|at| (at, event())));
        for port in [Port::Main, Port::Sidechain] {
            for channel in self.audio.buses().input(port) {
                channel[..frames].fill_with(|| random.f32() - 0.5);
            }
        }
        self.audio.render(frames, &events, random.bool().then(|| transport(random))).unwrap();

        assert!(self.audio.buses().output().iter().flatten().all(|sample| sample.is_finite()));
        let times = Vec::from_iter(self.audio.sent().map(|(frame, _)| frame));
        assert!(times.is_sorted() && times.iter().all(|&at| at < frames.max(1)), "{times:?}");
    }
}

impl<A> Running<A> {
    pub fn stop(self) -> Engine<A> {
        drop(self.keep_running);
        self.thread.join().unwrap()
    }
}

/// A note on a noisy input, through ordinary wires and with a silent sidechain.
pub fn sound_of(audio: &mut impl Audio, setup: Setup) -> Vec<f32> {
    let buses = audio.buses();
    (buses.input_wires, buses.output_wire) = ([Wire::Connected; 2], Wire::Connected);
    buses.input(Port::Sidechain).iter_mut().for_each(|channel| channel.fill(0.0));
    // Without a tempo, a plugin would go on at the last one that it had.
    let stopped = Transport { is_playing: false, ..Transport::playing(120.0, 0.0) };
    let (mut noise, mut sound) = (Rng::with_seed(0), Vec::new());
    while sound.len() < 1024 {
        for channel in audio.buses().input(Port::Main) {
            channel.fill_with(|| noise.f32() - 0.5);
        }
        let note = sound.is_empty().then_some((0, Event::NoteOn(Note::key(69), 0.5)));
        audio.render(setup.block, note.as_slice(), Some(stopped)).unwrap();
        sound.extend(&audio.buses().output()[0][..setup.block]);
    }
    sound
}
