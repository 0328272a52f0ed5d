//! Keeps a voice's lanes in time: with the ramp, with swing, and with the song.

use envelope_core::{Generator, Morph};
use fearless_simd::prelude::*;
use stickpoint_sound::{Param, Settings, TimeUnit};

use super::note_clock::Speeds;
use super::player::Factors;
use super::{Lanes, SLOT_CHANGE_SECONDS};
use crate::context::Context;
use crate::dsp::vector::{Buffer, exp2, ordinals, starts};
use crate::ramp::{Landing, Ramp, counts_beats};
use crate::song::{Pace, Tie};
use crate::timeline::ON_THE_SAMPLE;

/// Lanes that are further from the song than this take its speed, and do not try to catch up.
const FARTHEST_BEATS: f64 = 0.5;
const OCTAVES_A_DECIBEL: f32 = std::f32::consts::LOG2_10 / 20.0;

impl Lanes {
    /// Begins a chunk, and returns the most samples that it may have. Each lane that is heard must
    /// then be rendered once, before [`Self::advance`].
    #[inline(always)]
    pub fn begin(&mut self, pace: &Pace) -> usize {
        let behind = match pace.ramp_time.or(self.origin_beat.map(|origin| pace.position - origin))
        {
            Some(due) => self.compare(due, pace),
            None => 0.0,
        };
        self.clock.begin(pace, behind)
    }

    /// Says once, after [`Self::begin`], that the ramp which the note was in has ended.
    #[inline(always)]
    pub fn take_ramp_end(&mut self) -> bool {
        let is_over = self.clock.is_over();
        std::mem::replace(&mut self.is_in_ramp, !is_over) && is_over
    }

    /// Whether the level will still move with the ramp, or the ramp's end is awaited.
    pub fn awaits_ramp_end(&self) -> bool {
        self.clock.is_triggered() && self.clock.speeds().has_marks && !self.clock.is_over()
    }

    /// Moves lanes that have just been triggered to where they would be, had that been `age` straight
    /// beats ago. They run for `beats` of those, and stay in step with the song.
    pub fn skip(&mut self, context: &Context, age: f64, beats: f64) {
        self.backdate(context, age, beats);
        for player in self.players.values_mut() {
            let time = self.clock.time(player.is_steady());
            player.playing().for_each(|generator| generator.skip(time));
        }
    }

    /// Moves held lanes to where they would be, had they been triggered `age` straight beats ago and
    /// never changed since. Before that trigger, loops run backward from it and the others rest.
    pub fn rejoin(&mut self, context: &Context, age: f64) {
        self.backdate(context, age, age);
        let (settings, samples) = (&context.settings, context.samples(SLOT_CHANGE_SECONDS));
        for (lane, player) in self.players.iter_mut() {
            let (blend, factors) =
                (self.blend.lane(&context.document, lane), Factors::of(lane, settings));
            let time = self.clock.time(blend.is_steady());
            player.switch_to(blend, samples, |generator, shape, _| {
                locate(generator, shape, factors, time)
            });
        }
    }

    /// Lets `elapsed` time pass at the present speed, without rendering it.
    pub fn pass_over(&mut self, elapsed: f64) {
        let time = elapsed * self.speed();
        self.for_each(|generator| generator.skip(time));
    }

    /// Goes on by the tempo alone.
    pub fn leave_song(&mut self) {
        self.origin_beat = None;
    }

    /// Grows whenever a change may have moved the lanes against the song.
    pub fn retimings(&self) -> u64 {
        self.retimings
    }

    pub fn speed(&self) -> f64 {
        self.clock.speeds().ramp.speed(self.clock.elapsed())
    }

    /// The swell's level at the start of the chunk, in decibels.
    pub fn swell_level(&self) -> f64 {
        let (swell, progress) = (f64::from(self.swell.value()), self.progress(0.0).clamp(0.0, 1.0));
        if self.clock.is_triggered() { swell * progress - swell.max(0.0) } else { 0.0 }
    }

    /// Multiplies `levels` by the swell.
    #[inline(always)]
    pub fn swell<S: Simd>(&self, simd: S, levels: &mut Buffer, len: usize) {
        if self.swell.rests_at(0.0) || !self.clock.is_triggered() {
            return;
        }
        let start = self.progress(0.0);
        let step = (self.progress(1.0) - start) as f32;
        for at in starts(len) {
            let progress =
                (ordinals(simd) + at as i32 as f32).mul_add(step, start as f32).max(0.0).min(1.0);
            let swell = self.swell.vector(simd, at);
            let decibels = swell * progress - swell.max(0.0);
            levels.store(at, levels.load(simd, at) * exp2(decibels * OCTAVES_A_DECIBEL));
        }
    }

    pub(super) fn set_speeds(&mut self, context: &Context, settings: &Settings) {
        let time = &context.time;
        let is_in_song = context.is_in_song();
        if is_in_song {
            self.trigger_tempo = time.tempo;
        }
        let steady_tick = match settings.choice(Param::TimeUnit) {
            TimeUnit::Beats => time.beats_a_sample(),
            TimeUnit::Seconds => time.sample_rate.recip(),
        };
        let tick = match settings.choice(Param::TimeUnit) {
            TimeUnit::Seconds if counts_beats(settings) => {
                time.tempo / self.trigger_tempo / time.sample_rate
            }
            _ => steady_tick,
        };
        let start = || if is_in_song { context.ramp_start() } else { self.trigger_beat };
        let lands = settings.is_on(Param::AccelLand);
        let landing = Landing {
            amp: lands.then(|| self.amp_blend(context).leading()).flatten(),
            lead: if is_in_song && context.tie() == Some(Tie::Once) {
                context.in_time_unit(start())
            } else {
                0.0
            },
        };
        let beats_in =
            |bars: f64| time.bars.beat_after(time.bars.count_to(start()) + bars) - start();
        let ramp = Ramp::plan_in_song(settings, landing, self.trigger_tempo, beats_in);
        self.retimings += u64::from(ramp != self.clock.speeds().ramp);
        self.clock.set_speeds(&Speeds {
            ramp,
            has_marks: settings.is_on(Param::AccelStops) || settings.is_on(Param::AccelSwell),
            tick,
            steady_step: steady_tick * settings[Param::Speed],
        });
    }

    /// Starts the clock for a trigger that comes now.
    pub(super) fn start_clock(&mut self, context: &Context) {
        let now = if context.is_in_song() { context.pace(1).ramp_time.unwrap_or(0.0) } else { 0.0 };
        self.clock.trigger(now, now);
        (self.origin_beat, self.is_in_ramp) = (None, !self.clock.is_over() || now <= 0.0);
    }

    /// Dates the trigger `age` beats back, and sets the clock to `beats` after it.
    fn backdate(&mut self, context: &Context, age: f64, beats: f64) {
        let pace = context.pace(1);
        self.trigger_beat = pace.position - age;
        self.set_speeds(context, &context.settings);
        let start = pace.ramp_time.map_or(0.0, |now| now - context.in_time_unit(age));
        self.clock.trigger(start, start + context.in_time_unit(beats));
        self.origin_beat = Some(self.trigger_beat - start);
        self.is_in_ramp = start < self.clock.speeds().ramp.duration();
    }

    /// The samples by which the clock is behind the elapsed time that is `due`. One that cannot make
    /// up for that goes there.
    #[inline]
    fn compare(&mut self, due: f64, pace: &Pace) -> f64 {
        let gap = due - self.clock.elapsed();
        let samples = gap / self.clock.speeds().tick;
        let can_catch_up = pace.is_locked && gap.abs() < FARTHEST_BEATS;
        if !can_catch_up && pace.ramp_time.is_some() && samples.abs() >= ON_THE_SAMPLE {
            self.clock.seek(due);
        }
        if pace.ramp_time.is_some() || !can_catch_up {
            let elapsed = if can_catch_up { due } else { self.clock.elapsed() };
            self.origin_beat = self.origin_beat.map(|_| pace.position - elapsed);
        }
        if can_catch_up { samples } else { 0.0 }
    }

    /// The share of the ramp that has passed after so many more `samples`.
    #[inline]
    fn progress(&self, samples: f64) -> f64 {
        (self.clock.elapsed() + samples * self.clock.tick()) / self.clock.speeds().ramp.duration()
    }
}

/// Puts `generator` where it is after `time` in a held note. Of a long loop only the last passes are
/// played, which brings one that does not jump to its steady state.
fn locate(generator: &mut Generator, shape: Morph, factors: Factors, time: f64) {
    let first_end = shape.attack_duration() * factors.attack;
    let time = match shape.loop_duration().map(|pass| pass * factors.attack) {
        Some(pass) if time < 0.0 => first_end + time.rem_euclid(pass),
        Some(pass) if time > first_end + pass => first_end + pass + (time - first_end) % pass,
        None if time < 0.0 => {
            generator.abort();
            return generator.replace_morph(shape);
        }
        _ => time,
    };
    generator.idle();
    generator.reset_morph(shape, factors.scaling());
    generator.skip(time);
}
