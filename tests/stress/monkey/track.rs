//! The monkey's calls on the main thread, to one instance.

use std::mem;
use std::sync::Arc;

use clap_host::{Audio, Built, Event, Instance, Note, Offer, ParamId, Parameter, Port};
use clap_host::{Request, Setup, State};
use fastrand::Rng;

use super::audio::{Engine, Running};
use super::pick;
use crate::arbitrary::{number, state};

/// A track of either format.
pub trait AnyTrack {
    /// One call, or a few. `window` is for the editor, if it may open.
    fn step(&mut self, random: &mut Rng, window: Option<u32>);
    fn check_that_it_plays(&mut self);
}

/// The calls that only one format has.
pub trait Format: Instance<Audio: 'static> {
    fn own_step(&mut self, random: &mut Rng, id: ParamId, is_active: bool);
}

enum Stage<A> {
    Inactive,
    /// The main thread stands in for the audio thread, or nobody processes at all.
    Active(Engine<A>),
    Running(Running<A>),
}

pub struct Track<I: Format> {
    plugin: I,
    offer: Offer,
    params: Arc<[Parameter]>,
    stage: Stage<I::Audio>,
    is_editor_open: bool,
}

impl<I: Format> Track<I> {
    pub fn new(built: Built, offer: Offer) -> Self {
        let mut plugin: I = built.load_in(offer);
        let params = plugin.parameters().unwrap().into();
        Self { plugin, offer, params, stage: Stage::Inactive, is_editor_open: false }
    }

    fn activate(&mut self, random: &mut Rng) -> Engine<I::Audio> {
        let setup = Setup {
            sample_rate: pick(random, [8e3, 22_050.5, 44.1e3, 48e3, 192e3]),
            block: pick(random, [1, 33, 256, 1024]),
            channels: random.u32(1..=2),
            sidechain: Some(random.u32(1..=2)),
            in_place: random.bool(),
        };
        Engine { audio: self.plugin.activate(setup).unwrap(), setup, params: self.params.clone() }
    }

    fn deactivate(&mut self) {
        match mem::replace(&mut self.stage, Stage::Inactive) {
            Stage::Inactive => {}
            Stage::Active(engine) => self.plugin.deactivate(engine.audio),
            Stage::Running(running) => self.plugin.deactivate(running.stop().audio),
        }
    }

    fn step_audio(&mut self, random: &mut Rng) {
        let mut engine = match mem::replace(&mut self.stage, Stage::Inactive) {
            Stage::Inactive => self.activate(random),
            Stage::Active(engine) => engine,
            Stage::Running(running) => running.stop(),
        };
        engine.step(random);
        self.plugin.tail(&mut engine.audio);
        self.plugin.latency().unwrap();
        self.stage = match random.u8(..3) {
            0 => Stage::Running(engine.run(random.fork())),
            _ => Stage::Active(engine),
        };
    }

    fn step_editor(&mut self, random: &mut Rng, window: u32) {
        if !self.is_editor_open {
            self.plugin.open_editor(window).unwrap();
            self.is_editor_open = true;
        } else if random.bool() {
            // A plugin may refuse a size.
            let _ = self.plugin.resize_editor((random.u32(1..1500), random.u32(1..1000)));
        } else {
            self.plugin.close_editor().unwrap();
            self.is_editor_open = false;
        }
    }

    fn idle(&mut self) {
        self.plugin.idle();
        for request in self.plugin.take_requests() {
            match request {
                // Without a run loop, VST3 on Linux has no way to the main thread.
                Request::OnWrongThread("restartComponent") if self.offer == Offer::Basics => {}
                Request::OnWrongThread(call) => panic!("{call} came on the wrong thread"),
                _ => {}
            }
        }
    }
}

impl<I: Format> AnyTrack for Track<I> {
    fn step(&mut self, random: &mut Rng, window: Option<u32>) {
        let Parameter { id, max, .. } = self.params[random.usize(..self.params.len())];
        match (random.u8(..20), window) {
            (0, _) => self.deactivate(),
            (1, _) => self.plugin.restore(&state(random)).unwrap(),
            (2, _) => {
                let saved = self.plugin.save().unwrap();
                self.plugin.restore(&saved).unwrap();
            }
            (3, _) => {
                let damaged = Vec::from_iter((0..random.u8(..)).map(|_| random.u8(..)));
                self.plugin.restore_bytes(&damaged).unwrap_err();
            }
            (4, _) => {
                self.plugin.value(id).unwrap();
                let shown = self.plugin.format(id, number(random, max)).unwrap();
                let _ = self.plugin.parse(id, &shown);
            }
            (5 | 6, _) => self.plugin.own_step(random, id, !matches!(self.stage, Stage::Inactive)),
            (7 | 8, _) => self.idle(),
            (9..12, Some(window)) => self.step_editor(random, window),
            _ => self.step_audio(random),
        }
    }

    fn check_that_it_plays(&mut self) {
        self.deactivate();
        self.idle();
        self.plugin.restore(&State::default()).unwrap();
        let mut audio = self.plugin.activate(Setup::default()).unwrap();
        audio.buses().input(Port::Main).iter_mut().for_each(|channel| channel.fill(1.0));
        audio.render(256, &[(128, Event::NoteOn(Note::key(69), 1.0))], None).unwrap();
        assert!(audio.buses().output()[0].iter().any(|sample| sample.abs() > 1e-4));
        self.plugin.deactivate(audio);
    }
}

impl<I: Format> Drop for Track<I> {
    fn drop(&mut self) {
        self.deactivate();
    }
}

impl Format for clap_host::Plugin {
    fn own_step(&mut self, random: &mut Rng, id: ParamId, is_active: bool) {
        self.remote_controls().unwrap();
        if !is_active {
            self.flush_inactive(&[Event::Value(id, number(random, 1.0))]).unwrap();
        }
    }
}

impl Format for vst3_host::Plugin {
    fn own_step(&mut self, random: &mut Rng, id: ParamId, is_active: bool) {
        // The instrument has no sidechain, and a value may be no number: both are refused.
        let _ = match random.u8(..5) {
            0 => self.editor_size().map(drop),
            1 if !is_active => self.enable_sidechain(random.bool()),
            2 if !is_active => self.arrange(&[random.u32(..7), random.u32(..3)], random.u32(..7)),
            3 if !is_active => self.flush_inactive(&[Event::Value(id, number(random, 1.0))]),
            _ => self.turn(id, number(random, 1.0)),
        };
    }
}
