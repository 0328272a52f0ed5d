//! The chosen lane's range, its stretches, and what only it has.

use envelope_core::{Envelope, Segment};
use stickpoint_sound::{Kind, Neutral, Param};

use super::row::{Control, KNOB, Row, control};

const FIELDS: f32 = 92.0;
pub const WIDTH: f32 = 5.0 * KNOB + FIELDS;

pub fn show(row: &mut Row) {
    let lane = row.scene.session.lane();
    let ([low, high], params) = (row.scene.settings.range(lane).params, lane.spec());
    let envelope = row.scene.session.envelope().cloned();
    let has = |is_so: fn(&Envelope) -> bool| envelope.as_ref().is_some_and(is_so);
    let on =
        |param: Param| -> Control { control(param).needs("the lane to be on", envelope.is_some()) };
    // A lane that gives its top while it is off still uses that, and its other controls.
    let in_use =
        |param: Param| if lane.neutral() == Neutral::Top { control(param) } else { on(param) };
    row.knob(on(low));
    row.knob(in_use(high));
    let attack = on(params.attack);
    row.knob(if has(|e| e.stick().is_none()) { attack.labelled("Stretch") } else { attack });
    let has_release = has(|envelope| envelope.release_duration() > 0.0);
    row.knob(on(params.release).needs("a point after the stick point", has_release));
    row.knob(on(params.smoothing).needs("a smoothing segment", has(has_smoothing)));
    match *params.extras {
        [only] if matches!(only.spec().kind, Kind::Number(..)) => {
            row.wide_knob(FIELDS, in_use(only))
        }
        ref extras => {
            row.fields(FIELDS, &Vec::from_iter(extras.iter().map(|&extra| in_use(extra))))
        }
    }
}

fn has_smoothing(envelope: &Envelope) -> bool {
    envelope.points().iter().skip(1).any(|point| matches!(point.segment, Segment::Smoothing(_)))
}
