//! The host's time, made steady.
//!
//! The position is counted here from the tempo, and only eased toward what the host reports, so that
//! jitter is not heard and nothing drifts. A large difference is a seek.

mod bars;

use stickpoint_sound::FALLBACK_TEMPO;

pub use self::bars::Bars;
use crate::Transport;
use crate::monitor::Tempo;

const TEMPOS: std::ops::RangeInclusive<f64> = 1.0..=2000.0;
const BAR_LENGTHS: std::ops::RangeInclusive<f64> = 0.0625..=1024.0;
const FARTHEST_BEAT: f64 = 1e9;

/// A difference from the host's position above this is a seek.
const SEEK_SECONDS: f64 = 0.02;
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
    /// Beats from the song's start at the next sample.
    pub position: f64,
    /// The position has not run on from the block before: playback has started, or moved.
    pub has_jumped: bool,
    /// Samples since the reset, wrapping.
    count: usize,
    has_tempo: bool,
    version: u64,
    /// The host's tempo at the next sample, and its change with each.
    host_tempo: f64,
    tempo_step: f64,
    beats_a_sample: f64,
    beats_per_bar: f64,
    samples_since_report: usize,
}

impl Timeline {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            sample_rate,
            tempo: FALLBACK_TEMPO,
            bars: Bars::new(),
            is_playing: false,
            position: 0.0,
            has_jumped: false,
            count: 0,
            has_tempo: false,
            version: 0,
            host_tempo: FALLBACK_TEMPO,
            tempo_step: 0.0,
            beats_a_sample: FALLBACK_TEMPO / 60.0 / sample_rate,
            beats_per_bar: 4.0,
            samples_since_report: 0,
        }
    }

    pub fn reset(&mut self) {
        (self.is_playing, self.position, self.tempo_step, self.count) = (false, 0.0, 0.0, 0);
        self.bars.reset();
    }

    /// The samples to the next multiple of `grid`, a power of two, since the reset. What is decided
    /// only on such a grid cannot depend on the host's block size.
    pub fn samples_to_grid(&self, grid: usize) -> usize {
        grid - self.count % grid
    }

    /// How many samples may pass at the present tempo.
    pub fn samples_at_tempo(&self) -> usize {
        if self.tempo_step == 0.0 { usize::MAX } else { self.samples_to_grid(RAMP_GRID) }
    }

    /// Grows when the tempo changes, and when the host starts or stops.
    pub fn version(&self) -> u64 {
        self.version
    }

    pub fn beats_a_sample(&self) -> f64 {
        self.beats_a_sample
    }

    pub fn shown(&self) -> Tempo {
        Tempo {
            bpm: self.tempo as f32,
            is_fallback: !self.has_tempo,
            beats_per_bar: self.beats_per_bar as f32,
        }
    }

    /// Stands still at the host's tempo until the next report.
    pub fn wait(&mut self, transport: Transport) {
        self.take_tempo(transport.tempo, 0.0);
        self.is_playing = false;
    }

    /// Takes the host's report for a block.
    pub fn update(&mut self, transport: Transport) {
        self.take_tempo(transport.tempo, transport.tempo_step);
        // A host with no time at all never starts, so it counts as always playing.
        let is_playing =
            transport.is_playing || (transport.tempo.is_none() && transport.position.is_none());
        self.has_jumped = is_playing && !self.is_playing;
        self.version += u64::from(is_playing != self.is_playing);
        self.is_playing = is_playing;
        let position = transport.position.filter(|position| position.abs() < FARTHEST_BEAT);
        match position {
            Some(position) if is_playing && !self.has_jumped => {
                self.follow(position, transport.loop_range)
            }
            Some(position) => self.position = position,
            None => {}
        }
        self.samples_since_report = 0;

        if let Some(beats) = transport.beats_per_bar.filter(|beats| BAR_LENGTHS.contains(beats)) {
            self.beats_per_bar = beats;
        }
        let (beat, number) = (position.unwrap_or(self.position), transport.bar_number);
        self.bars.learn(
            beat,
            self.beats_per_bar,
            transport.bar_start,
            number.map(f64::from),
            is_playing && !self.has_jumped,
        );
    }

    pub fn advance(&mut self, samples: usize) {
        if self.is_playing {
            self.position += samples as f64 * self.beats_a_sample;
        }
        self.has_jumped = false;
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

    fn follow(&mut self, reported: f64, loop_range: Option<(f64, f64)>) {
        if let Some((start, end)) = loop_range
            && self.samples_from(end).abs() <= 1.0
            && (start - self.beats_a_sample..end - self.beats_a_sample).contains(&reported)
            && start.abs() < FARTHEST_BEAT
        {
            (self.position, self.has_jumped) = (start + (self.position - end).max(0.0), true);
        }
        if self.samples_from(reported).abs() > SEEK_SECONDS * self.sample_rate {
            (self.position, self.has_jumped) = (reported, true);
        } else {
            let share =
                (self.samples_since_report as f64 / (EASING_SECONDS * self.sample_rate)).min(1.0);
            self.position += (reported - self.position) * share;
        }
    }

    fn samples_from(&self, beat: f64) -> f64 {
        (self.position - beat) / self.beats_a_sample
    }
}
