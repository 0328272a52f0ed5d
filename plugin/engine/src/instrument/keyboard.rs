//! Turns keys, pedals and wheels into what voices do.

use fearless_simd::Level;
use stickpoint_sound::{MAX_VOICES, Param, Retrigger, VoiceMode};

use super::channels::{Channel, Channels};
use super::pool::Pool;
use super::voice::{Key, Strike, Voice};
use crate::dsp::glide::Glide;
use crate::dsp::oscillator::Oscillator;
use crate::events::controller;
use crate::patch::Patch;
use crate::{Event, Note, Output};

type Emit<'a> = &'a mut dyn FnMut(Output);

pub struct Keyboard {
    pub pool: Pool,
    channels: Channels,
    /// In the one-note modes, the keys that are still down under the sounding one, oldest first.
    waiting: Vec<Strike>,
    /// Where portamento starts from, in octaves.
    last_pitch: Option<f32>,
}

impl Keyboard {
    pub fn new(level: Level, sample_rate: f64) -> Self {
        Self {
            pool: Pool::new(level, sample_rate),
            channels: Channels::default(),
            waiting: Vec::with_capacity(MAX_VOICES),
            last_pitch: None,
        }
    }

    pub fn reset(&mut self) {
        self.pool.reset();
        self.waiting.clear();
        self.channels.reset();
        self.last_pitch = None;
    }

    pub fn configure(&mut self, patch: &Patch) {
        self.channels.configure(&patch.settings);
        self.pool.limit(patch.settings[Param::Voices] as usize, patch);
        self.pool.sounding.iter_mut().for_each(|voice| voice.configure(patch, &self.channels));
        // Switching MPE off takes a pedal away from the notes on other channels.
        self.release_unsustained(patch);
    }

    pub fn handle(&mut self, event: Event, patch: &Patch, emit: Emit) {
        match event {
            Event::NoteOn { note, velocity } => self.strike(Strike { note, velocity }, patch, emit),
            Event::NoteOff { note } => self.lift(note, patch, emit),
            Event::Choke { note } => self.choke(note, patch, emit),
            Event::PitchBend { channel, amount } => {
                self.channels.get_mut(channel).wheel = amount;
                for notes in self.channels.notes_of(channel) {
                    self.express(notes, patch, |_| {});
                }
            }
            Event::Controller { channel, number, value } => {
                self.control(channel, number, value, patch, emit)
            }
            Event::Tuning { note, semitones } => {
                self.express(note, patch, |voice| voice.expression.tuning = semitones)
            }
            Event::Volume { note, gain } => {
                self.express(note, patch, |voice| voice.expression.volume = gain)
            }
            Event::Pan { note, pan } => {
                self.express(note, patch, |voice| voice.expression.pan = pan)
            }
            Event::Modulation { id, param, offset } => {
                for voice in self.pool.addressed(Note { id: Some(id), ..Note::default() }) {
                    voice.expression.modulate(param, offset);
                    match param {
                        Param::Morph => voice.morph(patch),
                        _ => voice.configure(patch, &self.channels),
                    }
                }
            }
            Event::Other => {}
        }
    }

    fn strike(&mut self, strike: Strike, patch: &Patch, emit: Emit) {
        let settings = &patch.settings;
        let mode: VoiceMode = settings.choice(Param::VoiceMode);
        let glide = portamento(patch);
        let last_pitch = self.last_pitch.replace(strike.octaves());
        self.forget(|waiting| strike.note.strikes(waiting, true), emit);

        let mut reused = self.pool.newest(|voice| {
            mode != VoiceMode::Poly
                || strike.note.strikes(voice.strike.note, voice.key == Key::Down)
        });
        let has_fixed_phase = settings.is_on(Param::FixedPhase);
        if mode == VoiceMode::Poly
            && !has_fixed_phase
            && settings.choice::<Retrigger>(Param::Retrigger) == Retrigger::Restart
        {
            reused.take().inspect(|&index| self.pool.sounding[index].preempt(patch));
        }
        let limit = if mode == VoiceMode::Poly { settings[Param::Voices] as usize } else { 1 };

        let mut glides_from = last_pitch.filter(|_| mode != VoiceMode::Legato);

        if let Some(voice) = reused.and_then(|index| self.pool.renew(index)) {
            let overlaps = voice.key == Key::Down;
            let can_wait = self.waiting.len() < self.waiting.capacity();
            if overlaps && can_wait && !strike.note.strikes(voice.strike.note, true) {
                self.waiting.push(voice.strike);
            } else if voice.strike.note != strike.note {
                emit(Output::VoiceEnded(voice.strike.note));
            }
            let retriggers = !(mode == VoiceMode::Legato && overlaps);
            if !(retriggers && has_fixed_phase) {
                voice.slur(
                    strike,
                    if mode == VoiceMode::Legato && !overlaps { 0.0 } else { glide },
                    patch,
                );
                if retriggers {
                    voice.trigger(patch, true);
                }
                voice.configure(patch, &self.channels);
                // Only after a change of mode are there others; the newest is the last to go.
                return self.pool.limit(limit, patch);
            }
            // A jump in phase would click, so the old sound gives way as fast as a gain may change.
            voice.strike.note = Note::HIDDEN;
            voice.fade_out(patch.steepest_gain().recip());
            glides_from = glides_from.map(|_| voice.tone.pitch.value());
        }
        self.pool.limit(limit - 1, patch);
        let Some(voice) = self.pool.take(emit) else { return };
        if has_fixed_phase {
            voice.oscillator = Oscillator::new(strike.note.key.unwrap_or(0).into());
        }
        voice.tone.pitch = Glide::at(glides_from.unwrap_or(strike.octaves()));
        voice.slur(strike, glide, patch);
        voice.trigger(patch, false);
        voice.configure(patch, &self.channels);
    }

    fn lift(&mut self, note: Note, patch: &Patch, emit: Emit) {
        self.forget(|waiting| note.addresses(waiting), emit);
        let is_poly = patch.settings.choice::<VoiceMode>(Param::VoiceMode) == VoiceMode::Poly;
        for voice in self.pool.addressed(note).filter(|voice| voice.key == Key::Down) {
            match self.waiting.pop_if(|_| !is_poly && voice.is_alive()) {
                Some(strike) => {
                    emit(Output::VoiceEnded(voice.strike.note));
                    self.last_pitch = Some(strike.octaves());
                    voice.slur(strike, portamento(patch), patch);
                    voice.configure(patch, &self.channels);
                }
                None => voice.key = Key::Sustained,
            }
        }
        self.release_unsustained(patch);
    }

    fn choke(&mut self, note: Note, patch: &Patch, emit: Emit) {
        self.forget(|waiting| note.addresses(waiting), emit);
        self.pool.addressed(note).for_each(|voice| voice.preempt(patch));
    }

    fn control(&mut self, channel: u8, number: u8, value: f32, patch: &Patch, emit: Emit) {
        match number {
            controller::SUSTAIN => self.channels.get_mut(channel).is_pedal_down = value >= 0.5,
            controller::RESET => *self.channels.get_mut(channel) = Channel::default(),
            _ => {}
        }
        if self.channels.register(channel, number, (value * 127.0).round() as u8) {
            self.express(Note::default(), patch, |_| {});
        }
        for notes in self.channels.notes_of(channel) {
            match number {
                controller::ALL_SOUND_OFF => self.choke(notes, patch, emit),
                controller::RESET => self.express(notes, patch, |_| {}),
                controller::ALL_NOTES_OFF.. => self.lift(notes, patch, emit),
                _ => {}
            }
        }
        self.release_unsustained(patch);
    }

    fn express(&mut self, note: Note, patch: &Patch, change: impl Fn(&mut Voice)) {
        for voice in self.pool.addressed(note) {
            change(voice);
            voice.express(patch, &self.channels);
        }
    }

    fn release_unsustained(&mut self, patch: &Patch) {
        for voice in &mut self.pool.sounding {
            if voice.key == Key::Sustained && !self.channels.sustains(voice.strike.note) {
                voice.release(patch);
            }
        }
    }

    /// Ends the waiting keys that `is_over`.
    fn forget(&mut self, is_over: impl Fn(Note) -> bool, emit: Emit) {
        for strike in self.waiting.extract_if(.., |strike| is_over(strike.note)) {
            emit(Output::VoiceEnded(strike.note));
        }
    }
}

/// In samples.
fn portamento(patch: &Patch) -> f32 {
    patch.samples(patch.settings[Param::Portamento] / 1000.0)
}
