//! Compiles the parameters into a time map.

use std::ops::Range;

use envelope_core::Morph;
use stickpoint_sound::{Param, Product, RampEnd, RampScope, RollRate, Settings, Slot, TimeUnit};

use super::plan::{Length, Plan};
use super::swing::Swing;
use super::triggers::TransportTrigger;
use super::{Grid, Loop, Origin, Pace, TimeMap, counts_beats};
use crate::timeline::{Bars, Timeline};
use crate::{Tempo, Transport};

impl TimeMap {
    /// The map of `slot` in a song of one tempo and meter. `settings` are those that it plays with.
    pub fn of(product: Product, slot: &Slot, settings: &Settings, tempo: Tempo) -> Self {
        Self::fitted(product, slot, settings, tempo, None)
    }

    /// As [`Self::of`], with a ramp that is fitted to the song's `beats`, as a cue's is.
    pub fn fitted(
        product: Product,
        slot: &Slot,
        settings: &Settings,
        tempo: Tempo,
        beats: Option<Range<f64>>,
    ) -> Self {
        let mut time = Timeline::new(1.0);
        time.update(Transport::steady(tempo, 0.0));
        let macros = settings.macros();
        let shape = |lane| slot[lane].as_ref().map(|it| Morph::from(it).with_macros(&macros));
        let landing = Loop::of(product, settings, shape);
        Self::compile(product, settings, landing, &time, Origin::now(&time), beats)
    }

    /// A ramp that is `fitted` to some of the song's beats starts with its trigger, and the transport
    /// gives no other.
    pub(crate) fn compile(
        product: Product,
        settings: &Settings,
        landing: Option<Loop>,
        time: &Timeline,
        origin: Origin,
        fitted: Option<Range<f64>>,
    ) -> Self {
        let start = (time.is_playing && is_in_song_scope(settings) && fitted.is_none())
            .then(|| time.bars.start_of(settings[Param::AccelBar] - 1.0));
        let origin = start.map_or(origin, |beat| Origin { beat, tempo: time.tempo, ..origin });
        let trigger =
            TransportTrigger::new(product, settings, &time.bars).filter(|_| fitted.is_none());
        let (swing, roll) =
            (Swing::new(product, settings), settings.choice::<RollRate>(Param::Roll).beats());
        let straight =
            |beat: f64| swing.map_or(beat, |swing| swing.step(beat, &time.bars).straight);
        let phrase = phrase(settings).filter(|_| origin.is_in_song);
        let is_fitted = fitted.is_some() || phrase.is_some();

        let unit: TimeUnit = settings.choice(Param::TimeUnit);
        let pace = match unit {
            TimeUnit::Beats => Pace::Beats,
            _ if counts_beats(settings) || is_fitted || roll.is_some() => Pace::BeatsOverSeconds,
            _ => Pace::Seconds(origin.tempo),
        };
        // A roll counts beats in either unit.
        let unit_beat = Self::beat_in(unit, origin.tempo);
        let (beat, length) = (roll.map_or(unit_beat, |_| 1.0), settings[Param::AccelLength]);
        let is_once = trigger.is_some_and(|trigger| trigger.grid == Grid::Once);
        let plan = Plan {
            settings,
            bars: &time.bars,
            start: fitted.as_ref().map_or(origin.beat, |beats| beats.start),
            beat,
            landing: roll.map(Loop::every).or(landing),
            lead: start.filter(|_| is_once).unwrap_or(0.0),
            length: match (&fitted, phrase) {
                (Some(beats), _) => Length::Beats(straight(beats.end) - straight(beats.start)),
                (_, Some(bars)) => Length::UntilBar(end_of_phrase(bars, origin.beat, &time.bars)),
                _ if settings.is_on(Param::AccelInBars) => {
                    Length::UntilBar(time.bars.count_to(origin.beat) + length)
                }
                _ if counts_beats(settings) => Length::Beats(length),
                _ => Length::Travelled(length * (beat / unit_beat)),
            },
            is_fitted,
        };
        Self {
            start,
            stops: settings.is_on(Param::AccelStops),
            is_in_bars: fitted.is_none()
                && (settings.is_on(Param::AccelInBars) || settings.is_on(Param::AccelEndsOn)),
            is_fitted,
            roll,
            pace,
            speed: settings[Param::Speed],
            beat,
            swing,
            trigger,
            ramp: plan.ramp(),
        }
    }
}

/// The bars of the phrase on whose end a trigger's ramp lands.
pub fn phrase(settings: &Settings) -> Option<f64> {
    settings.choice::<RampEnd>(Param::AccelEndsOn).bars().filter(|_| !is_in_song_scope(settings))
}

/// The number of the next bar that is a multiple of `phrase`, at least a beat after `beat`.
fn end_of_phrase(phrase: f64, beat: f64, bars: &Bars) -> f64 {
    let bar = bars.at(beat);
    // A key on the last beat may be a sample late.
    let soonest = bar.number + (beat + 0.999 - bar.start) / bar.length;
    (soonest / phrase).ceil() * phrase
}

pub fn is_in_song_scope(settings: &Settings) -> bool {
    settings.choice::<RampScope>(Param::AccelScope) == RampScope::Song
}
