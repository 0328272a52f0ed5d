//! What describes a parameter.

use super::ChoiceType;
use crate::Product;

/// The heading under which hosts list a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Amp,
    Freq,
    Filter,
    Time,
    Voice,
    Trigger,
    Detector,
    Slots,
    Midi,
    Output,
}

impl Group {
    pub const ALL: [Self; 10] = [
        Self::Amp,
        Self::Freq,
        Self::Filter,
        Self::Time,
        Self::Voice,
        Self::Trigger,
        Self::Detector,
        Self::Slots,
        Self::Midi,
        Self::Output,
    ];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Amp => "Amp",
            Self::Freq => "Freq",
            Self::Filter => "Filter",
            Self::Time => "Time",
            Self::Voice => "Voice",
            Self::Trigger => "Trigger",
            Self::Detector => "Detector",
            Self::Slots => "Slots",
            Self::Midi => "MIDI",
            Self::Output => "Output",
        }
    }
}

/// How a number is shown and typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A linear gain, shown in decibels.
    Gain,
    Times,
    Semitones,
    Hertz,
    Milliseconds,
    Decibels,
    /// 0 to 1, shown as a percentage.
    Share,
    /// Seconds or beats, whichever the time unit is.
    Time,
    Voices,
    Bar,
    Slot,
    /// A MIDI key, shown by its name, with middle C as C4.
    Key,
    /// A MIDI channel from 1; 0 is any.
    Channel,
    /// A MIDI controller; 0 is off.
    Controller,
}

/// A span of numbers, and how a host's 0 to 1 is spread over it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub min: f64,
    /// The value at 0.5.
    pub middle: f64,
    pub max: f64,
}

impl Range {
    /// The power that turns the linear position into the host's.
    pub fn skew(self) -> f64 {
        0.5_f64.log((self.middle - self.min) / (self.max - self.min))
    }
}

/// The values that a parameter takes. All are held as `f64`: a choice's index, a switch's 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Number(Range, Unit),
    /// From the first to the second, both included.
    Integer(i32, i32, Unit),
    Choice {
        of: ChoiceType,
        ids: &'static [&'static str],
        names: &'static [&'static str],
    },
    Switch,
}

/// One row of the table.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    /// What projects and presets store. It never changes.
    pub id: &'static str,
    pub name: &'static str,
    pub group: Group,
    /// The plugins that have it.
    pub products: &'static [Product],
    pub kind: Kind,
    pub default: f64,
    /// One sentence for the editor's hint line and the manual.
    pub help: &'static str,
}

impl Spec {
    /// The lowest and the highest value.
    pub fn bounds(&self) -> (f64, f64) {
        match self.kind {
            Kind::Number(range, _) => (range.min, range.max),
            Kind::Integer(min, max, _) => (f64::from(min), f64::from(max)),
            Kind::Choice { ids, .. } => (0.0, (ids.len() - 1) as f64),
            Kind::Switch => (0.0, 1.0),
        }
    }

    /// The nearest value that the parameter can take; the default for what is not a number.
    pub fn clamp(&self, value: f64) -> f64 {
        let (min, max) = self.bounds();
        match self.kind {
            _ if value.is_nan() => self.default,
            Kind::Number(..) => value.clamp(min, max),
            _ => value.round().clamp(min, max),
        }
    }

    /// Where `value` lies from 0 to 1, for a host or a knob.
    pub fn normalize(&self, value: f64) -> f64 {
        let (min, max) = self.bounds();
        ((self.clamp(value) - min) / (max - min)).powf(self.skew())
    }

    /// The inverse of [`Self::normalize`].
    pub fn denormalize(&self, position: f64) -> f64 {
        let (min, max) = self.bounds();
        self.clamp(min + (max - min) * position.clamp(0.0, 1.0).powf(self.skew().recip()))
    }

    fn skew(&self) -> f64 {
        match self.kind {
            Kind::Number(range, _) => range.skew(),
            _ => 1.0,
        }
    }
}
