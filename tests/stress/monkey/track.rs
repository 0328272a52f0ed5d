//! The monkey's calls on the main thread, to one instance.

use std::mem;
use std::sync::Arc;

use clap_host::{Audio, Built, Event, Note, Offer, Parameter, Port};
use clap_host::{Setup, State};
use fastrand::Rng;

use super::audio::{Engine, Running, sound_of};
use super::format::Format;
use super::pick;
use crate::arbitrary::{number, state};

/// A track of either format.
pub trait AnyTrack {
    /// One call, or a few. `window` is for the editor, if it may open.
    fn step(&mut self, random: &mut Rng, window: Option<u32>);
    /// The sound, the saved state and the shown values, once the host has caught up.
    fn check_that_all_agree(&mut self, random: &mut Rng);
    fn check_that_it_plays(&mut self);
}

enum Stage<A> {
    Inactive,
    /// The main thread stands in for the audio thread, or nobody processes at all.
    Active(Engine<A>),
    Running(Running<A>),
}

pub struct Track<I: Format> {
    plugin: I,
    built: Built,
    params: Arc<[Parameter]>,
    stage: Stage<I::Audio>,
    is_editor_open: bool,
}

impl<I: Format> Track<I> {
    pub fn new(built: Built, offer: Offer) -> Self {
        let mut plugin: I = built.load_in(offer);
        let params = plugin.parameters().unwrap().into();
        Self { plugin, built, params, stage: Stage::Inactive, is_editor_open: false }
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

    /// The audio half, activated if need be, and on this thread.
    fn take_engine(&mut self, random: &mut Rng) -> Engine<I::Audio> {
        match mem::replace(&mut self.stage, Stage::Inactive) {
            Stage::Inactive => self.activate(random),
            Stage::Active(engine) => engine,
            Stage::Running(running) => running.stop(),
        }
    }

    fn step_audio(&mut self, random: &mut Rng) {
        let mut engine = self.take_engine(random);
        engine.step(random);
        random.bool().then(|| self.plugin.idle());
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
}

impl<I: Format> AnyTrack for Track<I> {
    fn step(&mut self, random: &mut Rng, window: Option<u32>) {
        let Parameter { id, max, .. } = self.params[random.usize(..self.params.len())];
        match (random.u8(..22), window) {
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
            (7..11, _) => {
                (0..random.u8(1..4)).for_each(|_| self.plugin.idle());
                random.bool().then(|| self.plugin.save().unwrap());
            }
            (11..14, Some(window)) => self.step_editor(random, window),
            _ => self.step_audio(random),
        }
    }

    fn check_that_all_agree(&mut self, random: &mut Rng) {
        let mut engine = self.take_engine(random);
        // This block brings what the host's knobs and earlier flushes have left waiting.
        engine.audio.render(1, &[], None).unwrap();
        engine.audio = self.plugin.start_afresh(engine.audio, engine.setup);

        // The sound first, since a save must not be what puts it right.
        let heard = sound_of(&mut engine.audio, engine.setup);
        let saved = self.plugin.save().unwrap();
        let mut twin = self.built.start_in::<I>(Offer::Everything, &saved, engine.setup);
        for Parameter { id, name, .. } in self.params.iter() {
            let [shown, stored] = [&mut self.plugin, &mut twin.plugin].map(|plugin| {
                let value = plugin.value(*id).unwrap();
                (value, plugin.format(*id, value).unwrap())
            });
            // A switch or a choice has a whole range of values for each text.
            let agree = (shown.0 - stored.0).abs() < 1e-5 || shown.1 == stored.1;
            assert!(agree, "{name} is shown as {shown:?}, and saved as {stored:?}");
        }
        let stored = sound_of(&mut twin.processor, engine.setup);
        let difference =
            heard.iter().zip(&stored).enumerate().find(|(_, (one, other))| one != other);
        let (built, format, params) = (self.built, I::EXTENSION, &saved.0["params"]);
        assert_eq!(difference, None, "the {format} {built:?} does not sound as saved: {params}");
        self.stage = Stage::Active(engine);
    }

    fn check_that_it_plays(&mut self) {
        self.deactivate();
        self.plugin.idle();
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
