//! What the editor keeps in the host's project. None of it changes the sound.

use serde_json::{Value, json};
use stickpoint_library::Preferences;
use stickpoint_sound::Document;

use super::Tools;

/// The window's size before scaling, and its scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Geometry {
    pub size: [f32; 2],
    pub scale: f32,
}

impl Geometry {
    pub const SMALLEST: [f32; 2] = [940.0, 580.0];
    pub const SCALES: [f32; 6] = [0.75, 1.0, 1.25, 1.5, 1.75, 2.0];
    const LARGEST: f32 = 4096.0;

    /// The nearest geometry that the editor can be laid out in.
    pub fn bounded(self) -> Self {
        let ([width, height], [least_width, least_height]) = (self.size, Self::SMALLEST);
        let side = |length: f32, least: f32| length.round().max(least).min(Self::LARGEST);
        Self {
            size: [side(width, least_width), side(height, least_height)],
            scale: self.scale.clamp(0.75, 2.0),
        }
    }
}

impl Default for Geometry {
    fn default() -> Self {
        Self { size: [1180.0, 700.0], scale: 1.0 }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Memo {
    pub geometry: Geometry,
    pub tools: Tools,
    /// The preset that was last loaded or saved.
    pub preset: Option<String>,
    /// The drawings of lanes that are switched off.
    pub parked: Document,
    /// A morph has been set up.
    pub morphs: bool,
}

impl Memo {
    /// That of an instance whose project has none yet.
    pub fn first(preferences: &Preferences) -> Self {
        let usual = Geometry::default();
        let geometry = Geometry { scale: preferences.scale.unwrap_or(usual.scale), ..usual };
        Self { geometry: geometry.bounded(), ..Self::default() }
    }

    /// What is missing or unreadable takes its default.
    pub fn read(text: Option<&str>) -> Self {
        let value: Value =
            text.and_then(|text| serde_json::from_str(text).ok()).unwrap_or_default();
        let Geometry { size: [width, height], scale } = Geometry::default();
        let number = |key: &str, default: f32| value[key].as_f64().map_or(default, |n| n as f32);
        let size = [number("width", width), number("height", height)];
        Self {
            geometry: Geometry { size, scale: number("scale", scale) }.bounded(),
            tools: Tools::read(&value["tools"]),
            morphs: value["morphs"] == true,
            preset: value["preset"].as_str().map(str::to_owned),
            parked: Document::from_json(&value["off"]).unwrap_or_default(),
        }
    }

    pub fn write(&self) -> String {
        let Geometry { size: [width, height], scale } = self.geometry;
        let (preset, off) = (&self.preset, self.parked.to_json());
        json!({
            "width": width, "height": height, "scale": scale, "preset": preset, "off": off,
            "morphs": self.morphs, "tools": self.tools.to_json(),
        })
        .to_string()
    }
}
