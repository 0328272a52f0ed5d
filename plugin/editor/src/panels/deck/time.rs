//! The page about time: its unit, its speed, when triggers fall, and the chosen lane's stretches.

use envelope_core::Envelope;
use stickpoint_engine::Triggers;
use stickpoint_sound::{Param, TriggerDetect};

use super::row::{Row, control};

pub fn show(row: &mut Row) {
    let settings = &row.scene.settings;
    let is_heard = row.scene.follows_audio();
    let is_level = settings.choice::<TriggerDetect>(Param::TriggerDetect) == TriggerDetect::Level;
    let lane = row.scene.session.lane().spec();
    let envelope = row.scene.session.envelope();
    let [has_attack, has_release] = [Envelope::attack_duration, Envelope::release_duration]
        .map(|duration| envelope.is_some_and(|envelope| duration(envelope) > 0.0));
    let retriggers = !matches!(row.scene.triggers(), Some(Triggers::Once | Triggers::Build));

    row.fields(90.0, &[control(Param::TimeUnit), control(Param::Retrigger).when(retriggers)]);
    row.knob(control(Param::Speed));
    row.wide_knob(60.0, control(Param::TriggerOffset));
    row.wide_knob(62.0, control(Param::Lookahead));
    let hysteresis = control(Param::TriggerHysteresis).when(is_heard && is_level);
    row.fields(76.0, &[control(Param::TriggerHold).when(is_heard), hysteresis]);
    row.wide_knob(78.0, control(lane.attack).when(has_attack));
    row.wide_knob(78.0, control(lane.release).when(has_release));
}
