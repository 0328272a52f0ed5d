//! The chosen lane's range, its stretches, and what only it has.

use envelope_core::{Envelope, Segment};
use stickpoint_sound::{Lane, LaneParams, Param};

use super::row::{Control, KNOB, Row, control};

const FIELDS: f32 = 92.0;
pub const WIDTH: f32 = 5.0 * KNOB + FIELDS;

pub fn show(row: &mut Row) {
    let lane = row.scene.session.lane();
    let ([low, high], params) = (row.scene.settings.lane_ends(lane), LaneParams::of(lane));
    let envelope = row.scene.session.envelope().cloned();
    let has = |is_so: fn(&Envelope) -> bool| envelope.as_ref().is_some_and(is_so);
    let on = |param: Param, label: &'static str| -> Control {
        control(param, label).needs("the lane to be on", envelope.is_some())
    };
    row.knob(on(low, "Bottom"));
    // It is the level of an amp lane that is off.
    row.knob(if lane == Lane::Amp { control(high, "Top") } else { on(high, "Top") });
    row.knob(on(params.attack, if has(|e| e.stick().is_none()) { "Stretch" } else { "Attack" }));
    let has_release = has(|envelope| envelope.release_duration() > 0.0);
    row.knob(on(params.release, "Release").needs("a point after the stick point", has_release));
    row.knob(on(params.smoothing, "Smooth").needs("a smoothing segment", has(has_smoothing)));
    let (scale, mode) = (on(Param::FreqScale, "Scale"), on(Param::PitchMode, "Mode"));
    let (kind, resonance) =
        (on(Param::FilterType, "Type"), on(Param::FilterResonance, "Resonance"));
    match lane {
        Lane::Amp => row.wide_knob(FIELDS, control(Param::Declick, "Declick")),
        Lane::Freq => row.fields(FIELDS, &[scale, mode]),
        Lane::Filter => row.fields(FIELDS, &[kind, resonance]),
    }
}

fn has_smoothing(envelope: &Envelope) -> bool {
    envelope.points().iter().skip(1).any(|point| matches!(point.segment, Segment::Smoothing(_)))
}
