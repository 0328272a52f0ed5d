//! What the accelerando's parameters come to, in a musician's terms.

use stickpoint_engine::{Bars, Loop, Tempo, TimeMap, counts_beats};
use stickpoint_sound::{Cue, Group, Page, Param, Product, Role, Settings, Slot};

use super::TimeBase;
use super::time::whole;

/// The ramp's shape, and how it is played. Its scope and its bar are the same for all slots.
pub fn ramp_params() -> impl Iterator<Item = Param> {
    let is_of_ramp = |it: &Param| {
        it.spec().page == Page::Accelerando && matches!(it.spec().group, Group::Time | Group::Build)
    };
    Param::ALL.iter().copied().filter(is_of_ramp).filter(|param| param.is(Role::Ownable))
}

/// Whether the sentence has anything to say. It stays while it is edited through equal speeds, which
/// are no ramp.
pub fn has_sentence(settings: &Settings) -> bool {
    ramp_params().any(|param| param.is(Role::Notable) && settings[param] != param.spec().default)
}

/// What the sentence says beyond the parameters.
#[derive(Clone, Copy, Debug)]
pub struct Sentence {
    /// The speed changes, or the ramp's end or its swell is heard.
    pub is_ramp: bool,
    /// The cue that gives it its place and its length.
    pub cue: Option<Cue>,
    /// The played time of the roll's pass or else of the loop that lands, whose speeds it names.
    pub pass: Option<f64>,
    /// The ramp's length in the host's beats.
    pub beats: f64,
    /// The same in bars, if it is whole bars.
    pub bars: Option<f64>,
    /// What its length is best written in.
    pub time_base: TimeBase,
}

impl Sentence {
    /// A `cue` gives the ramp its length, among the song's bars.
    pub fn read(
        product: Product,
        slot: &Slot,
        settings: &Settings,
        tempo: Tempo,
        cue: Option<(Cue, &Bars)>,
    ) -> Self {
        let (own, map) =
            (TimeBase::new(settings, tempo), TimeMap::of(product, slot, settings, tempo));
        let (beats, bars) = match cue.map(|(cue, bars)| (cue.beats(), bars)) {
            Some((at, bars)) => {
                (at.end - at.start, bars.count_to(at.end) - bars.count_to(at.start))
            }
            None => (map.beats(), map.beats() / own.beats_per_bar),
        };
        let landing = Loop::of(product, settings, |lane| slot[lane].as_ref().map(Into::into));
        let rolled = map.roll().map(|it| it * own.beat());
        Self {
            is_ramp: cue.is_some()
                || !map.is_flat()
                || settings.is_on(Param::AccelStops)
                || settings.is_on(Param::AccelSwell),
            cue: cue.map(|(cue, _)| cue),
            pass: rolled.or(landing.map(|it| it.pass)).map(|pass| pass / settings[Param::Speed]),
            beats,
            bars: whole(bars).filter(|bars| *bars >= 1.0),
            time_base: if cue.is_some() || counts_beats(settings) { own.in_beats() } else { own },
        }
    }
}
