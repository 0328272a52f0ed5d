//! The pages about time: its speed and unit, when triggers fall, and the accelerando.

use stickpoint_sound::{Param, Product, RampScope, TriggerDetect, TriggerSource};

use super::row::{Row, control};
use crate::panels::figures::ramp;

pub fn show(row: &mut Row) {
    let settings = &row.scene.settings;
    let is_heard =
        matches!(settings.choice(Param::Trigger), TriggerSource::Audio | TriggerSource::Sidechain);
    let is_level = settings.choice::<TriggerDetect>(Param::TriggerDetect) == TriggerDetect::Level;
    let heard = |param, label| control(param, label).needs("audio as the trigger", is_heard);

    row.wide_knob(58.0, control(Param::Speed, "Speed"));
    let [above, below] = row.column(90.0);
    row.field(above, control(Param::TimeUnit, "Unit"));
    // The instrument has it with its voice.
    if row.scene.product == Product::Effect {
        row.field(below, control(Param::Retrigger, "Retrigger"));
    }
    row.wide_knob(64.0, control(Param::TriggerOffset, "Offset"));
    row.wide_knob(64.0, control(Param::Lookahead, "Lookahead"));
    row.wide_knob(64.0, heard(Param::TriggerHold, "Hold"));
    let hysteresis = heard(Param::TriggerHysteresis, "Hysteresis");
    row.wide_knob(64.0, hysteresis.needs("Detect to be Level", is_level));
}

pub fn accelerando(row: &mut Row) {
    let is_ramp = ramp::is_ramp(&row.scene.settings);
    let is_in_song = row.scene.settings.choice::<RampScope>(Param::AccelScope) == RampScope::Song;
    let ramped = |param, label| control(param, label).needs("two different speeds", is_ramp);
    row.fields(66.0, &[control(Param::AccelStart, "From"), control(Param::AccelEnd, "To")]);
    row.fields(
        86.0,
        &[ramped(Param::AccelLength, "Over"), control(Param::AccelLand, "Land on beat")],
    );
    let bar = ramped(Param::AccelBar, "Starts at").needs("the Song scope", is_in_song);
    row.fields(68.0, &[ramped(Param::AccelScope, "Scope"), bar]);
}
