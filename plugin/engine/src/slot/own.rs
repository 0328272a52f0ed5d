//! The settings of a morph between two slots that have values of their own.

use stickpoint_sound::{Document, Kind, Param, Settings, Unit};

use super::{Modulation, SlotBlend};
use crate::Tempo;
use crate::time_map::{TimeMap, counts_beats};

impl SlotBlend {
    /// The settings that it plays with. `shared` are the parameters.
    pub fn settings(self, document: &Document, shared: &Settings, tempo: Tempo) -> Settings {
        let mut settings = shared.clone();
        self.take_own_values(document, &mut settings, tempo);
        settings
    }

    /// Puts the slots' own values in the place of the shared `settings`. Returns what the times of
    /// each slot must be multiplied by to be in the unit of the nearer one.
    pub(super) fn take_own_values(
        self,
        document: &Document,
        settings: &mut Settings,
        tempo: Tempo,
    ) -> [f64; 2] {
        let [from, to] = self.slots().map(|slot| &document[slot].own);
        if from == to || self.morph == 1.0 {
            to.apply_to(settings);
            return [1.0; 2];
        }
        let ends = self.slots().map(|slot| document.settings_of(slot, settings));
        let nearer = &ends[usize::from(self.morph >= 0.5)];
        for (param, _) in from.iter().chain(to.iter()) {
            let values = ends.each_ref().map(|end| end[param]);
            settings.set(param, between(param, values, self.morph).unwrap_or(nearer[param]));
        }
        let in_unit = |unit: fn(&Settings, Tempo) -> f64| {
            ends.each_ref().map(|end| unit(end, tempo) / unit(nearer, tempo))
        };
        let (length, units) = (Param::AccelLength, in_unit(length_unit));
        let lengths = [0, 1].map(|end| ends[end][length] * units[end]);
        settings.set(length, between(length, lengths, self.morph).unwrap_or(nearer[length]));
        in_unit(time_unit)
    }

    /// Adds a note's `modulation` to `settings`: to its own values, or else to the `unmodulated` ones.
    pub(super) fn modulate(
        self,
        document: &Document,
        settings: &mut Settings,
        (modulation, unmodulated): (&Modulation, &Settings),
    ) {
        for &(param, offset) in modulation {
            let ends = self.slots().map(|it| document.value_of(it, param, unmodulated));
            let value = between(param, ends, self.morph).unwrap_or(ends[0]);
            settings.set(param, param.spec().moved(value, offset));
        }
    }
}

/// `None` for a choice or a switch. What cannot be 0 and is heard in proportion moves in octaves.
fn between(param: Param, [from, to]: [f64; 2], share: f64) -> Option<f64> {
    match param.spec().kind {
        Kind::Number(range, Unit::Hertz | Unit::Times) if range.min > 0.0 => {
            Some(from * (to / from).powf(share))
        }
        Kind::Number(..) => Some(from + (to - from) * share),
        _ => None,
    }
}

/// The beats in one unit of the lanes' time.
fn time_unit(settings: &Settings, tempo: Tempo) -> f64 {
    TimeMap::beat_in(settings.choice(Param::TimeUnit), tempo.bpm.into()).recip()
}

/// The beats in one unit of `accel_length`.
fn length_unit(settings: &Settings, tempo: Tempo) -> f64 {
    match counts_beats(settings) {
        true if settings.is_on(Param::AccelInBars) => tempo.beats_per_bar.into(),
        true => 1.0,
        false => time_unit(settings, tempo),
    }
}
