//! The three envelopes of one voice, on one clock. They run in their own `y`, unmapped.

mod cast;
mod note_clock;
mod player;

use envelope_core::{Generator, Morph, Scaling};
use fearless_simd::{Level, Simd};
use stickpoint_sound::{
    FALLBACK_TEMPO, Lane, LaneParams, Param, Retrigger, Settings, SlotChange, SlotId, TimeUnit,
};

pub use self::cast::{AMP_OFF, Cast};
use self::note_clock::{Age, NoteClock};
use self::player::{Factors, LanePlayer};
use crate::monitor::Playhead;
use crate::patch::Patch;
use crate::ramp_plan::plan_morphed_accelerando;

/// Half the time that a parameter takes: a new slot must be heard on its beat.
const SLOT_CHANGE_SECONDS: f64 = 0.005;

pub struct Generators {
    /// Of the latest trigger, for the morph.
    pub velocity: f32,
    /// The slot that the note keeps, whatever is selected.
    pub own_slot: Option<SlotId>,
    cast: Cast,
    /// The tempo at the trigger. Seconds that must land on a beat are seconds at this tempo.
    trigger_tempo: f64,
    time: NoteClock,
    players: [LanePlayer; 3],
}

impl Generators {
    pub fn new(level: Level, sample_rate: f64) -> Self {
        let mut generators = Self {
            velocity: 0.0,
            own_slot: None,
            cast: Cast::default(),
            trigger_tempo: FALLBACK_TEMPO,
            time: NoteClock::new(sample_rate),
            players: Lane::ALL.map(|lane| LanePlayer::new(lane, level, sample_rate)),
        };
        generators.clear();
        generators
    }

    /// Stops, and lets go of the envelopes.
    pub fn clear(&mut self) {
        self.players.iter_mut().for_each(LanePlayer::clear);
        self.time.clear();
    }

    /// Takes the patch's edited envelopes, keeping the place in each.
    pub fn adopt(&mut self, patch: &Patch, settings: &Settings) {
        for (lane, player) in Lane::ALL.into_iter().zip(&mut self.players) {
            player.take(self.cast.parts(&patch.document, lane), |generator, shape, index| {
                match generator.envelope() {
                    None if index > 0 => {
                        join(generator, shape, factors(settings, lane).scaling(), self.time.age())
                    }
                    // A lane that is switched on during a note is heard from its start.
                    None if self.time.is_held() => {
                        generator.idle();
                        generator.reset_morph(shape, factors(settings, lane).scaling());
                    }
                    _ => generator.replace_morph(shape),
                }
            });
        }
    }

    /// Takes the slots, the morph, the times, the accelerando and the tempo.
    pub fn configure(&mut self, patch: &Patch, settings: &Settings) {
        for (lane, player) in Lane::ALL.into_iter().zip(&mut self.players) {
            player.stretch(factors(settings, lane));
        }
        self.recast(patch, settings);
        self.configure_clock(patch, settings);
    }

    /// Takes the morph alone.
    pub fn morph(&mut self, patch: &Patch, settings: &Settings) {
        self.recast(patch, settings);
        // The amp loop's length is part of a ramp that lands.
        if settings.is_on(Param::AccelLand) {
            self.configure_clock(patch, settings);
        }
    }

    fn recast(&mut self, patch: &Patch, settings: &Settings) {
        let (old, mut cast) = (self.cast, self.wanted_cast(patch, settings));
        if self.time.is_triggered()
            && settings.choice::<SlotChange>(Param::SlotChange) == SlotChange::Trigger
        {
            (cast.slot, cast.morph_slot) = (old.slot, old.morph_slot);
        }
        self.cast = cast;
        if cast == old {
            return;
        }
        let is_new = [cast.slot != old.slot, cast.morph_slot != old.morph_slot];
        let samples =
            if is_new[0] { patch.samples(SLOT_CHANGE_SECONDS) } else { patch.smoothing() };
        for (lane, player) in Lane::ALL.into_iter().zip(&mut self.players) {
            player.glide_to(
                cast.parts(&patch.document, lane),
                samples,
                |generator, shape, index| {
                    // One that is over may have more to play in its new shape.
                    if is_new[index] || !generator.is_running() {
                        join(generator, shape, factors(settings, lane).scaling(), self.time.age());
                    } else {
                        generator.follow_morph(shape);
                    }
                },
            );
        }
    }

    /// Starts or retriggers the envelopes. In a `connected` phrase, even one that is over goes on
    /// from its value.
    pub fn trigger(&mut self, patch: &Patch, settings: &Settings, is_connected: bool) {
        let restarts = settings.choice::<Retrigger>(Param::Retrigger) == Retrigger::Restart;
        self.cast = self.wanted_cast(patch, settings);
        for (lane, player) in Lane::ALL.into_iter().zip(&mut self.players) {
            let parts = self.cast.parts(&patch.document, lane);
            let samples = patch.samples(SLOT_CHANGE_SECONDS);
            player.trigger(parts, factors(settings, lane), restarts, is_connected, samples);
        }
        self.trigger_tempo = patch.time.tempo;
        self.configure_clock(patch, settings);
        self.time.trigger();
    }

    pub fn release(&mut self) {
        self.time.release();
        self.for_each(|generator| _ = generator.finish());
    }

    /// Holds every lane where it is, and lets go of the envelopes.
    pub fn freeze(&mut self) {
        self.for_each(Generator::abort);
    }

    /// Passes over the first `beats` since a trigger, which lay `age` beats before now.
    pub fn skip(&mut self, patch: &Patch, age: f64, beats: f64) {
        let start = patch.song_time().map_or(0.0, |now| now - patch.in_time_unit(age));
        let time = self.time.skip(start, start + patch.in_time_unit(beats));
        self.for_each(|generator| generator.skip(time));
    }

    /// Renders each lane that has a buffer. They are of one length, 256 at most. A lane that is on
    /// needs one.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        song_time: Option<f64>,
        buffers: [Option<&mut [f32]>; 3],
    ) {
        if let Some(time) = song_time {
            self.time.seek(time);
        }
        let mut len = 0;
        for (player, buffer) in self.players.iter_mut().zip(buffers) {
            let Some(buffer) = buffer else { continue };
            player.render(simd, buffer, &self.time.clock);
            len = buffer.len();
        }
        self.time.clock.advance(len);
    }

    pub fn cast(&self) -> Cast {
        self.cast
    }

    /// How much of its depth `lane` has, from 0 (off) to 1.
    pub fn presence(&self, lane: Lane) -> f64 {
        self.players[lane as usize].presence()
    }

    pub fn is_on(&self, lane: Lane) -> bool {
        self.players[lane as usize].is_on()
    }

    pub fn is_running(&self, lane: Lane) -> bool {
        self.players[lane as usize].is_running()
    }

    /// Whether `lane` is sure to be running after `seconds`.
    pub fn lasts(&self, lane: Lane, seconds: f64) -> bool {
        self.players[lane as usize].lasts(seconds)
    }

    pub fn is_any_running(&self) -> bool {
        self.players.iter().any(LanePlayer::is_running)
    }

    /// Each lane's `y`, where it is on.
    pub fn values(&self) -> [Option<f64>; 3] {
        self.players.each_ref().map(|player| player.is_on().then(|| player.value()))
    }

    pub fn playheads(&self) -> [Option<Playhead>; 3] {
        self.players.each_ref().map(|player| {
            let (slot, x) = match player.positions() {
                [Some(x), _] => (self.cast.slot, x),
                [None, x] => (self.cast.morph_slot, x?),
            };
            Some(Playhead { slot, x: x as f32, y: player.value() as f32 })
        })
    }

    fn wanted_cast(&self, patch: &Patch, settings: &Settings) -> Cast {
        Cast::new(self.own_slot.unwrap_or(patch.slot), settings, self.velocity)
    }

    /// Takes the accelerando and the tempo.
    pub fn configure_clock(&mut self, patch: &Patch, settings: &Settings) {
        let time = &patch.time;
        if patch.song_time().is_some() {
            self.trigger_tempo = time.tempo;
        }
        let lands = settings.is_on(Param::AccelLand);
        let tick = match settings.choice(Param::TimeUnit) {
            TimeUnit::Beats => time.beats_a_sample(),
            TimeUnit::Seconds if lands => time.tempo / self.trigger_tempo / time.sample_rate,
            TimeUnit::Seconds => time.sample_rate.recip(),
        };
        let amp = lands.then(|| self.cast.parts(&patch.document, Lane::Amp).leading()).flatten();
        self.time.configure(plan_morphed_accelerando(settings, amp, self.trigger_tempo), tick);
    }

    fn for_each(&mut self, visit: impl FnMut(&mut Generator)) {
        self.players.iter_mut().flat_map(LanePlayer::playing).for_each(visit);
    }
}

/// Puts `generator` where it would be had it played `shape` all along.
fn join(generator: &mut Generator, shape: Morph, scaling: Scaling, age: Option<Age>) {
    match age {
        Some(Age { held, released }) => generator.join_morph(shape, scaling, held, released),
        None => generator.replace_morph(shape),
    }
}

fn factors(settings: &Settings, lane: Lane) -> Factors {
    let LaneParams { attack, release, smoothing, .. } = LaneParams::of(lane);
    Factors { attack: settings[attack], release: settings[release], smoothing: settings[smoothing] }
}
