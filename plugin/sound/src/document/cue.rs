//! Cues: slots that play for stretches of the song.

use std::ops::Range;
use std::sync::Arc;

use super::SlotId;

pub const MAX_CUES: usize = 256;

/// No host's position is further from the song's start.
const FARTHEST_BEAT: f64 = 1e9;

/// Plays a slot from `start` to `end`, in beats. One that exists is valid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cue {
    slot: SlotId,
    start: f64,
    end: f64,
    every: Option<f64>,
}

impl Cue {
    /// With `every`, it comes again after each so many beats. The error gives the cause.
    pub fn new(slot: SlotId, beats: Range<f64>, every: Option<f64>) -> Result<Self, String> {
        let Range { start, end } = beats;
        for (key, beat) in [("start", start), ("end", end), ("every", every.unwrap_or(0.0))] {
            if beat.is_nan() || beat.abs() > FARTHEST_BEAT {
                return Err(format!("\"{key}\" must be within {FARTHEST_BEAT} beats of 0"));
            }
        }
        if end <= start {
            return Err(format!("\"end\" ({end}) must be after \"start\" ({start})"));
        }
        // The difference of two decimals may be a rounding above the decimal that was meant.
        match every {
            Some(every) if every < (end - start) * (1.0 - 1e-9) => Err(format!(
                "\"every\" ({every}) must be at least the beats from \"start\" ({start}) to \"end\" ({end})"
            )),
            _ => Ok(Self { slot, start, end, every }),
        }
    }

    pub fn slot(self) -> SlotId {
        self.slot
    }

    /// Those of the first time that it plays.
    pub fn beats(self) -> Range<f64> {
        self.start..self.end
    }

    pub fn every(self) -> Option<f64> {
        self.every
    }

    /// The beats of the time that it plays which holds `beat`, or else of the next one.
    pub fn time_from(self, beat: f64) -> Option<Range<f64>> {
        let Some(every) = self.every else { return (beat < self.end).then(|| self.beats()) };
        let after = |times: f64| self.start + times * every..self.end + times * every;
        let times = ((beat - self.start) / every).floor().max(0.0);
        Some(if beat < after(times).end { after(times) } else { after(times + 1.0) })
    }
}

/// At most [`MAX_CUES`], in the order in which they are stored. A clone allocates nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cues(Option<Arc<[Cue]>>);

/// One time that a cue plays.
#[derive(Clone, Debug, PartialEq)]
pub struct Playing {
    /// Its place among the cues.
    pub index: usize,
    pub slot: SlotId,
    pub beats: Range<f64>,
}

impl Cues {
    pub fn new(cues: impl IntoIterator<Item = Cue>) -> Result<Self, String> {
        let cues: Arc<[Cue]> = cues.into_iter().collect();
        match cues.len() {
            0 => Ok(Self(None)),
            1..=MAX_CUES => Ok(Self(Some(cues))),
            count => Err(format!("{count} cues are more than the limit of {MAX_CUES}")),
        }
    }

    pub fn as_slice(&self) -> &[Cue] {
        self.0.as_deref().unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The cue that is heard at `beat`, and the next beat at which any starts or ends.
    ///
    /// A plain cue wins over one that repeats, and otherwise the one that began later.
    pub fn at(&self, beat: f64) -> (Option<Playing>, f64) {
        let (mut heard, mut best, mut next) = (None, None, f64::INFINITY);
        for (index, cue) in self.as_slice().iter().enumerate() {
            let Some(beats) = cue.time_from(beat) else { continue };
            let (has_begun, rank) = (beats.start <= beat, Some((cue.every.is_none(), beats.start)));
            next = next.min(if has_begun { beats.end } else { beats.start });
            if has_begun && rank >= best {
                (heard, best) = (Some(Playing { index, slot: cue.slot, beats }), rank);
            }
        }
        (heard, next)
    }
}
