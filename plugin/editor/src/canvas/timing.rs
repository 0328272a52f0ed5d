//! Edits of a lane's length, and how the transport's trigger keeps up with them.

use envelope_core::Envelope;
use stickpoint_engine::Ramp;
use stickpoint_sound::{Lane, Param, Product, RampScope, TimeUnit, TriggerSource};

use crate::model::{Draft, LaneLength, Period, Played};
use crate::scene::Scene;

/// The transport's trigger, and what relates played time to its beats.
pub struct Pace {
    pub period: Period,
    ramp: Ramp,
    speed: f64,
    beat: f64,
}

impl Pace {
    /// `None` unless the transport triggers, and every trigger gets as far as the one before.
    pub fn new(scene: &Scene) -> Option<Self> {
        let (settings, time_base) = (&scene.settings, scene.time_base());
        let ramp =
            Ramp::plan(settings, scene.session.lanes()[Lane::Amp].as_ref(), scene.monitor.tempo());
        let is_alike = ramp.speed(0.0) == ramp.speed(f64::MAX)
            || settings.choice::<RampScope>(Param::AccelScope) == RampScope::Note;
        let is_transport =
            settings.choice::<TriggerSource>(Param::Trigger) == TriggerSource::Transport;
        (scene.product == Product::Effect && is_transport && is_alike).then(|| Self {
            period: Period::new(settings, time_base.beats_per_bar),
            ramp,
            speed: settings[Param::Speed],
            beat: time_base.beat(),
        })
    }

    pub fn length(&self, played: &Played) -> LaneLength {
        let beats = |time: f64| self.ramp.elapsed(time * self.speed) / self.beat;
        let is_steady = self.ramp.speed(0.0) == self.ramp.speed(f64::MAX);
        LaneLength {
            held: beats(played.held()),
            pass: played.pass().filter(|_| is_steady).map(beats),
        }
    }

    /// The played time that has passed after `beats`.
    pub fn time(&self, beats: f64) -> f64 {
        self.ramp.travelled(beats * self.beat) / self.speed
    }
}

/// The period that the trigger should take if the chosen lane became `envelope`. `before` is the
/// lane whose length that changes, or `None` for another drawing.
pub fn next_period(scene: &Scene, before: Option<&Played>, envelope: &Envelope) -> Option<Period> {
    let (pace, lane) = (Pace::new(scene)?, scene.session.lane());
    let others = Lane::ALL.into_iter().filter(|&other| other != lane);
    let others = others.filter_map(|other| scene.played_on(other));
    let others: Vec<LaneLength> = others.map(|played| pace.length(&played)).collect();
    let after = pace.length(&Played::new(envelope, lane, &scene.settings));
    pace.period.following(before.map(|played| pace.length(played)), after, &others)
}

/// Gives the chosen lane `envelope` and the trigger `period` as one step. With `syncs`, or with a
/// period, all lanes follow the tempo from then on.
pub fn commit(scene: &mut Scene, envelope: Envelope, period: Option<Period>, syncs: bool) {
    let time_base = scene.time_base();
    let syncs = (syncs || period.is_some()) && time_base.unit == TimeUnit::Seconds;
    scene.change(|change| {
        let lane = change.lane;
        change.lanes()[lane] = Some(envelope);
        period.inspect(|period| period.store(&mut change.settings));
        if syncs {
            change.set_time_unit(TimeUnit::Beats, time_base.bpm);
        }
    });
    scene.view.fit();
    if let Some(period) = period {
        tell_period(scene, period);
    } else if syncs {
        scene.tell("Time is in beats, so the envelopes follow the tempo.");
    }
}

pub fn tell_period(scene: &mut Scene, period: Period) {
    let every = scene.time_base().in_beats().format_length(period.beats());
    scene.tell(format!("The transport triggers every {every}."));
}

/// How a new length was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// In seconds or hertz, which say nothing of the trigger even if they equal a note value.
    Absolute,
    /// As a multiple of the old one.
    Relative,
    /// In note values, beats or bars.
    Musical,
}

/// Makes the loop, or else the lane, `factor` times as long.
pub fn lengthen(scene: &mut Scene, factor: f64, measure: Measure) {
    let scale = scene.scale();
    if let Some(envelope) = edited(scene, |draft| draft.lengthen(factor, scale)) {
        let period = next_period(scene, scene.played().as_deref(), &envelope);
        let period = period.filter(|_| measure != Measure::Absolute);
        commit(scene, envelope, period, measure == Measure::Musical);
    }
}

/// What `edit` would make of the chosen lane. Warns if that cannot be.
pub fn edited(scene: &mut Scene, edit: impl FnOnce(&mut Draft)) -> Option<Envelope> {
    let mut draft = scene.session.draft()?;
    edit(&mut draft);
    draft.finish().map(|(envelope, _)| envelope).map_err(|problem| scene.warn(problem)).ok()
}
