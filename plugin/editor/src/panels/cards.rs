//! Which controls each card of the deck holds: only those that apply.

use envelope_core::{Envelope, Segment};
use stickpoint_sound::{Lane, LaneParams, Param, Product, RampScope, TriggerSource, VoiceMode};

use super::ramp;
use crate::scene::Scene;
use crate::theme;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Card {
    Lane,
    /// The instrument's voice, or the effect's trigger.
    Source,
    Time,
    Midi,
    Output,
}

/// A parameter, the short label that it needs within its card, and whether it applies.
type Row = (Param, &'static str, bool);

impl Card {
    pub const ALL: [Self; 5] = [Self::Lane, Self::Source, Self::Time, Self::Midi, Self::Output];

    pub fn title(self, scene: &Scene) -> &'static str {
        match (self, scene.product) {
            (Self::Lane, _) => theme::lane_name(scene.session.lane()),
            (Self::Source, Product::Instrument) => "Voice",
            (Self::Source, Product::Effect) => "Trigger",
            (Self::Time, _) => "Time",
            (Self::Midi, _) => "MIDI",
            (Self::Output, _) => "Output",
        }
    }

    /// What stands in for controls that do not apply yet.
    pub fn note(self, scene: &Scene) -> Option<&'static str> {
        match self {
            Self::Lane if scene.session.envelope().is_none() => {
                Some("This lane's controls appear when it is on.")
            }
            Self::Time if !ramp::is_ramp(&scene.settings) => {
                Some("Set two different speeds for an accelerando.")
            }
            _ => None,
        }
    }

    pub fn controls(self, scene: &Scene) -> Vec<(Param, &'static str)> {
        let rows = match self {
            Self::Lane => lane(scene),
            Self::Source => source(scene),
            Self::Time => time(scene),
            Self::Midi => midi(scene),
            Self::Output => vec![
                (Param::Output, "Signal", true),
                (Param::Bypass, "Bypass", true),
                (Param::Declick, "Declick", true),
                (Param::Mix, "Mix", !scene.settings.is_on(Param::Output)),
                (Param::Gain, "Gain", true),
            ],
        };
        let is_shown =
            |(param, _, applies): &Row| *applies && param.spec().products.contains(&scene.product);
        rows.into_iter().filter(is_shown).map(|(param, label, _)| (param, label)).collect()
    }
}

fn lane(scene: &Scene) -> Vec<Row> {
    let lane = scene.session.lane();
    let ([low, high], params) = (scene.settings.lane_ends(lane), LaneParams::of(lane));
    let Some(envelope) = scene.session.envelope() else {
        return vec![(Param::Amp1, "Level", lane == Lane::Amp)];
    };
    let is_filter = lane == Lane::Filter;
    vec![
        (Param::FreqScale, "Scale", lane == Lane::Freq),
        (Param::PitchMode, "Mode", lane == Lane::Freq),
        (Param::FilterType, "Type", is_filter),
        (low, "Bottom", true),
        (high, "Top", true),
        (Param::FilterResonance, "Reso", is_filter),
        (Param::FilterTracking, "Key track", is_filter),
        (params.attack, if envelope.stick().is_some() { "Attack" } else { "Length" }, true),
        (params.release, "Release", envelope.release_duration() > 0.0),
        (params.smoothing, "Smooth", has_smoothing(envelope)),
    ]
}

fn has_smoothing(envelope: &Envelope) -> bool {
    envelope.points().iter().skip(1).any(|point| matches!(point.segment, Segment::Smoothing(_)))
}

fn source(scene: &Scene) -> Vec<Row> {
    let trigger: TriggerSource = scene.settings.choice(Param::Trigger);
    let is_midi = trigger == TriggerSource::Midi;
    let is_transport = trigger == TriggerSource::Transport;
    let is_audio = !is_midi && !is_transport;
    let is_poly = scene.settings.choice::<VoiceMode>(Param::VoiceMode) == VoiceMode::Poly;
    vec![
        (Param::Wave, "Wave", true),
        (Param::VoiceMode, "Mode", true),
        (Param::Trigger, "Source", true),
        (Param::Retrigger, "Retrigger", true),
        (Param::Voices, "Limit", is_poly),
        (Param::TriggerLowKey, "Lowest key", is_midi),
        (Param::TriggerHighKey, "Highest key", is_midi),
        (Param::TriggerChannel, "Channel", is_midi),
        (Param::TriggerRate, "Every", is_transport),
        (Param::TriggerFeel, "Feel", is_transport),
        (Param::TriggerThreshold, "Threshold", is_audio),
        (Param::TriggerHysteresis, "Hysteresis", is_audio),
        (Param::TriggerHold, "Hold", is_audio),
        (Param::Portamento, "Glide", true),
        (Param::Velocity, "Velocity", is_midi),
    ]
}

fn time(scene: &Scene) -> Vec<Row> {
    let is_ramp = ramp::is_ramp(&scene.settings);
    let is_in_song = scene.settings.choice::<RampScope>(Param::AccelScope) == RampScope::Song;
    vec![
        (Param::TimeUnit, "Unit", true),
        (Param::AccelLand, "Land on beat", true),
        (Param::AccelStart, "Speed", true),
        (Param::AccelEnd, "End speed", true),
        (Param::AccelLength, "Ramp", is_ramp),
        (Param::AccelScope, "Ramp scope", is_ramp),
        (Param::AccelBar, "Ramp starts", is_ramp && is_in_song),
    ]
}

fn midi(scene: &Scene) -> Vec<Row> {
    let sends = Lane::ALL.iter().any(|&lane| scene.settings.is_on(LaneParams::of(lane).controller));
    vec![
        (Param::AmpCc, "Send amp", true),
        (Param::FreqCc, "Send freq", true),
        (Param::FilterCc, "Send filter", true),
        (Param::MidiThru, "Thru", true),
        (Param::BendRange, "Bend range", true),
        (Param::Mpe, "MPE", true),
        (Param::MpeRange, "MPE range", scene.settings.is_on(Param::Mpe)),
        (Param::CcChannel, "Send on", sends),
        (Param::CcRate, "Send rate", sends),
    ]
}
