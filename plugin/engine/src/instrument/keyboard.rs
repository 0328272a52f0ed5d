//! Turns keys, pedals and wheels into what voices do.

use fearless_simd::Level;
use stickpoint_sound::{MAX_VOICES, Param, Retrigger, Settings, VoiceMode};

use super::channels::{Channel, Channels};
use super::pool::Pool;
use super::voice::{Attack, Key, KeyPress, Shared, Voice};
use crate::context::Context;
use crate::dsp::smoother::Smoother;
use crate::events::controller;
use crate::lanes::NoteInputs;
use crate::slot::DerivedSlots;
use crate::{Event, Note, Output};

type Emit<'a> = &'a mut dyn FnMut(Output);

pub struct Keyboard {
    pub pool: Pool,
    pub shared: Shared,
    /// In the one-note modes, the keys that are still down under the sounding one, oldest first.
    waiting: Vec<KeyPress>,
    /// Where portamento starts from, in octaves.
    last_pitch: Option<f32>,
}

impl Keyboard {
    pub fn new(level: Level, sample_rate: f64) -> Self {
        Self {
            pool: Pool::new(level, sample_rate),
            shared: Shared { channels: Channels::default(), slots: DerivedSlots::new() },
            waiting: Vec::with_capacity(MAX_VOICES),
            last_pitch: None,
        }
    }

    pub fn reset(&mut self) {
        self.pool.reset();
        self.waiting.clear();
        self.shared.channels.reset();
        self.forget_pitch();
    }

    /// The next note will not glide.
    pub fn forget_pitch(&mut self) {
        self.last_pitch = None;
    }

    pub fn update(&mut self, context: &Context) {
        let has_new_channels = self.shared.channels.configure(&context.settings);
        self.pool.limit(context.settings[Param::Voices] as usize, context);
        for voice in self.pool.voices_mut() {
            if has_new_channels && voice.is_alive() {
                voice.express(context, &self.shared.channels);
            }
            voice.update(context, &mut self.shared.slots);
        }
        // Switching MPE off takes a pedal away from the notes on other channels.
        if has_new_channels {
            self.release_unsustained(context);
        }
    }

    pub fn handle(&mut self, event: Event, late: f64, context: &Context, emit: Emit) {
        match event {
            Event::NoteOn { note, velocity } => {
                self.press(KeyPress { note, velocity, late }, context, emit)
            }
            Event::NoteOff { note } => self.lift(note, context, emit),
            Event::Choke { note } => self.choke(note, context, emit),
            Event::PitchBend { channel, amount } => {
                self.shared.channels.get_mut(channel).wheel = amount;
                for notes in self.shared.channels.notes_of(channel) {
                    self.express(notes, context, |_| {});
                }
            }
            Event::Controller { channel, number, value } => {
                self.control(channel, number, value, context, emit)
            }
            Event::Pressure {
                note: Note { channel: Some(channel), key: None, id: None },
                amount,
            } => {
                self.shared.channels.get_mut(channel).controls.pressure = amount;
                for notes in self.shared.channels.notes_of(channel) {
                    self.express(notes, context, |_| {});
                }
            }
            Event::Pressure { note, amount } => {
                self.express(note, context, |voice| voice.expression.pressure = amount)
            }
            Event::Tuning { note, semitones } => {
                self.express(note, context, |voice| voice.expression.tuning = semitones)
            }
            Event::Volume { note, gain } => {
                self.express(note, context, |voice| voice.expression.volume = gain)
            }
            Event::Pan { note, pan } => {
                self.express(note, context, |voice| voice.expression.pan = pan)
            }
            Event::Modulation { id, param, offset } => {
                for voice in self.pool.addressed(Note { id: Some(id), ..Note::default() }) {
                    voice.lanes.note.modulate(param, offset);
                    voice.update(context, &mut self.shared.slots);
                }
            }
            Event::Other => {}
        }
    }

    fn press(&mut self, press: KeyPress, context: &Context, emit: Emit) {
        self.forget(|waiting| press.note.strikes(waiting, true), emit);
        let last_pitch = self.last_pitch.replace(press.octaves());
        match context.settings.choice(Param::VoiceMode) {
            VoiceMode::Poly => self.press_poly(press, last_pitch, context, emit),
            VoiceMode::Mono => {
                let reached = last_pitch.map(|_| self.pool.latest_pitch());
                self.press_mono(press, reached, false, context, emit)
            }
            VoiceMode::Legato => self.press_mono(press, None, true, context, emit),
        }
    }

    /// A key that still sounds keeps its voice, unless each note is to start afresh.
    fn press_poly(&mut self, press: KeyPress, from: Option<f32>, context: &Context, emit: Emit) {
        let limit = context.settings[Param::Voices] as usize;
        // The key alone rules out nearly all, at a fraction of the cost.
        let is_same = |voice: &Voice| {
            voice.press.note.key == press.note.key
                && press.note.strikes(voice.press.note, voice.key == Key::Down)
        };
        let Some(index) = self.pool.newest(is_same) else {
            return self.start(press, from, limit, context, emit);
        };
        let settings = self.settings_of(press, context);
        let restarts = settings.choice::<Retrigger>(Param::Retrigger) == Retrigger::Restart;
        if restarts && !settings.is_on(Param::FixedPhase) {
            self.pool.voices_mut()[index].preempt(context);
            return self.start(press, from, limit, context, emit);
        }
        let Some(voice) = self.pool.renew(index) else { return };
        if voice.press.note != press.note {
            emit(Output::VoiceEnded(voice.press.note));
        }
        self.retrigger(press, from.is_some(), limit, context, emit);
    }

    /// The one voice takes the new key. The key before waits under it for as long as it is down.
    fn press_mono(
        &mut self,
        press: KeyPress,
        from: Option<f32>,
        is_legato: bool,
        context: &Context,
        emit: Emit,
    ) {
        let Some(voice) = self.pool.newest(|_| true).and_then(|index| self.pool.renew(index))
        else {
            return self.start(press, from, 1, context, emit);
        };
        let overlaps = voice.key == Key::Down;
        let can_wait = self.waiting.len() < self.waiting.capacity();
        if overlaps && can_wait && !press.note.strikes(voice.press.note, true) {
            self.waiting.push(voice.press);
        } else if voice.press.note != press.note {
            emit(Output::VoiceEnded(voice.press.note));
        }
        if is_legato && overlaps {
            voice.play(press, portamento(context), Attack::Legato, context, &mut self.shared);
            // Only after a change of mode are there others; the newest is the last to go.
            return self.pool.limit(1, context);
        }
        self.retrigger(press, from.is_some(), 1, context, emit);
    }

    /// Plays `press` on the newest voice or, with a fixed phase, on one that replaces it.
    fn retrigger(
        &mut self,
        press: KeyPress,
        glides: bool,
        limit: usize,
        context: &Context,
        emit: Emit,
    ) {
        let has_fixed_phase = self.settings_of(press, context).is_on(Param::FixedPhase);
        let Some(voice) = self.pool.voices_mut().last_mut() else { return };
        if has_fixed_phase {
            // A jump in phase would click, so the old sound gives way as fast as a gain may change.
            voice.is_replaced = true;
            voice.fade_out(context.steepest().recip());
            let from = glides.then(|| voice.pitch.value());
            return self.start(press, from, limit, context, emit);
        }
        voice.play(
            press,
            if glides { portamento(context) } else { 0.0 },
            Attack::Retrigger,
            context,
            &mut self.shared,
        );
        self.pool.limit(limit, context);
    }

    /// Plays `press` on a voice of its own, which glides `from` a pitch. `limit` includes that voice.
    fn start(
        &mut self,
        press: KeyPress,
        from: Option<f32>,
        limit: usize,
        context: &Context,
        emit: Emit,
    ) {
        self.pool.limit(limit - 1, context);
        let newest = self.pool.voices().last().filter(|it| it.tone.is_moving()).map(|it| it.tone);
        let Some(voice) = self.pool.take(emit) else { return };
        voice.pitch = Smoother::at(from.unwrap_or(press.octaves()));
        voice.play(press, portamento(context), Attack::New, context, &mut self.shared);
        newest.inspect(|tone| voice.tone.join(tone));
    }

    /// Those that `press` will play with.
    fn settings_of(&mut self, press: KeyPress, context: &Context) -> &Settings {
        let mut note = NoteInputs::new();
        note.set(press.velocity, press.own_slot(context));
        let (own, shared) = self.shared.channels.controls(press.note);
        note.controls = own.max(shared);
        &self.shared.slots.get(note.blend(context), &[], context).settings
    }

    fn lift(&mut self, note: Note, context: &Context, emit: Emit) {
        self.forget(|waiting| note.addresses(waiting), emit);
        let is_poly = context.settings.choice::<VoiceMode>(Param::VoiceMode) == VoiceMode::Poly;
        for voice in self.pool.addressed(note).filter(|voice| voice.key == Key::Down) {
            match self.waiting.pop_if(|_| !is_poly && voice.is_alive()) {
                Some(press) => {
                    emit(Output::VoiceEnded(voice.press.note));
                    self.last_pitch = Some(press.octaves());
                    voice.play(
                        press,
                        portamento(context),
                        Attack::Legato,
                        context,
                        &mut self.shared,
                    );
                }
                None => voice.key = Key::Sustained,
            }
        }
        self.release_unsustained(context);
    }

    fn choke(&mut self, note: Note, context: &Context, emit: Emit) {
        self.forget(|waiting| note.addresses(waiting), emit);
        self.pool.addressed(note).for_each(|voice| voice.preempt(context));
    }

    fn control(&mut self, channel: u8, number: u8, value: f32, context: &Context, emit: Emit) {
        match number {
            controller::SUSTAIN => {
                self.shared.channels.get_mut(channel).is_pedal_down = value >= 0.5
            }
            controller::MOD_WHEEL => self.shared.channels.get_mut(channel).controls.wheel = value,
            controller::RESET => *self.shared.channels.get_mut(channel) = Channel::default(),
            _ => {}
        }
        if self.shared.channels.register(channel, number, (value * 127.0).round() as u8) {
            self.express(Note::default(), context, |_| {});
        }
        for notes in self.shared.channels.notes_of(channel) {
            match number {
                controller::ALL_SOUND_OFF => self.choke(notes, context, emit),
                controller::MOD_WHEEL | controller::RESET => self.express(notes, context, |_| {}),
                controller::ALL_NOTES_OFF.. => self.lift(notes, context, emit),
                _ => {}
            }
        }
        self.release_unsustained(context);
    }

    fn express(&mut self, note: Note, context: &Context, change: impl Fn(&mut Voice)) {
        for voice in self.pool.addressed(note) {
            change(voice);
            voice.express(context, &self.shared.channels);
            voice.update(context, &mut self.shared.slots);
        }
    }

    fn release_unsustained(&mut self, context: &Context) {
        for voice in self.pool.voices_mut() {
            if voice.key == Key::Sustained && !self.shared.channels.sustains(voice.press.note) {
                voice.release(context);
            }
        }
    }

    /// Ends the waiting keys that `is_over`.
    fn forget(&mut self, is_over: impl Fn(Note) -> bool, emit: Emit) {
        for press in self.waiting.extract_if(.., |press| is_over(press.note)) {
            emit(Output::VoiceEnded(press.note));
        }
    }
}

/// In samples.
fn portamento(context: &Context) -> f32 {
    context.samples(context.settings[Param::Portamento] / 1000.0)
}
