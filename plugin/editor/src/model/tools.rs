//! How the pointer acts on the canvas, and how values are labelled. The project remembers it.

use serde_json::{Value, json};
use stickpoint_sound::TimeUnit;

use super::{PitchUnit, Scale, Stamp, TimeSnap, ValueSnap};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Pointer,
    Pencil,
    Brush,
}

impl Tool {
    pub const ALL: [Self; 3] = [Self::Pointer, Self::Pencil, Self::Brush];

    pub fn name(self) -> &'static str {
        match self {
            Self::Pointer => "Pointer",
            Self::Pencil => "Pencil",
            Self::Brush => "Brush",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tools {
    pub tool: Tool,
    pub stamp: Stamp,
    /// A dragged point takes those after it along.
    pub pushes: bool,
    /// Until the user chooses, it goes by the time unit.
    pub time_snap: Option<TimeSnap>,
    pub value_snap: ValueSnap,
    pub pitch_unit: PitchUnit,
    /// The key for which pitches are named, and the instrument's note is drawn.
    pub reference_key: u8,
}

impl Default for Tools {
    fn default() -> Self {
        Self::read(&Value::Null)
    }
}

impl Tools {
    /// The snap in force: the brush cannot do without cells.
    pub fn grid(&self, unit: TimeUnit) -> TimeSnap {
        match (self.tool, self.time_snap, unit) {
            (Tool::Brush, None | Some(TimeSnap::Off), _) => TimeSnap::Note(16),
            (_, Some(snap), _) => snap,
            (_, None, TimeUnit::Beats) => TimeSnap::Grid,
            (_, None, TimeUnit::Seconds) => TimeSnap::Off,
        }
    }

    /// What is missing or unknown takes its default.
    pub fn read(value: &Value) -> Self {
        let key = value["key"].as_u64().and_then(|key| u8::try_from(key).ok());
        Self {
            tool: named(&value["tool"], Tool::ALL, Tool::name),
            stamp: named(&value["stamp"], Stamp::ALL, Stamp::name),
            pushes: value["push"] == true,
            time_snap: TimeSnap::ALL.into_iter().find(|snap| value["time"] == snap.name()),
            value_snap: named(&value["value"], ValueSnap::ALL, |snap| snap.name(Scale::Plain)),
            pitch_unit: named(&value["pitch"], PitchUnit::ALL, PitchUnit::name),
            reference_key: key.filter(|&key| key < 128).unwrap_or(60),
        }
    }

    pub fn to_json(self) -> Value {
        json!({
            "tool": self.tool.name(),
            "stamp": self.stamp.name(),
            "push": self.pushes,
            "time": self.time_snap.map(TimeSnap::name),
            "value": self.value_snap.name(Scale::Plain),
            "pitch": self.pitch_unit.name(),
            "key": self.reference_key,
        })
    }
}

fn named<T: Copy + Default, Name: AsRef<str>>(
    stored: &Value,
    options: impl IntoIterator<Item = T>,
    name: impl Fn(T) -> Name,
) -> T {
    options.into_iter().find(|&option| stored == name(option).as_ref()).unwrap_or_default()
}
