//! Choices that change what the drawings mean, and redraw them so that no one is surprised.

use stickpoint_sound::{FreqScale, Lane, Param};

use super::{Change, Levels};

/// The lowest ratio that can be said in semitones: four octaves down.
const LOWEST_RATIO: f64 = 0.0625;

impl Change {
    /// Every point keeps its pitch, and the lane its range.
    pub fn set_freq_scale(&mut self, scale: FreqScale) {
        if scale == self.settings.choice(Param::FreqScale) {
            return;
        }
        let convert = |value: f64| match scale {
            FreqScale::Ratio => (value / 12.0).exp2(),
            FreqScale::Semitones => 12.0 * value.max(LOWEST_RATIO).log2(),
        };
        let old = self.settings.range(Lane::Freq);
        self.choose(Param::FreqScale, scale);
        for (param, end) in self.settings.range(Lane::Freq).params.into_iter().zip(old.ends) {
            self.settings.set(param, convert(end));
        }
        let new = self.settings.range(Lane::Freq);
        self.redraw(|lane, draft| {
            if lane == Lane::Freq {
                draft.map_points(|point| point.y = new.y(convert(old.value(point.y))));
            }
        });
    }

    /// A release that let the whole track through still does.
    pub fn set_filter_type(&mut self, index: f64) {
        let rest = |change: &Self| Levels::new(change.product, Lane::Filter, &change.settings).rest;
        let old = rest(self);
        self.settings.set(Param::FilterType, index);
        let new = rest(self);
        self.redraw(|lane, draft| {
            let last = draft.nodes.len() - 1;
            let is_at_rest = draft.held_end() < last && draft.nodes[last].point.y == old;
            if lane == Lane::Filter && is_at_rest {
                draft.set_y(last, new);
            }
        });
    }
}
