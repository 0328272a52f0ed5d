//! The numbers of a whole lane that can be typed.

use stickpoint_sound::TimeUnit;

use super::fields::{parse_value, value_example};
use super::grid;
use super::timing::{self, Measure, Pace};
use crate::model::{Played, format_note, number, parse_note, split_number};
use crate::scene::Scene;
use crate::widgets::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LaneField {
    /// Of the loop, or else of all.
    Length,
    Depth,
    Fade,
    Start,
    End,
    Key,
}

impl LaneField {
    /// A loop that does not follow the tempo is spoken of in hertz.
    pub fn is_rate(scene: &Scene, played: &Played) -> bool {
        played.pass().is_some() && scene.time_base().unit == TimeUnit::Seconds
    }
}

impl Field for LaneField {
    fn words(self, scene: &Scene) -> [&'static str; 2] {
        match self {
            Self::Length => {
                ["Lane length", "a length or a rate, such as 250 ms, 5 Hz, 1/8d or 2 bars"]
            }
            Self::Depth => ["Loop depth", "how far the loop swings, such as 12 dB, 30 ct or 2 oct"],
            Self::Fade => [
                "Loop fade-in",
                "the time that the loop takes to grow, such as 1 s or 2 bars, or 0",
            ],
            Self::Start => ["Start value", value_example(scene)],
            Self::End => ["End value", value_example(scene)],
            Self::Key => {
                ["Reference key", "the key for which notes and hertz are named, such as C2"]
            }
        }
    }

    fn format(self, scene: &Scene) -> Option<String> {
        let (played, time_base, readout) =
            (scene.played()?, scene.time_base(), grid::readout(scene));
        Some(match self {
            Self::Length if Self::is_rate(scene, &played) => {
                format!("{} Hz", number(played.pass()?.recip(), 4))
            }
            Self::Length => time_base.format_length(length_of(scene, &played)),
            Self::Depth => readout.format_depth(scene.session.draft()?.swing(readout.scale)?),
            Self::Fade => match scene.session.draft()?.fade(readout.scale) {
                Some(_) => time_base.format(played.held() - played.pass()?, 3),
                None => "Off".to_owned(),
            },
            Self::Start => readout.format(played.knots.first()?.y),
            Self::End => readout.format(played.knots.last()?.y),
            Self::Key => format_note(readout.key.into()),
        })
    }

    fn apply(self, scene: &mut Scene, text: &str) -> Option<()> {
        let (played, time_base, scale) = (scene.played()?, scene.time_base(), scene.scale());
        match self {
            Self::Length => {
                let is_bare = !text.contains('/')
                    && split_number(text).is_some_and(|(_, unit)| unit.is_empty());
                let unit = if is_bare && Self::is_rate(scene, &played) { " Hz" } else { "" };
                let (text, length) = (format!("{text}{unit}"), length_of(scene, &played));
                let factor = time_base.parse(&text, length)? / length;
                let measure =
                    if time_base.is_musical(&text) { Measure::Musical } else { Measure::Absolute };
                (factor.is_finite() && factor > 0.0)
                    .then(|| timing::lengthen(scene, factor, measure))?;
            }
            Self::Depth => {
                let swing = scene.session.draft()?.swing(scale)?;
                let furthest = grid::readout(scene).parse_depth(text, swing)?;
                scene.edit(|draft| draft.set_depth(furthest, scale));
                scene.view.fit();
            }
            Self::Fade => {
                let is_on = scene.session.draft()?.fade(scale).is_some();
                let shown = if is_on { played.held() - played.pass()? } else { time_base.second() };
                let is_off = text.trim().eq_ignore_ascii_case("off");
                let time = if is_off { 0.0 } else { time_base.parse(text, shown)? };
                let passes = Some(time / played.pass()?).filter(|passes| *passes >= 0.0)?;
                let passes = (passes.round() as usize).max(usize::from(time > 0.0));
                scene.edit(|draft| draft.set_fade(passes, scale));
                scene.view.fit();
            }
            Self::Start | Self::End => {
                let index = if self == Self::Start { 0 } else { played.knots.len() - 1 };
                let y = parse_value(scene, text, played.knots.get(index)?.y)?;
                scene.edit(|draft| draft.set_y(index, y));
                scene.view.fit();
            }
            Self::Key => {
                scene.tools.reference_key = parse_note(text)?.round().clamp(0.0, 127.0) as u8
            }
        }
        Some(())
    }
}

/// The transport never lets go of a lane, so there the release does not count.
fn length_of(scene: &Scene, played: &Played) -> f64 {
    let is_held = Pace::new(scene).is_some() && played.held() > 0.0;
    played.pass().unwrap_or(if is_held { played.held() } else { played.duration() })
}
