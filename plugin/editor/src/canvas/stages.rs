//! Attack, decay, sustain and release, for a lane that sticks, is released and has no loop.

use envelope_core::Moves;

use super::fields::{parse_value, value_example};
use super::grid;
use crate::model::{Movable, Played};
use crate::scene::Scene;
use crate::widgets::Field;

/// The seconds of a stage that is typed as 0: less than a sample.
const SHORTEST: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Attack,
    Decay,
    Sustain,
    Release,
}

impl Stage {
    /// Those that `played` has. With more than two segments before the stick point, no one of them
    /// is the attack.
    pub fn of(scene: &Scene, played: &Played) -> Vec<Self> {
        let all = [Self::Attack, Self::Decay, Self::Sustain, Self::Release];
        all.into_iter().filter(|stage| scene.releases() && stage.points(played).is_some()).collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Attack => "Attack",
            Self::Decay => "Decay",
            Self::Sustain => "Sustain",
            Self::Release => "Release",
        }
    }

    /// Its first and its last point.
    fn points(self, played: &Played) -> Option<[usize; 2]> {
        let stick = played.stick.filter(|_| played.loop_point.is_none())?;
        let last = played.knots.len() - 1;
        match self {
            Self::Attack => matches!(stick, 1 | 2).then_some([0, 1]),
            Self::Decay => (stick == 2).then_some([1, 2]),
            Self::Sustain => Some([stick; 2]),
            Self::Release => (stick < last).then_some([stick, last]),
        }
    }
}

impl Field for Stage {
    fn words(self, scene: &Scene) -> [&'static str; 2] {
        let time = "a time, such as 20 ms, 1.5 s or 1/8";
        [self.name(), if self == Self::Sustain { value_example(scene) } else { time }]
    }

    fn format(self, scene: &Scene) -> Option<String> {
        let played = scene.played()?;
        let [from, to] = self.points(&played)?.map(|index| played.knots[index]);
        Some(match self {
            Self::Sustain => grid::readout(scene).format(to.y),
            _ => scene.time_base().format(to.time - from.time, 3),
        })
    }

    fn movable(self, scene: &Scene) -> Option<Movable> {
        let [first, last] = self.points(scene.played()?.as_ref())?;
        match self {
            Self::Sustain => Movable::new(Moves::Level, [last]),
            _ => Movable::new(Moves::Time, first + 1..=last),
        }
    }

    fn apply(self, scene: &mut Scene, text: &str) -> Option<()> {
        let played = scene.played()?;
        let [first, last] = self.points(&played)?;
        let [from, to] = [first, last].map(|index| played.knots[index]);
        if self == Self::Sustain {
            let y = parse_value(scene, text, to.y)?;
            scene.edit(|draft| draft.set_y(last, y));
        } else {
            let (time_base, shown) = (scene.time_base(), to.time - from.time);
            let time =
                time_base.parse(text, shown).filter(|time| time.is_finite() && *time >= 0.0)?;
            let factor =
                Some(time.max(SHORTEST * time_base.second()) / shown).filter(|f| f.is_finite())?;
            let envelope = scene.edited(|draft| draft.scale_time(first, last, factor))?;
            scene.retime(time_base.is_musical(text), |change| *change.envelope() = Some(envelope));
        }
        scene.view.fit();
        Some(())
    }
}
