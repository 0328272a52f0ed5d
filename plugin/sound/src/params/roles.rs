//! What part a parameter plays: in presets, in a voice, in a lane.

use super::{Group, Kind, Param, Unit};
use crate::{Lane, Product};

impl Param {
    /// Whether it is part of a sound, so that presets store and set it.
    pub fn is_in_presets(self) -> bool {
        !matches!(self, Self::Bypass | Self::EditMark | Self::DetectListen)
    }

    /// Whether it fits the plugin to the user's gear, so that a preset that does not name it leaves
    /// it alone.
    pub fn is_setup(self) -> bool {
        self.spec().group == Group::Midi
            || matches!(
                self,
                Self::Mpe
                    | Self::BendRange
                    | Self::MpeRange
                    | Self::TriggerChannel
                    | Self::TriggerLowKey
                    | Self::TriggerHighKey
                    | Self::SlotFirstKey
            )
    }

    /// Whether a CLAP host may modulate it for one voice of the instrument.
    pub fn is_polyphonic(self) -> bool {
        let spec = self.spec();
        let is_of_lane = matches!(spec.group, Group::Amp | Group::Freq | Group::Filter)
            && matches!(spec.kind, Kind::Number(_, unit) if unit != Unit::Share);
        spec.products.contains(&Product::Instrument)
            && (is_of_lane || matches!(self, Self::Morph | Self::Speed))
    }
}

/// The parameters that every lane has.
#[derive(Clone, Copy, Debug)]
pub struct LaneParams {
    pub attack: Param,
    pub release: Param,
    pub smoothing: Param,
    pub controller: Param,
}

impl LaneParams {
    pub const fn of(lane: Lane) -> Self {
        use Param::*;
        let [attack, release, smoothing, controller] = match lane {
            Lane::Amp => [AmpAttack, AmpRelease, AmpSmoothing, AmpCc],
            Lane::Freq => [FreqAttack, FreqRelease, FreqSmoothing, FreqCc],
            Lane::Filter => [FilterAttack, FilterRelease, FilterSmoothing, FilterCc],
        };
        Self { attack, release, smoothing, controller }
    }
}
