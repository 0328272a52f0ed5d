//! Triggers from the song's position.

use stickpoint_sound::{NoteValue, Param};

use crate::patch::Patch;

/// A beat this close after a sample counts as being on it, in samples.
const ON_THE_SAMPLE: f64 = 1e-3;

/// A trigger that lies at or before the next sample.
#[derive(Clone, Copy, Debug)]
pub struct Beat {
    /// How many beats ago it was.
    pub age: f64,
    /// If playback did not run into it, the beats from the trigger before it: 0 at the song's start.
    pub chased_period: Option<f64>,
}

/// Fires once for each multiple of the note value, counted from the song's start.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pulse {
    /// The multiple that fired last, and the note value in beats. `None` while it is not running.
    fired: Option<(f64, f64)>,
}

impl Pulse {
    pub fn is_running(&self) -> bool {
        self.fired.is_some()
    }

    /// Returns the trigger that is due, if any, and the samples until the next: at least one.
    pub fn poll(&mut self, patch: &Patch) -> (Option<Beat>, usize) {
        let (time, settings) = (&patch.time, &patch.settings);
        let period = settings
            .choice::<NoteValue>(Param::TriggerRate)
            .beats(settings.choice(Param::TriggerFeel));
        let now = time.position + ON_THE_SAMPLE * time.beats_a_sample();
        let count = (now / period).floor();
        let age = (time.position - count * period).max(0.0);
        let (beat, latest) = match self.fired {
            Some((fired, same)) if same == period && !time.has_jumped => {
                // Easing may set the position back a little; no beat fires twice for that.
                ((count > fired).then_some(Beat { age, chased_period: None }), count.max(fired))
            }
            _ => (
                Some(Beat { age, chased_period: Some(if count == 0.0 { 0.0 } else { period }) }),
                count,
            ),
        };
        self.fired = Some((latest, period));
        let samples = ((latest + 1.0) * period - now) / time.beats_a_sample();
        (beat, (samples as usize).saturating_add(1))
    }
}
