//! The pages about time: its speed and unit, when triggers fall, and the accelerando.

use stickpoint_sound::{Param, RampScope, TriggerDetect, TriggerSource};

use super::row::{Row, control};
use crate::panels::figures::ramp;

pub fn show(row: &mut Row) {
    let settings = &row.scene.settings;
    let is_heard =
        matches!(settings.choice(Param::Trigger), TriggerSource::Audio | TriggerSource::Sidechain);
    let is_level = settings.choice::<TriggerDetect>(Param::TriggerDetect) == TriggerDetect::Level;
    let heard = |param| control(param).needs("audio as the trigger", is_heard);

    row.wide_knob(58.0, control(Param::Speed));
    row.fields(90.0, &[control(Param::TimeUnit), control(Param::Retrigger)]);
    row.wide_knob(64.0, control(Param::TriggerOffset));
    row.wide_knob(64.0, control(Param::Lookahead));
    row.wide_knob(64.0, heard(Param::TriggerHold));
    let hysteresis = heard(Param::TriggerHysteresis);
    row.wide_knob(64.0, hysteresis.needs("Detect to be Level", is_level));
}

pub fn accelerando(row: &mut Row) {
    let is_ramp = ramp::is_ramp(&row.scene.settings);
    let is_in_song = row.scene.settings.choice::<RampScope>(Param::AccelScope) == RampScope::Song;
    let ramped = |param| control(param).needs("two different speeds", is_ramp);
    row.fields(66.0, &[control(Param::AccelStart), control(Param::AccelEnd)]);
    row.fields(86.0, &[ramped(Param::AccelLength), control(Param::AccelLand)]);
    let bar = ramped(Param::AccelBar).needs("the Song scope", is_in_song);
    row.fields(68.0, &[ramped(Param::AccelScope), bar]);
}
