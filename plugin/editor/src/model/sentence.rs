//! What the accelerando's parameters come to, in a musician's terms.

use stickpoint_engine::{Tempo, TimeMap, counts_beats};
use stickpoint_sound::{Param, Product, Settings, Slot};

use super::TimeBase;
use super::time::whole;

/// Whether anything of the accelerando is in force.
pub fn has_ramp(settings: &Settings) -> bool {
    use Param::*;
    let params = [AccelStart, AccelEnd, AccelLand, AccelStops, AccelSwell];
    params.into_iter().any(|param| settings[param] != param.spec().default)
}

/// What the sentence says beyond the parameters.
#[derive(Clone, Copy, Debug)]
pub struct Sentence {
    /// The played time of the loop whose speeds it names, if there is one.
    pub pass: Option<f64>,
    /// The ramp's length in the host's beats.
    pub beats: f64,
    /// The same in bars, if it is whole bars.
    pub bars: Option<f64>,
    /// What its length is best written in.
    pub time_base: TimeBase,
}

impl Sentence {
    pub fn read(lanes: &Slot, settings: &Settings, tempo: Tempo) -> Self {
        let own = TimeBase::new(settings, tempo);
        let beats = TimeMap::of(Product::Effect, lanes, settings, tempo).beats();
        let pass = lanes.lanes.iter().find_map(|(lane, envelope)| {
            let envelope = envelope.as_ref().filter(|it| !it.is_steady())?;
            Some(envelope.loop_duration()? * settings[lane.spec().attack] / settings[Param::Speed])
        });
        let bars = whole(beats / own.beats_per_bar).filter(|bars| *bars >= 1.0);
        let time_base = if counts_beats(settings) { own.in_beats() } else { own };
        Self { pass, beats, bars, time_base }
    }
}
