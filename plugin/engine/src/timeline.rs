//! The host's time, made steady.
//!
//! The position is counted here from the tempo, and only eased toward what the host reports, so that
//! jitter is not heard and nothing drifts. A large difference is a seek.

use stickpoint_sound::FALLBACK_TEMPO;

use crate::Transport;
use crate::monitor::Tempo;

const TEMPOS: std::ops::RangeInclusive<f64> = 1.0..=2000.0;
const BAR_LENGTHS: std::ops::RangeInclusive<f64> = 0.0625..=1024.0;
const FARTHEST_BEAT: f64 = 1e9;

/// A difference from the host's position above this is a seek.
const SEEK_SECONDS: f64 = 0.02;
/// The time constant with which a smaller one is made up.
const EASING_SECONDS: f64 = 0.5;

#[derive(Clone, Debug)]
pub struct Timeline {
    pub sample_rate: f64,
    /// Beats a minute: the last that the host gave.
    pub tempo: f64,
    pub beats_per_bar: f64,
    pub is_playing: bool,
    /// Beats from the song's start at the next sample.
    pub position: f64,
    /// The position has not run on from the block before: playback has started, or moved.
    pub has_jumped: bool,
    /// Samples since the reset, wrapping.
    count: usize,
    has_tempo: bool,
    beats_a_sample: f64,
    max_block: usize,
    samples_since_report: usize,
    /// By how many samples the host was ahead at the last report that was believed.
    last_lead: f64,
    /// For how many more samples a sudden lead is put down to the framework; see `is_miscounted`.
    doubt: usize,
}

impl Timeline {
    pub fn new(sample_rate: f64, max_block: usize) -> Self {
        Self {
            sample_rate,
            tempo: FALLBACK_TEMPO,
            beats_per_bar: 4.0,
            is_playing: false,
            position: 0.0,
            has_jumped: false,
            count: 0,
            has_tempo: false,
            beats_a_sample: FALLBACK_TEMPO / 60.0 / sample_rate,
            max_block,
            samples_since_report: 0,
            last_lead: 0.0,
            doubt: 0,
        }
    }

    pub fn reset(&mut self) {
        (self.is_playing, self.position, self.doubt, self.count) = (false, 0.0, 0, 0);
    }

    /// The samples to the next multiple of `grid`, a power of two, since the reset. What is decided
    /// only on such a grid cannot depend on the host's block size.
    pub fn samples_to_grid(&self, grid: usize) -> usize {
        grid - self.count % grid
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

    /// Takes the host's report for a block, and says whether the tempo has changed.
    pub fn update(&mut self, transport: Transport) -> bool {
        let tempo = transport.tempo.filter(|tempo| TEMPOS.contains(tempo));
        let position = transport.position.filter(|position| position.abs() < FARTHEST_BEAT);
        let new_tempo = tempo.filter(|&tempo| tempo != self.tempo);
        if let Some(tempo) = new_tempo {
            (self.tempo, self.beats_a_sample) = (tempo, tempo / 60.0 / self.sample_rate);
            self.doubt = self.max_block;
        }
        self.has_tempo = tempo.is_some();
        if let Some(beats) = transport.beats_per_bar.filter(|beats| BAR_LENGTHS.contains(beats)) {
            self.beats_per_bar = beats;
        }
        // A host with no time at all never starts, so it counts as always playing.
        let is_playing =
            transport.is_playing || (transport.tempo.is_none() && transport.position.is_none());
        self.has_jumped = is_playing && !self.is_playing;
        self.is_playing = is_playing;
        match position {
            Some(position) if is_playing && !self.has_jumped => {
                self.follow(position, transport.loop_range)
            }
            Some(position) => (self.position, self.last_lead) = (position, 0.0),
            None => {}
        }
        self.samples_since_report = 0;
        new_tempo.is_some()
    }

    pub fn advance(&mut self, samples: usize) {
        if self.is_playing {
            self.position += samples as f64 * self.beats_a_sample;
        }
        self.has_jumped = false;
        self.count = self.count.wrapping_add(samples);
        self.samples_since_report += samples;
        self.doubt = self.doubt.saturating_sub(samples);
    }

    fn follow(&mut self, reported: f64, loop_range: Option<(f64, f64)>) {
        if let Some((start, end)) = loop_range
            && self.samples_from(end).abs() <= 1.0
            && (start - self.beats_a_sample..end - self.beats_a_sample).contains(&reported)
            && start.abs() < FARTHEST_BEAT
        {
            (self.position, self.has_jumped) = (start + (self.position - end).max(0.0), true);
            (self.doubt, self.last_lead) = (self.max_block, 0.0);
        }
        let lead = -self.samples_from(reported);
        if self.is_miscounted(lead) {
            return;
        }
        if lead.abs() > SEEK_SECONDS * self.sample_rate {
            (self.position, self.has_jumped, self.last_lead) = (reported, true, 0.0);
        } else {
            let share =
                (self.samples_since_report as f64 / (EASING_SECONDS * self.sample_rate)).min(1.0);
            self.position += (reported - self.position) * share;
            self.last_lead = lead * (1.0 - share);
        }
    }

    /// After a change of tempo or a loop's wrap inside a CLAP block, the framework reports a position
    /// that is ahead by that event's offset, until the block ends.
    fn is_miscounted(&self, lead: f64) -> bool {
        self.doubt > 0 && (0.75..=self.max_block as f64).contains(&(lead - self.last_lead))
    }

    fn samples_from(&self, beat: f64) -> f64 {
        (self.position - beat) / self.beats_a_sample
    }
}
