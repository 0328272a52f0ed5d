//! The first page: the instrument's voice, or the effect's trigger.

use egui::Rect;
use stickpoint_engine::Triggers;
use stickpoint_sound::{
    Choice, Lane, NoteValue, Param, Product, TriggerDetect, TriggerSource, VoiceMode,
};

use super::row::{Row, control};
use crate::model::period;
use crate::panels::figures::DetectorFigure;
use crate::widgets::{Button, field, menu, waves};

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
    row.field(below.with_max_x(below.left() + SOURCE), control(Param::FixedPhase));
    row.wide_knob(60.0, control(Param::Velocity));
    row.fields(SOURCE, &[control(Param::VoiceMode), control(Param::Voices).when(is_poly)]);
    row.knob(control(Param::Portamento));
    row.wide_knob(82.0, control(Param::PitchTracking));
    row.wide_knob(82.0, control(Param::FilterTracking).when(has_filter));
}

fn trigger(row: &mut Row, detector: &DetectorFigure) {
    // The gate is the host's to open, and shows here so that it can be shut.
    let gate = control(Param::Gate).when(row.scene.settings.is_on(Param::Gate));
    row.fields(SOURCE, &[control(Param::Trigger), gate]);
    let has_steps = row.scene.settings.is_on(Param::SwingSteps);
    match row.scene.settings.choice(Param::Trigger) {
        TriggerSource::Midi => {
            row.wide_knob(64.0, control(Param::Velocity));
            row.fields(84.0, &[control(Param::TriggerLowKey), control(Param::TriggerHighKey)]);
            row.fields(84.0, &[control(Param::TriggerChannel), control(Param::SwingSteps)]);
            row.wide_knob(64.0, control(Param::Swing).when(has_steps));
        }
        TriggerSource::Transport => {
            let [above, below] = row.column(116.0);
            every(row, above);
            row.field(below, control(Param::RunsStopped));
            let restarts = matches!(row.scene.triggers(), Some(Triggers::Every(_)));
            row.fields(
                90.0,
                &[Param::TriggerFeel, Param::TriggerGrid].map(|it| control(it).when(restarts)),
            );
            row.fields(80.0, &[control(Param::SwingSteps)]);
            row.wide_knob(64.0, control(Param::Swing).when(restarts || has_steps));
        }
        TriggerSource::Audio | TriggerSource::Sidechain => {
            let ease = match row.scene.settings.choice(Param::TriggerDetect) {
                TriggerDetect::Level => control(Param::TriggerThreshold),
                TriggerDetect::Onset => control(Param::DetectSensitivity),
            };
            row.fields(76.0, &[control(Param::TriggerDetect), ease]);
            row.fields(76.0, &[control(Param::DetectLow), control(Param::DetectHigh)]);
            row.fields(70.0, &[control(Param::DetectListen)]);
            let rect = row.figure();
            detector.show(row.ui, row.scene, rect);
        }
    }
}

/// One menu for `trigger_once` and `trigger_rate`.
fn every(row: &mut Row, rect: Rect) {
    let (spec, settings) = (Param::TriggerRate.spec(), &row.scene.settings);
    let time_base = row.scene.time_base().in_beats();
    let name = |value: Option<NoteValue>| match value {
        Some(value) => {
            format!("Every {}", time_base.format_length(period(settings, value, time_base)))
        }
        None => "Once".to_owned(),
    };
    let current =
        (!settings.is_on(Param::TriggerOnce)).then(|| settings.choice(Param::TriggerRate));
    let is_build = row.scene.triggers() == Some(Triggers::Build);
    let shown = if is_build { "With the build".to_owned() } else { name(current) };
    let face = field::heading(row.ui, rect, spec.label);
    let button = Button::new(spec.name).choice(&shown).show(row.ui, face);
    let options = [None].into_iter().chain(NoteValue::ALL.iter().copied().map(Some));
    match menu::choose(&button, options, Some(current), name) {
        Some(None) => row.scene.retime(false, |change| change.use_transport()),
        Some(Some(value)) => row.scene.change(|change| {
            change.set(Param::TriggerOnce, 0.0);
            change.choose(Param::TriggerRate, value);
        }),
        None => {}
    }
    row.scene.hint(&button, "Once, and each lane loops at its own rate; or all restart together.");
}
