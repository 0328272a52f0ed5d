//! What describes a parameter.

use super::ChoiceType;
use crate::{Lane, Product};

/// The heading under which hosts list a parameter. Some count group by group, so a released group
/// takes no more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Lane(Lane),
    Time,
    Voice,
    Trigger,
    Detector,
    Slots,
    Midi,
    Output,
    Build,
    Macros,
}

impl Group {
    pub fn all() -> impl Iterator<Item = Self> {
        use Group::*;
        let others = [Time, Voice, Trigger, Detector, Slots, Midi, Output, Build, Macros];
        crate::Lane::ALL.map(Lane).into_iter().chain(others)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Lane(lane) => lane.spec().name,
            Self::Time => "Time",
            Self::Voice => "Voice",
            Self::Trigger => "Trigger",
            Self::Detector => "Detector",
            Self::Slots => "Slots",
            Self::Midi => "MIDI",
            Self::Output => "Output",
            Self::Build => "Build",
            Self::Macros => "Macros",
        }
    }
}

/// Where the editor shows a parameter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Page {
    /// Beside the chosen lane.
    Lane,
    /// The instrument's voice, or the effect's trigger.
    #[default]
    Source,
    Time,
    Accelerando,
    Slots,
    Band,
    Midi,
    Output,
}

/// What sets a parameter apart from the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is no part of a sound, so presets neither store nor set it.
    Live,
    /// It fits the plugin to the user's gear, so a preset that does not name it leaves it alone.
    Setup,
    /// It shapes the sound, so a slot may have its own value for it.
    Ownable,
    /// A CLAP host may modulate it for one voice of the instrument.
    PerVoice,
    /// It is easy to forget, so its page is marked while it is not at its default.
    Notable,
    /// It takes a note away from the canvas's slot, time or height, so the drawn note is without it.
    Undrawn,
}

/// How a number is shown and typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A linear gain, shown in decibels.
    Gain,
    Times,
    /// A bare number.
    Number,
    Semitones,
    Hertz,
    Milliseconds,
    Decibels,
    /// 0 to 1, shown as a percentage.
    Share,
    /// -1 (left) to 1 (right).
    Pan,
    /// Seconds, beats or bars, as other parameters say.
    Time,
    /// The host's quarter notes.
    Beats,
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
    /// What hosts call it, and where they list it.
    pub name: &'static str,
    pub group: Group,
    /// Its name without the words that its place in the editor says already, and that place.
    pub label: &'static str,
    pub page: Page,
    /// The plugins that have it.
    pub products: &'static [Product],
    pub kind: Kind,
    pub default: f64,
    pub roles: &'static [Role],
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

    /// `value` as a host's modulation moves it, by `offset` on its scale of 0 to 1.
    pub fn moved(&self, value: f64, offset: f32) -> f64 {
        self.denormalize(self.normalize(value) + f64::from(offset))
    }

    fn skew(&self) -> f64 {
        match self.kind {
            Kind::Number(range, _) => range.skew(),
            _ => 1.0,
        }
    }
}
