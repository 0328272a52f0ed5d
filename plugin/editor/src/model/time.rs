//! Time in the units that people read and type.

use stickpoint_sound::TimeUnit;

use super::{number, split_number};

/// The envelopes' time unit, and what relates it to the other.
#[derive(Clone, Copy, Debug)]
pub struct TimeBase {
    pub unit: TimeUnit,
    pub bpm: f64,
    pub beats_per_bar: f64,
}

impl TimeBase {
    /// A beat in the time unit.
    pub fn beat(self) -> f64 {
        match self.unit {
            TimeUnit::Beats => 1.0,
            TimeUnit::Seconds => 60.0 / self.bpm,
        }
    }

    /// A second in the time unit.
    pub fn second(self) -> f64 {
        self.beat() * self.bpm / 60.0
    }

    /// The shortest round step that is at least `least`.
    pub fn step(self, least: f64) -> f64 {
        match self.unit {
            TimeUnit::Seconds => round_step(least),
            TimeUnit::Beats => least.log2().ceil().exp2(),
        }
    }

    /// `time` with its unit, to `digits` significant digits.
    pub fn format(self, time: f64, digits: i32) -> String {
        match self.unit {
            TimeUnit::Seconds if time.abs() < 1.0 => format!("{} ms", number(time * 1e3, digits)),
            TimeUnit::Seconds => format!("{} s", number(time, digits)),
            TimeUnit::Beats if time == 1.0 => "1 beat".to_owned(),
            TimeUnit::Beats => format!("{} beats", number(time, digits)),
        }
    }

    /// A ruler's label: parts of a beat are fractions.
    pub fn label(self, time: f64) -> String {
        let parts = [2.0, 4.0, 8.0, 16.0, 32.0, 64.0];
        let part = parts.into_iter().find(|part| (time * part).fract() == 0.0);
        match (self.unit, part) {
            _ if time == 0.0 => "0".to_owned(),
            (TimeUnit::Beats, Some(part)) if time.fract() != 0.0 => {
                let whole = if time > 1.0 { format!("{}+", time.trunc()) } else { String::new() };
                format!("{whole}{}/{part}", time.fract() * part)
            }
            _ => self.format(time, 7),
        }
    }

    /// A bare number is in the unit in which `shown` is written.
    pub fn parse(self, text: &str, shown: f64) -> Option<f64> {
        let (value, suffix) = split_number(text)?;
        let unit = match (suffix.as_str(), self.unit) {
            ("", TimeUnit::Seconds) if shown.abs() < 1.0 => 1e-3,
            ("", _) => 1.0,
            ("ms", _) => self.second() / 1e3,
            ("s", _) => self.second(),
            ("b" | "beat" | "beats", _) => self.beat(),
            ("bar" | "bars", _) => self.beat() * self.beats_per_bar,
            _ => return None,
        };
        Some(value * unit)
    }
}

/// The smallest of 1, 2 and 5 times a power of ten that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let decade = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|step| step * decade >= least).unwrap_or(10.0) * decade
}
