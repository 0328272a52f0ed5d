//! The first page: the instrument's voice, or the effect's trigger.

use stickpoint_sound::{Lane, Param, Product, TriggerDetect, TriggerSource, VoiceMode};

use super::row::{Row, control};
use crate::panels::figures::DetectorFigure;
use crate::widgets::waves;

const SOURCE: f32 = 90.0;

pub fn show(row: &mut Row, detector: &DetectorFigure) {
    match row.scene.product {
        Product::Instrument => voice(row),
        Product::Effect => trigger(row, detector),
    }
}

fn voice(row: &mut Row) {
    let is_poly = row.scene.settings.choice::<VoiceMode>(Param::VoiceMode) == VoiceMode::Poly;
    let has_filter = row.scene.session.lanes()[Lane::Filter].is_some();
    let [above, below] = row.column(160.0);
    waves::show(row.ui, row.scene, above, row.color);
    let limit = control(Param::Voices).needs("the Poly mode", is_poly);
    row.pair(below, [control(Param::VoiceMode), limit]);
    row.fields(SOURCE, &[control(Param::FixedPhase)]);
    row.wide_knob(60.0, control(Param::Portamento));
    row.knob(control(Param::Velocity));
    let tracking = control(Param::FilterTracking);
    row.wide_knob(58.0, tracking.needs("the filter lane to be on", has_filter));
}

fn trigger(row: &mut Row, detector: &DetectorFigure) {
    let source = control(Param::Trigger);
    match row.scene.settings.choice(Param::Trigger) {
        TriggerSource::Midi => {
            row.fields(SOURCE, &[source, control(Param::TriggerChannel)]);
            let keys = [control(Param::TriggerLowKey), control(Param::TriggerHighKey)];
            row.fields(84.0, &keys);
            row.wide_knob(64.0, control(Param::Velocity));
        }
        TriggerSource::Transport => {
            row.fields(SOURCE, &[source, control(Param::TriggerGrid)]);
            row.fields(84.0, &[control(Param::TriggerRate), control(Param::TriggerFeel)]);
            row.wide_knob(64.0, control(Param::Swing));
        }
        TriggerSource::Audio | TriggerSource::Sidechain => {
            let ease = match row.scene.settings.choice(Param::TriggerDetect) {
                TriggerDetect::Level => control(Param::TriggerThreshold),
                TriggerDetect::Onset => control(Param::DetectSensitivity),
            };
            row.fields(SOURCE, &[source, control(Param::TriggerDetect)]);
            row.fields(70.0, &[ease, control(Param::DetectListen)]);
            row.fields(76.0, &[control(Param::DetectLow), control(Param::DetectHigh)]);
            let rect = row.figure();
            detector.show(row.ui, row.scene, rect);
        }
    }
}
