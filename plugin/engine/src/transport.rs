//! The host's time, as it is told and as it is shown.

/// The host's time at the first sample of a block.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transport {
    pub is_playing: bool,
    /// Beats a minute.
    pub tempo: Option<f64>,
    /// How much the tempo changes with each sample of the block.
    pub tempo_step: f64,
    /// Beats (quarter notes) from the song's start.
    pub position: Option<f64>,
    pub beats_per_bar: Option<f64>,
    /// The beat at which the present bar began.
    pub bar_start: Option<f64>,
    /// That bar's number; the song's first is 0.
    pub bar_number: Option<i32>,
    /// The first and the last beat of the host's loop, while it is on.
    pub loop_range: Option<(f64, f64)>,
}

impl Transport {
    /// A host that plays at `position`, in one tempo and meter.
    pub(super) fn steady(tempo: Tempo, position: f64) -> Self {
        Self {
            is_playing: true,
            tempo: Some(tempo.bpm.into()),
            position: Some(position),
            beats_per_bar: Some(tempo.beats_per_bar.into()),
            ..Self::default()
        }
    }

    /// A host with no time at all never starts, so it counts as always playing.
    pub(super) fn plays(self) -> bool {
        self.is_playing || (self.tempo.is_none() && self.position.is_none())
    }
}

/// The host's time, as the engine uses it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tempo {
    /// Beats a minute.
    pub bpm: f32,
    /// The host gave no tempo.
    pub is_fallback: bool,
    pub beats_per_bar: f32,
}
