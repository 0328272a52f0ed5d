//! The accelerando as a musician says it, and the parameters that it takes to be so.

use stickpoint_engine::{Ramp, Tempo};
use stickpoint_sound::{
    Choice, Feel, Group, Lane, NoteValue, Page, Param, Product, RampScope, Settings, Slot, Spec,
    TimeUnit, TriggerGrid,
};

use super::session::every_lane;
use super::time::whole;
use super::{Change, Draft, Played, SLACK, Shape, Song, TimeBase};

/// A new build: its bars, and the beats of its last hits.
const BARS: f64 = 4.0;
const FASTEST: f64 = 0.125;

/// Whether anything of the accelerando is in force.
pub fn has_ramp(settings: &Settings) -> bool {
    use Param::*;
    let params = [AccelStart, AccelEnd, AccelLand, AccelStops, AccelSwell];
    params.into_iter().any(|param| settings[param] != param.spec().default)
}

/// Whether `accel_length` is the host's time, and not the envelopes'.
pub fn counts_beats(settings: &Settings) -> bool {
    [Param::AccelLand, Param::AccelInBars, Param::AccelSteps]
        .into_iter()
        .any(|it| settings.is_on(it))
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
        let beats = Ramp::plan(settings, lanes[Lane::Amp].as_ref(), tempo).duration() / own.beat();
        let pass = lanes.iter().find_map(|(lane, envelope)| {
            let envelope = envelope.as_ref().filter(|it| !it.is_steady())?;
            Some(envelope.loop_duration()? * settings[lane.spec().attack] / settings[Param::Speed])
        });
        let bars = whole(beats / own.beats_per_bar).filter(|bars| *bars >= 1.0);
        let time_base = if counts_beats(settings) { own.in_beats() } else { own };
        Self { pass, beats, bars, time_base }
    }
}

impl Change {
    pub fn sentence(&self) -> Sentence {
        Sentence::read(&self.document[self.slot], &self.settings, self.tempo)
    }

    /// A ramp that lands and stops. With `in_song` it has its place in the song.
    pub fn start_build(&mut self, is_slowing: bool, in_song: bool) {
        self.make_hits();
        self.set_time_unit(TimeUnit::Beats);
        // A pattern of many steps is fast already.
        let pass = self.sentence().pass.filter(|pass| *pass <= 2.0 * SLACK);
        let fastest = pass.map_or(4.0, |pass| (pass / FASTEST).max(2.0));
        self.reset_ramp();
        self.settings.set(if is_slowing { Param::AccelStart } else { Param::AccelEnd }, fastest);
        self.settings.set(Param::AccelLength, BARS);
        for switch in [Param::AccelLand, Param::AccelInBars, Param::AccelStops] {
            self.settings.set(switch, 1.0);
        }
        self.set_scope(if in_song { RampScope::Song } else { RampScope::Note }, in_song);
    }

    pub fn reset_ramp(&mut self) {
        let is_of_ramp = |spec: &Spec| (spec.page, spec.group) == (Page::Accelerando, Group::Time);
        for &param in Param::ALL.iter().filter(|param| is_of_ramp(param.spec())) {
            self.settings.set(param, param.spec().default);
        }
    }

    /// Switches notes out or the repeats, which are made of the amp loop's passes.
    pub fn set_roll(&mut self, param: Param, value: f64) {
        self.settings.set(param, value);
        if value != 0.0 && param == Param::Repeat && self.lanes()[Lane::Amp].is_none() {
            self.set_time_unit(TimeUnit::Beats);
            self.draw_amp(Shape::Gate(1));
        } else if value != 0.0 && (param == Param::Repeat || has_ramp(&self.settings)) {
            self.loop_amp();
        }
    }

    /// Makes sure that there is a loop to speed up.
    pub fn make_hits(&mut self) {
        if self.sentence().pass.is_none() {
            self.loop_amp();
        }
    }

    /// An amp lane that nobody has drawn becomes a gate, or in the instrument a drum.
    fn loop_amp(&mut self) {
        if self.is_untouched() || self.lanes()[Lane::Amp].is_none() {
            self.set_time_unit(TimeUnit::Beats);
            self.draw_amp(if self.product == Product::Effect {
                Shape::Gate(1)
            } else {
                Shape::Hits
            });
        }
        // The other end of a morph, too.
        for (slot, lane) in every_lane().filter(|&(_, lane)| lane == Lane::Amp) {
            if slot == self.slot || self.is_morph_end(slot) {
                self.loop_in_time(slot, lane);
            }
        }
    }

    /// With `needs_transport`, nothing else would trigger the effect.
    pub fn set_scope(&mut self, scope: RampScope, needs_transport: bool) {
        self.choose(Param::AccelScope, scope);
        match (scope, self.song()) {
            (RampScope::Song, None) if !needs_transport => {}
            (RampScope::Song, _) => self.use_transport(),
            (RampScope::Note, Some(_)) => self.trigger_after(self.sentence().beats),
            (RampScope::Note, None) => {}
        }
    }

    /// Sets a parameter of the ramp, which keeps its length.
    pub fn set_in_ramp(&mut self, param: Param, value: f64) {
        let before = self.sentence();
        self.settings.set(param, value);
        if whole(self.sentence().beats / before.beats) != Some(1.0) {
            self.store_length(before.beats, false);
        }
        self.make_room(before.beats);
    }

    /// It keeps the bar that it lands on, and the lanes that were as long as it follow.
    pub fn set_ramp_length(&mut self, beats: f64, is_musical: bool) {
        let before = self.sentence();
        self.store_length(beats, is_musical);
        let after = self.sentence();
        if let Some((old, new)) = before.bars.zip(after.bars) {
            self.settings.set(Param::AccelBar, self.settings[Param::AccelBar] + old - new);
        }
        let (settings, beat) = (self.settings.clone(), self.time_base().beat());
        self.redraw(|lane, draft| {
            let held = Played::new(&draft.like, lane, &settings).held() / beat;
            if draft.like.is_steady() && whole(held / before.beats) == Some(1.0) {
                draft.lengthen_held(after.beats / before.beats);
            }
        });
        self.make_room(before.beats);
    }

    /// A ramp that would have to start before the song is shortened.
    pub fn land_on(&mut self, bar: f64) {
        if self.sentence().bars.is_some_and(|bars| bars > bar - 1.0) {
            self.set_ramp_length((bar - 1.0) * self.time_base().beats_per_bar, true);
        }
        self.settings.set(Param::AccelBar, bar - self.sentence().bars.unwrap_or(0.0));
    }

    fn store_length(&mut self, beats: f64, is_musical: bool) {
        let bars =
            whole(beats / self.time_base().beats_per_bar).filter(|it| is_musical && *it >= 1.0);
        self.settings.set(Param::AccelInBars, f64::from(bars.is_some()));
        self.settings.set(Param::AccelLength, bars.unwrap_or(beats));
        if !counts_beats(&self.settings) {
            // Envelope time is in proportion to the host's.
            let factor = beats / self.sentence().beats;
            self.settings.set(Param::AccelLength, self.settings[Param::AccelLength] * factor);
        }
    }

    /// Triggers that would restart the ramp, or that came at its `old` end, wait for its end.
    fn make_room(&mut self, old: f64) {
        let is_restarted = self.settings.choice::<RampScope>(Param::AccelScope) == RampScope::Note;
        let beats = self.sentence().beats;
        if let Some(Song::Every(period)) = self.song().filter(|_| is_restarted)
            && (period * SLACK < beats || whole(period / old) == Some(1.0))
        {
            self.trigger_after(beats);
        }
    }

    /// The transport triggers as often as it can, with `beats` between two triggers.
    fn trigger_after(&mut self, beats: f64) {
        self.choose(Param::TriggerGrid, TriggerGrid::Bar);
        self.choose(Param::TriggerFeel, Feel::Straight);
        let period = |value: NoteValue| Song::period(&self.settings, value, self.time_base());
        let value = NoteValue::ALL.iter().rfind(|&&value| period(value) * SLACK >= beats);
        self.settings.set(Param::TriggerOnce, f64::from(value.is_none()));
        if let Some(&value) = value {
            self.choose(Param::TriggerRate, value);
        }
    }
}

impl Draft {
    /// Makes all that comes before the release `factor` times as long.
    fn lengthen_held(&mut self, factor: f64) {
        self.scale_time(0, self.held_end(), factor);
    }
}
