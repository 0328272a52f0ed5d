//! Choices that change what the drawings mean, and redraw them so that no one is surprised.

use stickpoint_engine::counts_beats;
use stickpoint_sound::{Choice, FreqScale, Lane, Param, Product, Settings, SlotId, TimeUnit};

use super::{Change, Draft, Levels, has_sentence};

/// The lowest ratio that can be said in semitones: four octaves down.
const LOWEST_RATIO: f64 = 0.0625;

impl Change {
    /// Makes the shown slot follow the tempo, and keeps its timing as it is at this one.
    pub fn count_beats(&mut self) {
        let beats = TimeUnit::Beats.index() as f64;
        self.convert(Param::TimeUnit, |change| change.set_alone(Param::TimeUnit, beats));
    }

    pub fn set_time_unit(&mut self, slots: &[SlotId], unit: TimeUnit) {
        let unit = unit.index() as f64;
        self.convert(Param::TimeUnit, |change| change.set_for(slots, Param::TimeUnit, unit));
    }

    /// Lets `write` change `param`, and redraws each slot for which it did. The others stay as they are.
    pub fn convert(&mut self, param: Param, write: impl FnOnce(&mut Self)) {
        let (product, bpm) = (self.product, f64::from(self.tempo.bpm));
        let (shared, before) =
            (self.shared.clone(), SlotId::ALL.map(|slot| self.settings_of(slot)));
        write(self);
        if ![Param::TimeUnit, Param::FreqScale, Param::FilterType].contains(&param) {
            return;
        }
        self.shared = converted(&shared, param, self.shared[param], bpm);
        for (slot, old) in SlotId::ALL.into_iter().zip(before) {
            let new = converted(&old, param, self.settings_of(slot)[param], bpm);
            self.keep(slot, &new);
            if new[param] == old[param] {
                continue;
            }
            self.redraw(slot, |lane, draft| match (param, lane) {
                (Param::TimeUnit, _) => draft.map_points(|it| it.x = time_in(&new, it.x, bpm)),
                (Param::FreqScale, Lane::Freq) => {
                    let [from, to] = [&old, &new].map(|settings| settings.range(lane));
                    draft.map_points(|it| it.y = to.y(pitch_in(&new, from.value(it.y))));
                }
                (Param::FilterType, Lane::Filter) => draft.keep_open(product, [&old, &new]),
                _ => {}
            });
        }
    }
}

/// `old` with `param` at `value`. The ramp keeps its length, and the freq lane its range.
fn converted(old: &Settings, param: Param, value: f64, bpm: f64) -> Settings {
    let mut new = old.clone();
    new.set(param, value);
    match param {
        _ if new == *old => {}
        Param::TimeUnit if has_sentence(old) && !counts_beats(old) => {
            new.set(Param::AccelLength, time_in(&new, old[Param::AccelLength], bpm));
        }
        Param::FreqScale => {
            let ends = old.range(Lane::Freq).ends;
            for (param, end) in new.range(Lane::Freq).params.into_iter().zip(ends) {
                new.set(param, pitch_in(&new, end));
            }
        }
        _ => {}
    }
    new
}

/// `time`, which is in the other unit, in that of `settings`.
fn time_in(settings: &Settings, time: f64, bpm: f64) -> f64 {
    match settings.choice(Param::TimeUnit) {
        TimeUnit::Beats => time * bpm / 60.0,
        TimeUnit::Seconds => time * 60.0 / bpm,
    }
}

/// `pitch`, which is on the other scale, on that of `settings`.
fn pitch_in(settings: &Settings, pitch: f64) -> f64 {
    match settings.choice(Param::FreqScale) {
        FreqScale::Ratio => (pitch / 12.0).exp2(),
        FreqScale::Semitones => 12.0 * pitch.max(LOWEST_RATIO).log2(),
    }
}

impl Draft {
    /// A filter lane's release that let the whole track through still does under the new type.
    fn keep_open(&mut self, product: Product, settings: [&Settings; 2]) {
        let [old, new] = settings.map(|settings| Levels::new(product, Lane::Filter, settings).rest);
        let last = self.nodes.len() - 1;
        if self.held_end() < last && self.nodes[last].point.y == old {
            self.set_y(last, new);
        }
    }
}
