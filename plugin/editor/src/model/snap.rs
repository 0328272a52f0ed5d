//! The grids that dragged points can keep to.

use super::{Scale, TimeBase};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeSnap {
    Off,
    /// Whatever lines the zoom shows.
    Grid,
    /// This many to a whole note.
    Note(u8),
    Triplet(u8),
    Milliseconds(u8),
}

impl TimeSnap {
    pub const ALL: [Self; 12] = [
        Self::Off,
        Self::Grid,
        Self::Note(4),
        Self::Note(8),
        Self::Note(16),
        Self::Note(32),
        Self::Triplet(4),
        Self::Triplet(8),
        Self::Triplet(16),
        Self::Milliseconds(1),
        Self::Milliseconds(10),
        Self::Milliseconds(100),
    ];

    pub fn name(self) -> String {
        match self {
            Self::Off => "Off".into(),
            Self::Grid => "Grid".into(),
            Self::Note(value) => format!("1/{value}"),
            Self::Triplet(value) => format!("1/{value}t"),
            Self::Milliseconds(count) => format!("{count} ms"),
        }
    }

    pub fn is_musical(self) -> bool {
        matches!(self, Self::Note(_) | Self::Triplet(_))
    }

    /// The step in the time unit. `grid` is the distance between the canvas's lines.
    pub fn step(self, time_base: TimeBase, grid: f64) -> Option<f64> {
        match self {
            Self::Off => None,
            Self::Grid => Some(grid),
            Self::Note(value) => Some(time_base.beat() * 4.0 / f64::from(value)),
            Self::Triplet(value) => Some(time_base.beat() * 8.0 / 3.0 / f64::from(value)),
            Self::Milliseconds(count) => Some(time_base.second() * f64::from(count) / 1e3),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ValueSnap {
    #[default]
    Off,
    /// Decibels or semitones.
    Fine,
    /// 6 dB, or octaves.
    Coarse,
    /// Eighths of the lane.
    Eighths,
}

impl ValueSnap {
    pub const ALL: [Self; 4] = [Self::Off, Self::Fine, Self::Coarse, Self::Eighths];

    pub fn name(self, scale: Scale) -> &'static str {
        match (self, scale) {
            (Self::Off, _) => "Off",
            (Self::Eighths, _) => "Eighths",
            (Self::Fine, Scale::Gain(_)) => "1 dB",
            (Self::Coarse, Scale::Gain(_)) => "6 dB",
            (Self::Fine, Scale::Other(_)) => "Fine",
            (Self::Coarse, Scale::Other(_)) => "Coarse",
            (Self::Fine, Scale::Plain) => "0.01",
            (Self::Coarse, Scale::Plain) => "1",
            (Self::Fine, _) => "Semitone",
            (Self::Coarse, _) => "Octave",
        }
    }

    /// The grid line nearest to `y`, or the one that is `steps` above that.
    pub fn apply(self, scale: Scale, y: f64, steps: f64) -> f64 {
        let step = match (self, scale) {
            (Self::Off, _) => return y,
            (Self::Eighths, _) => return ((y * 8.0).round() + steps) / 8.0,
            (Self::Fine, Scale::Other(_)) => 0.05,
            (Self::Coarse, Scale::Other(_)) => 0.5,
            (Self::Fine, Scale::Plain) => 0.01,
            (Self::Fine, _) | (Self::Coarse, Scale::Plain) => 1.0,
            (Self::Coarse, Scale::Gain(_)) => 6.0,
            (Self::Coarse, _) => 12.0,
        };
        let direction = (scale.value(1.0) - scale.value(0.0)).signum();
        // Silence lies infinitely many decibels down, so stepping up starts from the floor.
        let level = scale.level(y).max(if steps == 0.0 { f64::MIN } else { scale.floor() });
        scale.y_at_level(((level / step).round() + steps * direction) * step)
    }
}
