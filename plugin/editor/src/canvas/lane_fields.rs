//! The numbers of a whole lane that can be typed.

use envelope_core::Moves;
use stickpoint_sound::{Param, Product, SlotKeys, TimeUnit};

use super::fields::{parse_value, value_example};
use super::grid;
use crate::model::{
    Movable, PitchUnit, Played, Readout, format_note, number, parse_note, split_number,
};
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
    pub fn is_in_hertz(scene: &Scene, played: &Played) -> bool {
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
            Self::Length if Self::is_in_hertz(scene, &played) => {
                format!("{} Hz", number(played.pass()?.recip(), 4))
            }
            Self::Length => time_base.format_length(length_of(scene, &played)),
            Self::Depth => readout.format_depth(scene.session.draft()?.depth(readout.scale)?),
            Self::Fade => match scene.session.draft()?.fade(readout.scale) {
                Some(_) => time_base.format(played.held() - played.pass()?, 3),
                None => "Off".to_owned(),
            },
            Self::Start => readout.format(played.knots.first()?.y),
            Self::End => readout.format(played.knots.get(end_of(&played))?.y),
            Self::Key => format_note(scene.drawn_key().into()),
        })
    }

    fn movable(self, scene: &Scene) -> Option<Movable> {
        let played = scene.played()?;
        match self {
            Self::Length => {
                let is_held = played.pass().is_some() || counts_only_held(scene, &played);
                let last = if is_held { end_of(&played) } else { played.knots.len() - 1 };
                Movable::new(Moves::Time, played.loop_point.unwrap_or(0) + 1..=last)
            }
            Self::Start => Movable::new(Moves::Level, [0]),
            Self::End => Movable::new(Moves::Level, [end_of(&played)]),
            Self::Depth | Self::Fade | Self::Key => None,
        }
    }

    fn apply(self, scene: &mut Scene, text: &str) -> Option<()> {
        let (played, time_base, scale) = (scene.played()?, scene.time_base(), scene.scale());
        match self {
            Self::Length => {
                let is_bare = !text.contains('/')
                    && split_number(text).is_some_and(|(_, unit)| unit.is_empty());
                let unit = if is_bare && Self::is_in_hertz(scene, &played) { " Hz" } else { "" };
                let (text, length) = (format!("{text}{unit}"), length_of(scene, &played));
                let factor = time_base.parse(&text, length)? / length;
                (factor.is_finite() && factor > 0.0)
                    .then(|| lengthen(scene, factor, time_base.is_musical(&text)))?;
            }
            Self::Depth => {
                let depth = scene.session.draft()?.depth(scale)?;
                let furthest = grid::readout(scene).parse_depth(text, depth)?;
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
            Self::End if names_a_drums_note(scene, text) => {
                let last = end_of(&played);
                let readout = Readout { key: grid::UNTRACKED, ..grid::readout(scene) };
                let y = readout.parse(text, played.knots[last].y)?;
                let envelope = scene.edited(|draft| draft.set_y(last, y))?;
                scene.change(|change| {
                    *change.envelope() = Some(envelope);
                    change.set_alone(Param::PitchTracking, 0.0);
                });
                scene.tools.pitch_unit = PitchUnit::of(text).unwrap_or(readout.unit);
                scene.view.fit();
                scene.tell("Pitch tracking is off, so every key ends on this note.");
            }
            Self::Start | Self::End => {
                let index = if self == Self::Start { 0 } else { end_of(&played) };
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

/// Makes the loop, or else the lane, `factor` times as long. With `syncs` it follows the tempo.
pub fn lengthen(scene: &mut Scene, factor: f64, syncs: bool) {
    let scale = scene.scale();
    if let Some(envelope) = scene.edited(|draft| draft.lengthen(factor, scale)) {
        scene.retime(syncs, |change| *change.envelope() = Some(envelope));
    }
}

/// Whether `text` is a pitch that should hold on every key. The drums of a kit have their keys,
/// and may depend on them.
fn names_a_drums_note(scene: &Scene, text: &str) -> bool {
    let readout = grid::readout(scene);
    scene.product == Product::Instrument
        && scene.tracks_keys()
        && scene.settings.choice::<SlotKeys>(Param::SlotKeys) != SlotKeys::Play
        && readout.is_pitch()
        && PitchUnit::of(text).unwrap_or(readout.unit) != PitchUnit::Interval
}

/// The point at which a lane without a release comes to rest.
fn end_of(played: &Played) -> usize {
    played.stick.unwrap_or(played.knots.len() - 1)
}

/// The transport never lets go of a lane, so there the release does not count.
fn counts_only_held(scene: &Scene, played: &Played) -> bool {
    !scene.releases() && played.held() > 0.0
}

fn length_of(scene: &Scene, played: &Played) -> f64 {
    let is_held = counts_only_held(scene, played);
    played.pass().unwrap_or(if is_held { played.held() } else { played.duration() })
}
