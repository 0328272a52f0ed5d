//! The host's time, made steady.
//!
//! The position is counted here from the tempo, and only eased toward what the host reports, so that
//! jitter is not heard and nothing drifts. A large difference is a seek.

mod bars;
mod hidden_ramp;

use std::ops::RangeInclusive;

use stickpoint_sound::FALLBACK_TEMPO;

pub use self::bars::{Bar, Bars, MOST_RUNS};
use self::bars::{Learner, News};
use self::hidden_ramp::HiddenRamp;
use crate::{Position, Tempo, Transport};

const TEMPOS: RangeInclusive<f64> = 1.0..=2000.0;
const FARTHEST_BEAT: f64 = 1e9;

/// A difference from the host's position above this is a seek.
const SEEK_SECONDS: f64 = 0.02;
/// A smaller one may be jitter, where the position is expected to jump.
const JITTER_SECONDS: f64 = 0.0025;
/// A beat this close after a sample counts as being on it, in samples.
pub const ON_THE_SAMPLE: f64 = 1e-3;
/// The time constant with which a smaller one is made up.
const EASING_SECONDS: f64 = 0.5;
/// A tempo ramp is played in steps of this many samples, each at the ramp's mean over it.
const RAMP_GRID: usize = 128;

pub struct Timeline {
    pub sample_rate: f64,
    /// Beats a minute: the last that the host gave, or the present step of its ramp.
    pub tempo: f64,
    pub bars: Bars,
    pub is_playing: bool,
    /// While the host is stopped, the position is to run on at its tempo.
    pub runs_stopped: bool,
    /// The position has been taken from a report, since the reset.
    is_reported: bool,
    /// Beats from the song's start at the next sample.
    pub position: f64,
    /// The position has not run on from the block before: playback has started, or moved.
    pub has_jumped: bool,
    /// The next report is a jump, however near it lies.
    expects_jump: bool,
    /// How often playback has started, stopped or moved.
    pub jumps: u64,
    /// The host's loop, while the position is before its end.
    host_loop: Option<(f64, f64)>,
    /// The loop has been wrapped here, since the last report.
    has_wrapped: bool,
    /// A few hosts play on to the end of the block before they wrap.
    host_wraps_in_block: bool,
    /// Samples since the reset, wrapping.
    pub count: usize,
    has_tempo: bool,
    version: u64,
    /// The host's tempo at the next sample, and its change with each.
    host_tempo: f64,
    tempo_step: f64,
    hidden_ramp: HiddenRamp,
    /// A change of tempo that the last block hid: in beats a sample, and for how many samples.
    slip: (f64, f64),
    beats_a_sample: f64,
    samples_since_report: usize,
    learner: Learner,
}

impl Timeline {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            sample_rate,
            tempo: FALLBACK_TEMPO,
            bars: Bars::new(),
            is_playing: false,
            runs_stopped: false,
            is_reported: false,
            position: 0.0,
            has_jumped: false,
            expects_jump: false,
            jumps: 0,
            host_loop: None,
            has_wrapped: false,
            host_wraps_in_block: true,
            count: 0,
            has_tempo: false,
            version: 0,
            host_tempo: FALLBACK_TEMPO,
            tempo_step: 0.0,
            hidden_ramp: HiddenRamp::default(),
            slip: (0.0, 0.0),
            beats_a_sample: FALLBACK_TEMPO / 60.0 / sample_rate,
            samples_since_report: 0,
            learner: Learner::new(),
        }
    }

    pub fn reset(&mut self) {
        (self.is_playing, self.position, self.tempo_step, self.count) = (false, 0.0, 0.0, 0);
        (self.hidden_ramp, self.slip) = Default::default();
        (self.host_loop, self.has_wrapped, self.host_wraps_in_block) = (None, false, true);
        self.is_reported = false;
        self.learner.reset();
        self.bars.reset();
    }

    /// The samples to the next multiple of `grid`, a power of two, since the reset. What is decided
    /// only on such a grid cannot depend on the host's block size.
    pub fn samples_to_grid(&self, grid: usize) -> usize {
        grid - self.count % grid
    }

    /// How many samples may pass before the tempo changes or the host's loop ends.
    pub fn samples_until_change(&self) -> usize {
        let to_step =
            if self.tempo_step == 0.0 { usize::MAX } else { self.samples_to_grid(RAMP_GRID) };
        self.samples_in_loop().map_or(to_step, |to_end| to_step.min(to_end.max(1)))
    }

    /// Goes back to the start of the host's loop if its end has come. Many hosts do not end a block
    /// there, and would tell of it only with the next.
    #[inline]
    pub fn wrap_loop(&mut self) {
        if let Some((start, end)) = self.host_loop
            && self.samples_in_loop() == Some(0)
        {
            self.has_wrapped = true;
            self.jump_to(start + (self.position - end).max(0.0) % (end - start));
        }
    }

    /// Grows when the tempo or a bar line changes, and when the host starts, stops or jumps.
    pub fn version(&self) -> u64 {
        self.version + self.jumps
    }

    /// Whether the position runs, with the host or by itself.
    #[inline]
    pub fn is_moving(&self) -> bool {
        self.is_playing || (self.runs_stopped && self.is_reported)
    }

    pub fn beats_a_sample(&self) -> f64 {
        self.beats_a_sample
    }

    /// The beats that a change of tempo has added unseen since `count`. It holds for one chunk.
    #[inline]
    pub fn slip_since(&self, count: usize) -> f64 {
        match self.slip {
            (0.0, _) => 0.0,
            (change, samples) => change * samples.min(self.count.wrapping_sub(count) as f64),
        }
    }

    pub fn shown(&self) -> Tempo {
        Tempo {
            bpm: self.tempo as f32,
            is_fallback: !self.has_tempo,
            beats_per_bar: self.learner.beats_per_bar() as f32,
        }
    }

    /// The host's own playhead. While that stands, the position here may run on.
    pub fn playhead(&self, transport: Transport) -> Position {
        let standing = transport.position.filter(|it| !self.is_playing && it.abs() < FARTHEST_BEAT);
        Position { beat: standing.unwrap_or(self.position), is_playing: self.is_playing }
    }

    /// Stands still at the host's tempo until the next report.
    pub fn wait(&mut self, transport: Transport) {
        self.take_tempo(transport.tempo, 0.0);
        (self.is_playing, self.is_reported, self.host_loop) = (false, false, None);
    }

    /// Runs on until the next report, and then jumps to that.
    pub fn expect_jump(&mut self) {
        self.expects_jump = true;
    }

    /// Takes the host's report for a block.
    pub fn update(&mut self, transport: Transport) {
        let pace_before = self.beats_a_sample;
        let step = self.hidden_ramp.step(transport, self.samples_since_report, self.sample_rate);
        self.take_tempo(transport.tempo, step);
        let is_playing = transport.plays();
        self.has_jumped =
            (std::mem::take(&mut self.expects_jump) || !self.is_playing) && is_playing;
        self.jumps += u64::from(self.has_jumped || is_playing != self.is_playing);
        self.is_playing = is_playing;
        let position = transport.position.filter(|position| position.abs() < FARTHEST_BEAT);
        match position {
            Some(position) if is_playing && !self.has_jumped => self.follow(position, pace_before),
            Some(_) if !is_playing && self.is_moving() => {}
            Some(position) => self.position = position,
            None => {}
        }
        self.is_reported = true;
        (self.samples_since_report, self.has_wrapped) = (0, false);
        let shortest = JITTER_SECONDS * self.sample_rate * self.beats_a_sample;
        self.host_loop = transport.loop_range.filter(|&(start, end)| {
            let is_inside = position.is_some() && self.samples_from(end) < -ON_THE_SAMPLE;
            is_playing && is_inside && end - start > shortest && start.abs() < FARTHEST_BEAT
        });

        let (beat, slack) = (position.unwrap_or(self.position), SEEK_SECONDS * self.tempo / 60.0);
        let take = is_playing.then_some(self.jumps);
        match self.learner.learn(&mut self.bars, &transport, beat, slack, take) {
            News::None => {}
            News::Moved => self.version += 1,
            News::Elsewhere => self.jump_to(self.position),
        }
    }

    pub fn advance(&mut self, samples: usize) {
        if self.is_moving() {
            self.position += samples as f64 * self.beats_a_sample;
        }
        (self.has_jumped, self.slip) = (false, (0.0, 0.0));
        self.count = self.count.wrapping_add(samples);
        self.samples_since_report += samples;
        if self.tempo_step != 0.0 {
            self.host_tempo += self.tempo_step * samples as f64;
            if self.samples_to_grid(RAMP_GRID) == RAMP_GRID {
                self.begin_step();
            }
        }
    }

    fn take_tempo(&mut self, tempo: Option<f64>, step: f64) {
        let tempo = tempo.filter(|tempo| TEMPOS.contains(tempo));
        self.has_tempo = tempo.is_some();
        let step = if self.has_tempo && step.abs() < *TEMPOS.end() { step } else { 0.0 };
        let tempo = tempo.unwrap_or(self.tempo);
        // A ramp that only goes on keeps its step, so that the host's blocks leave no trace.
        let goes_on = (tempo - self.host_tempo).abs() <= 2.0 * step.abs()
            && (step - self.tempo_step).abs() <= 0.01 * step.abs();
        (self.host_tempo, self.tempo_step) = (tempo, step);
        if !goes_on || step == 0.0 {
            self.begin_step();
        }
    }

    fn begin_step(&mut self) {
        let mean = self.host_tempo + self.tempo_step * self.samples_to_grid(RAMP_GRID) as f64 / 2.0;
        let tempo = mean.clamp(*TEMPOS.start(), *TEMPOS.end());
        if tempo != self.tempo {
            (self.tempo, self.beats_a_sample) = (tempo, tempo / 60.0 / self.sample_rate);
            self.version += 1;
        }
    }

    /// `pace_before` is the beats a sample at which the position was counted.
    fn follow(&mut self, mut reported: f64, pace_before: f64) {
        let mut tolerance = SEEK_SECONDS * self.sample_rate;
        if let Some((start, end)) = self.host_loop
            && (self.has_wrapped || self.samples_from(end) >= -1.0)
        {
            tolerance = JITTER_SECONDS * self.sample_rate;
            let wrapped = self.position - if self.has_wrapped { 0.0 } else { end - start };
            let is_near = |beat: f64| (wrapped - beat).abs() < tolerance * self.beats_a_sample;
            if self.has_wrapped && is_near(reported - (end - start)) && reported < end {
                // Only jitter keeps the host short of the end.
                reported -= end - start;
            }
            self.host_wraps_in_block = is_near(reported);
            if self.host_wraps_in_block && !self.has_wrapped && reported < end - self.beats_a_sample
            {
                self.jump_to(wrapped.max(start));
            }
        }
        // A tempo that stepped somewhere in the last block explains up to this much. That is no jitter.
        let change = self.beats_a_sample - pace_before;
        let stepped = change * self.samples_since_report as f64;
        let slip = (reported - self.position).max(stepped.min(0.0)).min(stepped.max(0.0));
        self.position += slip;
        if self.samples_from(reported).abs() > tolerance {
            self.jump_to(reported);
        } else {
            if slip != 0.0 {
                self.slip = (change, slip / change);
            }
            let share =
                (self.samples_since_report as f64 / (EASING_SECONDS * self.sample_rate)).min(1.0);
            self.position += (reported - self.position) * share;
        }
    }

    fn jump_to(&mut self, position: f64) {
        (self.position, self.has_jumped) = (position, true);
        self.jumps += 1;
    }

    /// The samples up to the end of a loop that is to be wrapped here.
    #[inline]
    fn samples_in_loop(&self) -> Option<usize> {
        let (_, end) = self.host_loop.filter(|_| self.host_wraps_in_block)?;
        Some((-self.samples_from(end) - ON_THE_SAMPLE).ceil() as usize)
    }

    fn samples_from(&self, beat: f64) -> f64 {
        (self.position - beat) / self.beats_a_sample
    }
}
