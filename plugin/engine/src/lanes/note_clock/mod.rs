//! A note's place on the time map, and the two clocks that move its lanes: the ramp's and the steady one.

mod age;

use envelope_core::{Accelerando, Clock};

pub use self::age::Age;
use self::age::Phase;
use crate::dsp::vector::CHUNK;
use crate::time_map::{TimeMap, steady};
use crate::timeline::{ON_THE_SAMPLE, Timeline};

/// How many times faster or slower than the song a clock may run to get back in step with it.
const MOST_RATE: f64 = 16.0;
/// A position that moves by more beats than this at once has jumped, and the lanes do not chase it.
const FARTHEST: f64 = 0.5;
/// A piece that ends this close to a sample ends on it, in samples.
const ON_THE_EDGE: f64 = 1e-6;

/// A [`Clock`] cannot stand still, so in a gap it runs too slowly for any lane to move.
const SLOWEST: f64 = 1e-6;
const SHORTEST_TICK: f64 = 1e-12;

/// What has brought a new time map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Time,
    Settings,
    Morph,
    Slot,
    Trigger,
}

/// In this order, so that what every chunk reads lies together.
#[derive(Clone)]
#[repr(C)]
pub struct NoteClock {
    /// The beats since the ramp's start that the lanes have played, and how many more are due.
    elapsed: f64,
    lag: f64,
    /// The song's beat of the ramp's start. Without one, the beats are counted from the tempo.
    anchor: Option<f64>,
    /// The beats in a sample, and the steady clock's envelope time in one.
    tick: f64,
    steady_tick: f64,
    /// What both are multiplied by for swing and for catching up, and the factor for catching up alone.
    rate: f64,
    catch_up: f64,
    /// The samples for which `ramped` is right.
    samples_in_piece: usize,
    steady_age: f64,
    /// Since the trigger.
    beats: f64,
    /// The map's envelope time less the note's. A change of the map moves it, so that no lane jumps.
    offset: f64,
    phase: Phase,
    /// The ramp's envelope time of the next pass that the clock begins, and the steady age at the last.
    pub(super) next_hit: Option<f64>,
    hit_age: f64,
    /// The timeline's count at the trigger.
    started_at: usize,
    /// The transport has placed it.
    follows_song: bool,
    /// The note has yet to reach the ramp's end.
    is_in_ramp: bool,
    ramped: Clock,
    steady: Clock,
    map: TimeMap,
}

impl NoteClock {
    pub fn new(sample_rate: f64) -> Self {
        let tick = sample_rate.recip();
        Self {
            elapsed: 0.0,
            lag: 0.0,
            anchor: None,
            tick,
            steady_tick: tick,
            rate: 1.0,
            catch_up: 0.0,
            samples_in_piece: 0,
            steady_age: 0.0,
            beats: 0.0,
            offset: 0.0,
            phase: Phase::Untriggered,
            next_hit: None,
            hit_age: 0.0,
            started_at: 0,
            follows_song: false,
            is_in_ramp: false,
            ramped: Clock::new(Accelerando::STEADY, tick),
            steady: Clock::new(Accelerando::STEADY, tick),
            map: TimeMap::default(),
        }
    }

    pub fn clear(&mut self) {
        (self.phase, self.is_in_ramp) = (Phase::Untriggered, false);
        self.leave_song();
        self.seek(0.0);
    }

    #[inline]
    pub fn map(&self) -> &TimeMap {
        &self.map
    }

    /// Takes the map's speeds and keeps the note's age. A slot whose time runs otherwise gives the note
    /// the age that it would have had there. Returns whether the map changed, and whether the age did.
    pub fn set_map(&mut self, map: &TimeMap, change: Change, time: &Timeline) -> (bool, bool) {
        let (ticks, is_new) = (map.ticks(time), *map != self.map);
        if is_new || ticks != (self.tick, self.steady_tick) {
            ((self.tick, self.steady_tick), self.samples_in_piece) = (ticks, 0);
        }
        if !is_new {
            return (false, false);
        }
        if change == Change::Trigger {
            // `start` follows, and sets all the rest.
            self.map.clone_from(map);
            return (true, false);
        }
        let (place, old_roll) = (self.map.travelled(self.elapsed), self.map.roll());
        // A new meter is known up to a block late, and the note makes up for that.
        if change == Change::Time && map.refits(&self.map) {
            let elapsed = map.ramp.elapsed(place);
            (self.elapsed, self.lag) = (elapsed, self.lag + self.elapsed - elapsed);
        }
        self.offset += map.travelled(self.elapsed) - place;
        let is_redated = match change {
            _ if map.roll().is_some() != old_roll.is_some() => true,
            Change::Slot => !map.is_like(&self.map),
            Change::Morph => !map.has_unit_of(&self.map),
            _ => false,
        };
        self.map.clone_from(map);
        let before = self.anchor;
        self.anchor = map.start.or(before.filter(|_| self.follows_song && map.follows_tempo()));
        if let Some(anchor) = self.anchor.filter(|_| self.anchor != before) {
            self.seek(map.chunk(time).straight - anchor);
        }
        if is_redated {
            self.redate();
        }
        if is_redated || map.roll() != old_roll {
            self.find_hits();
        }
        (true, is_redated)
    }

    /// Starts a note so many straight `beats` ago. One that `follows_song` is kept in step with the position.
    pub fn start(&mut self, beats: f64, follows_song: bool, time: &Timeline) {
        let now = self.map.chunk(time).straight;
        self.follows_song = follows_song;
        self.anchor = self
            .map
            .start
            .or((self.follows_song && self.map.follows_tempo()).then_some(now - beats));
        self.elapsed = self.map.start.map_or(beats, |start| now - start);
        (self.lag, self.phase, self.samples_in_piece) = (0.0, Phase::Held, 0);
        (self.started_at, self.beats) = (time.count, beats);
        self.offset = self.map.travelled(self.elapsed - beats);
        self.steady_age = beats / self.tick * self.steady_tick;
        self.is_in_ramp = self.elapsed - beats < self.map.beats();
        self.rate = 1.0;
        self.find_hits();
    }

    /// Goes on by the tempo alone, unless the ramp is in the song.
    pub fn leave_song(&mut self) {
        (self.follows_song, self.anchor) = (false, self.map.start);
    }

    pub fn follows_song(&self) -> bool {
        self.follows_song
    }

    /// The samples of straight time in which so much envelope `time` will pass.
    pub fn samples_for(&self, time: f64, is_steady: bool) -> f64 {
        let ramp = &self.map.ramp;
        match is_steady {
            true => time / self.steady_tick,
            false => (ramp.elapsed(ramp.travelled(self.elapsed) + time) - self.elapsed) / self.tick,
        }
    }

    /// Samples of straight time for each real one.
    pub fn rate(&self) -> f64 {
        self.rate
    }

    /// The ramp's speed, as a multiple of a steady lane's.
    pub fn speed(&self) -> f64 {
        self.map.ramp.speed(self.elapsed) / self.map.steady_speed()
    }

    /// The share of the ramp that has passed, and that of one sample.
    #[inline]
    pub fn progress(&self) -> (f64, f64) {
        let [now, next] = [0.0, self.rate].map(|samples| self.elapsed + samples * self.tick);
        let progress = self.map.ramp.progress(now);
        (progress, self.map.ramp.progress(next) - progress)
    }

    /// Whether the ramp ends within the next sample, or has ended.
    #[inline]
    pub fn is_over(&self) -> bool {
        self.elapsed + (1.0 - ON_THE_EDGE) * self.tick * self.rate > self.map.beats()
    }

    /// Whether the next sample lies in the gap.
    #[inline]
    pub fn is_in_gap(&self) -> bool {
        let has_begun = |gap: f64| self.elapsed + (1.0 - ON_THE_EDGE) * self.tick * self.rate > gap;
        self.map.ramp.gap().is_some_and(has_begun) && !self.is_over()
    }

    /// The samples of straight time until the gap, if that is yet to come.
    pub fn samples_to_gap(&self) -> Option<f64> {
        let gap = self.map.ramp.gap().filter(|&gap| gap > self.elapsed && !self.is_in_gap())?;
        Some((gap - self.elapsed) / self.tick)
    }

    /// Says once, after [`Self::begin`], that the ramp which the note was in has ended.
    #[inline(always)]
    pub fn take_ramp_end(&mut self) -> bool {
        let is_over = self.is_over();
        std::mem::replace(&mut self.is_in_ramp, !is_over) && is_over
    }

    /// Begins a chunk, and returns the most samples that it may have. A lag is made up by the next
    /// point of a grid, so that the host's blocks leave no trace.
    #[inline(always)]
    pub fn begin(&mut self, time: &Timeline) -> usize {
        let chunk = self.map.chunk(time);
        let (mut rate, mut samples) = (chunk.slope, chunk.samples);
        let moved = match self.anchor {
            Some(anchor) => chunk.straight - anchor - self.elapsed - self.lag,
            None if self.map.follows_tempo() => time.slip_since(self.started_at),
            None => 0.0,
        };
        self.lag += moved;
        if self.lag.abs() >= ON_THE_SAMPLE * self.tick {
            let has_jumped = self.anchor.is_some() && (time.has_jumped || moved.abs() >= FARTHEST);
            if has_jumped || !self.map.follows_tempo() {
                self.seek(self.elapsed + self.lag);
            } else {
                let to_grid = time.samples_to_grid(CHUNK);
                rate += self.lag / self.tick / to_grid as f64;
                (rate, samples) = (rate.clamp(MOST_RATE.recip(), MOST_RATE), samples.min(to_grid));
            }
        }
        self.catch_up = rate - chunk.slope;
        if self.samples_in_piece == 0 || rate != self.rate {
            self.rate = rate;
            self.enter_piece();
        }
        samples.min(self.samples_in_piece)
    }

    #[inline(always)]
    pub fn clock(&self, is_steady: bool) -> &Clock {
        if is_steady || self.map.roll().is_some() { &self.steady } else { &self.ramped }
    }

    #[inline(always)]
    pub fn advance(&mut self, samples: usize) {
        let time = samples as u32 as f64 * self.rate;
        self.elapsed += time * self.tick;
        self.beats += time * self.tick;
        self.lag -= samples as u32 as f64 * self.catch_up * self.tick;
        self.steady_age += time * self.steady_tick;
        self.samples_in_piece = self.samples_in_piece.saturating_sub(samples);
        self.ramped.advance(samples);
    }

    /// Moves along the map. That changes the speed, not the note's age.
    fn seek(&mut self, elapsed: f64) {
        self.offset += self.map.travelled(elapsed) - self.map.travelled(self.elapsed);
        (self.elapsed, self.lag, self.samples_in_piece) = (elapsed, 0.0, 0);
    }

    /// A sample in which a piece ends is a piece by itself, at its mean speed.
    #[inline(never)]
    fn enter_piece(&mut self) {
        let (ramp, elapsed, tick) = (&self.map.ramp, self.elapsed, self.tick * self.rate);
        let (accelerando, start, mut end) = ramp.piece(elapsed + ON_THE_EDGE * tick);
        if ramp.is_flat() && !(self.map.stops || self.map.is_fitted) {
            end = f64::INFINITY;
        }
        self.samples_in_piece = ((end - elapsed) / tick + ON_THE_EDGE) as usize;
        match accelerando {
            _ if self.samples_in_piece == 0 => {
                let step = ramp.travelled(elapsed + tick) - ramp.travelled(elapsed);
                self.ramped.configure(Accelerando::STEADY, step.max(SHORTEST_TICK));
                self.samples_in_piece = 1;
            }
            Some(accelerando) => self.ramped.configure(accelerando, tick),
            None if self.is_held() => self.ramped.configure(steady(SLOWEST), SHORTEST_TICK),
            // A release goes on through the gap.
            None => self.ramped.configure(steady(ramp.speed(f64::MAX)), tick),
        }
        self.ramped.seek((elapsed - start).max(0.0));
        self.steady.configure(Accelerando::STEADY, self.steady_tick * self.rate);
    }
}
