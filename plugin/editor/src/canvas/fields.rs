//! The numbers of a point that can be typed. The inspector shows them, and the keyboard opens them.

use envelope_core::{Moves, Point, Segment};

use super::grid;
use crate::model::{Movable, PitchUnit, Scale, number, split_number};
use crate::scene::Scene;
use crate::widgets::Field;

/// Of the last selected point. A curve is typed for all that are selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointField {
    Time,
    Value,
    Curve,
}

impl Field for PointField {
    fn words(self, scene: &Scene) -> [&'static str; 2] {
        match self {
            Self::Time => ["Point time", "a time, such as 20 ms, 1/8, 1/8t, 3 beats or 2 bars"],
            Self::Value => ["Point value", value_example(scene)],
            Self::Curve => ["Point curve", "a smoothing from 0 to inf, or a bend from −64 to 64"],
        }
    }

    fn format(self, scene: &Scene) -> Option<String> {
        let (_, point) = selected(scene)?;
        Some(match (self, point.segment) {
            (Self::Time, _) => scene.time_base().format(scene.played()?.time(point.x), 4),
            (Self::Value, _) => grid::readout(scene).format(point.y),
            (Self::Curve, Segment::Smoothing(amount) | Segment::Bend(amount)) => number(amount, 3),
        })
    }

    fn movable(self, scene: &Scene) -> Option<Movable> {
        let (index, _) = selected(scene)?;
        match self {
            Self::Time => Movable::new(Moves::Time, [index]),
            Self::Value => Movable::new(Moves::Level, [index]),
            Self::Curve => None,
        }
    }

    fn apply(self, scene: &mut Scene, text: &str) -> Option<()> {
        let (index, point) = selected(scene)?;
        match self {
            Self::Time => {
                let played = scene.played()?;
                let time = scene.time_base().parse(text, played.time(point.x))?;
                let passes = played.knots.get(index + 1).is_some_and(|next| time >= next.time);
                let (dx, pushes) = (played.distance(index, time), passes || scene.tools.pushes);
                time.is_finite().then(|| scene.edit(|draft| draft.shift(dx, pushes)))?;
                if played.segment(index).is_some_and(|(before, _)| time <= before.time) {
                    scene.tell("The point stopped at the one before it.");
                }
            }
            Self::Value => {
                let y = parse_value(scene, text, point.y)?;
                scene.edit(|draft| draft.map_y(|_| y));
            }
            Self::Curve => {
                let (amount, _) = split_number(text).filter(|(_, unit)| unit.is_empty())?;
                let segment = match point.segment {
                    Segment::Smoothing(_) => (amount >= 0.0).then_some(Segment::Smoothing(amount)),
                    Segment::Bend(_) => {
                        (amount.abs() <= Segment::MAX_BEND).then_some(Segment::Bend(amount))
                    }
                }?;
                scene.edit(|draft| draft.map_segments(|_| segment));
            }
        }
        Some(())
    }
}

/// The last selected point, as it is drawn.
pub fn selected(scene: &Scene) -> Option<(usize, Point)> {
    let index = *scene.session.selection().last()?;
    Some((index, *scene.session.envelope()?.points().get(index)?))
}

pub fn value_example(scene: &Scene) -> &'static str {
    match scene.scale() {
        Scale::Gain(_) => "a level, such as −6 dB or 50 %",
        Scale::Semitones(_) | Scale::Ratio(_) => "a pitch, such as −12 st, 30 ct, 55 Hz or A1",
        Scale::Hertz(_) => "a cutoff, such as 800 Hz, 2 kHz or A5",
        Scale::Other(_) => "a value as the ruler shows them",
        Scale::Plain => "a number",
    }
}

/// The y for a typed value. The pitch lane answers in the unit in which it is spoken to.
pub fn parse_value(scene: &mut Scene, text: &str, shown: f64) -> Option<f64> {
    let readout = grid::readout(scene);
    let y = readout.parse(text, shown)?;
    if let Some(unit) = PitchUnit::of(text).filter(|_| readout.is_pitch()) {
        scene.tools.pitch_unit = unit;
    }
    Some(y)
}
