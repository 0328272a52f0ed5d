//! Finds the cue that the host's position lies in.

use stickpoint_sound::Playing;

use crate::context::Context;
use crate::timeline::ON_THE_SAMPLE;

#[derive(Default)]
pub struct CueReader {
    playing: Option<Playing>,
    /// The beat at which the next cue starts or ends. `None` where the cues must be read again.
    until: Option<f64>,
    /// The furthest beat since playback began or jumped. Easing may set the position back a little.
    reached: Option<f64>,
}

impl CueReader {
    /// The cues may have changed.
    pub fn update(&mut self) {
        self.until = None;
    }

    /// Follows the position, and returns the samples until any cue starts or ends.
    #[inline]
    pub fn begin(&mut self, context: &Context) -> usize {
        let (time, cues) = (&context.time, &context.document.cues);
        if cues.is_empty() || !time.is_playing {
            *self = Self::default();
            return usize::MAX;
        }
        let now = time.position + ON_THE_SAMPLE * time.beats_a_sample();
        let reached = self.reached.filter(|_| !time.has_jumped).map_or(now, |beat| beat.max(now));
        self.reached = Some(reached);
        let until = self.until.filter(|&until| reached < until && !time.has_jumped);
        let until = until.unwrap_or_else(|| {
            let (playing, until) = cues.at(reached);
            self.playing = playing;
            until
        });
        self.until = Some(until);
        (((until - now) / time.beats_a_sample()).ceil() as usize).max(1)
    }

    pub fn playing(&self) -> Option<&Playing> {
        self.playing.as_ref()
    }

    /// Whether `beat` is yet to come.
    pub fn is_before(&self, beat: f64) -> bool {
        self.reached.is_some_and(|reached| reached < beat)
    }
}
