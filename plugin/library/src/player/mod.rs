//! Plays a sequence on the engine, as a host would.

mod recording;

use std::iter::{Peekable, empty};

use anyhow::{Context, Result};
use stickpoint_engine::{Block, Engine, Event, Status, Transport};
use stickpoint_sound::{FALLBACK_TEMPO, Lane, MORPH_SOURCES, Param, Product, SlotId};

use self::recording::Recording;
use crate::bar_counter::BarCounter;
use crate::{Message, Preset, Sequence};

/// The most events given to the engine at once. More on one sample come in blocks of no length.
const MAX_EVENTS: usize = 4096;

pub struct Player<'a> {
    engine: Engine,
    sample_rate: f64,
    messages: Peekable<Box<dyn Iterator<Item = (f64, Message)> + 'a>>,
    /// Those that are due at the start of the next block.
    events: Vec<Event>,
    frame: u64,
    tempo: f64,
    /// The seconds and the beats at which the tempo was set.
    tempo_since: (f64, f64),
    bars: BarCounter,
    status: Status,
    /// The same sound, without any MIDI out.
    mute: Preset,
    midi: Option<Recording>,
}

impl<'a> Player<'a> {
    /// The most frames rendered at once.
    pub const BLOCK: usize = 512;

    /// It sends no MIDI, since an engine that sends controllers never falls idle.
    pub fn new(
        product: Product,
        preset: &Preset,
        sequence: Sequence<'a>,
        sample_rate: u32,
    ) -> Self {
        let sample_rate = f64::from(sample_rate);
        let mut engine = Engine::new(product, sample_rate, Default::default());
        let mut mute = preset.clone();
        senders().for_each(|param| set_in_all_slots(&mut mute, param, 0.0));
        load(&mut engine, &mute);
        engine.reset();
        Self {
            engine,
            sample_rate,
            messages: sequence.messages.peekable(),
            events: Vec::new(),
            frame: 0,
            tempo: FALLBACK_TEMPO,
            tempo_since: (0.0, 0.0),
            bars: BarCounter::default(),
            status: Status::Active,
            mute,
            midi: None,
        }
    }

    /// Keeps the notes and controllers that the sound sends. One that would send nothing sends notes.
    pub fn recording_midi(
        product: Product,
        preset: &Preset,
        sequence: Sequence<'a>,
        sample_rate: u32,
    ) -> Self {
        let mut sender = preset.clone();
        if !sends_midi(preset, product) {
            set_in_all_slots(&mut sender, Param::NoteOut, 1.0);
            // A pump's beats would bury the builds among them.
            let around = preset.main_slot();
            if preset.builds_in_cues(product) && !preset.is_cued(product, around) {
                sender.document[around].own.set(Param::NoteOut, Some(0.0));
            }
        }
        let mut player = Self::new(product, preset, sequence, sample_rate);
        load(&mut player.engine, &sender);
        Self { midi: Some(Recording::new()), ..player }
    }

    /// Ends the notes, puts the controllers to rest, and returns all as a standard MIDI file.
    pub fn into_midi_file(mut self) -> Result<Vec<u8>> {
        let seconds = self.frame.saturating_sub(self.latency()) as f64 / self.sample_rate;
        load(&mut self.engine, &self.mute);
        self.engine.reset();
        self.render(&mut [&mut [0.0]], &[]);
        let midi = self.midi.filter(Recording::has_messages);
        midi.context("nothing triggered the sound, so there are no notes")?.file(seconds)
    }

    /// How many frames have been rendered.
    pub fn frame(&self) -> u64 {
        self.frame
    }

    /// The song's beat that the output has reached.
    pub fn beat(&self) -> f64 {
        self.beats_at(self.frame.saturating_sub(self.latency()) as f64 / self.sample_rate)
    }

    /// The frames by which the output is late.
    pub fn latency(&self) -> u64 {
        self.engine.latency().into()
    }

    pub fn frame_at(&self, seconds: f64) -> u64 {
        (seconds * self.sample_rate).round() as u64
    }

    pub fn is_over(&mut self) -> bool {
        self.messages.peek().is_none() && self.status == Status::Idle
    }

    /// Ends the sequence here.
    pub fn let_go(&mut self) {
        self.messages =
            Sequence::new(empty(), self.frame as f64 / self.sample_rate).messages.peekable();
    }

    /// Takes the messages that are due, and returns the next block's length. It ends before the next
    /// message, so that a change of tempo also falls on its own sample.
    pub fn prepare(&mut self, end: u64) -> usize {
        let mut end = end.min(self.frame + Self::BLOCK as u64);
        while let Some(&(seconds, message)) = self.messages.peek() {
            if self.frame_at(seconds) > self.frame || self.events.len() == MAX_EVENTS {
                end = end.min(self.frame_at(seconds));
                break;
            }
            match message {
                Message::Event(event) => self.events.push(event),
                Message::Tempo(tempo) => {
                    (self.tempo_since, self.tempo) = ((seconds, self.beats_at(seconds)), tempo);
                    self.midi.iter_mut().for_each(|midi| midi.set_tempo(seconds, tempo));
                }
                Message::Meter(meter) => {
                    self.bars.change(self.beats_at(seconds), meter.beats());
                    self.midi.iter_mut().for_each(|midi| midi.set_meter(seconds, meter));
                }
            }
            self.messages.next();
        }
        (end - self.frame) as usize
    }

    /// Renders the block that was prepared.
    pub fn render(&mut self, channels: &mut [&mut [f32]], sidechain: &[&[f32]]) {
        let position = self.beats_at(self.frame as f64 / self.sample_rate);
        let (bar_start, bar_number) = self.bars.bar_at(position);
        let transport = Transport {
            is_playing: true,
            tempo: Some(self.tempo),
            position: Some(position),
            beats_per_bar: Some(self.bars.beats_per_bar),
            bar_start: Some(bar_start),
            bar_number: Some(bar_number),
            ..Transport::default()
        };
        let (start, latency) = (self.frame, self.latency());
        self.frame += channels.first().map_or(0, |channel| channel.len() as u64);
        let events = self.events.drain(..).map(|event| (0, event));
        let block = Block { channels, sidechain, transport };
        self.status = self.engine.process(block, events, &mut |sample, output| {
            // As in a DAW, the lookahead's delay is taken back.
            let seconds = (start + sample as u64).saturating_sub(latency) as f64 / self.sample_rate;
            self.midi.iter_mut().for_each(|midi| midi.send(seconds, output));
        });
    }

    fn beats_at(&self, seconds: f64) -> f64 {
        let (since, beats) = self.tempo_since;
        beats + (seconds - since) * self.tempo / 60.0
    }
}

/// The parameters that make the engine send MIDI.
fn senders() -> impl Iterator<Item = Param> {
    Lane::ALL.into_iter().map(|lane| lane.spec().controller).chain([Param::NoteOut])
}

/// The slots that can come to play: by the parameters, in a cue, or by a key.
pub fn playable_slots(preset: &Preset, product: Product) -> impl Iterator<Item = SlotId> {
    let Preset { document, settings, .. } = preset;
    let morphs = MORPH_SOURCES.into_iter().any(|source| settings.is_on(source));
    SlotId::ALL.into_iter().filter(move |&slot| {
        slot == settings.slot(Param::Slot)
            || (morphs && slot == settings.slot(Param::MorphSlot))
            || preset.is_cued(product, slot)
            || (settings.is_on(Param::SlotKeys) && !document[slot].is_empty())
    })
}

/// Whether any slot that can come to play does.
fn sends_midi(preset: &Preset, product: Product) -> bool {
    let Preset { document, settings, .. } = preset;
    let mut played = playable_slots(preset, product);
    played.any(|slot| senders().any(|param| document.value_of(slot, param, settings) != 0.0))
}

fn set_in_all_slots(preset: &mut Preset, param: Param, value: f64) {
    preset.settings.set(param, value);
    SlotId::ALL.into_iter().for_each(|slot| preset.document[slot].own.set(param, None));
}

fn load(engine: &mut Engine, preset: &Preset) {
    engine.set_settings(&preset.settings);
    engine.set_document(&preset.document);
}
