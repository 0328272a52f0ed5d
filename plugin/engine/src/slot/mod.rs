//! A slot as it plays: all that is the same for its notes, derived once.

mod blend;
mod lane;
mod own;

use std::ops::Range;

use stickpoint_sound::{Lane, Param, PerLane, Settings, SlotId};

pub use self::blend::{LaneBlend, Shapes, SlotBlend, TOP, crossfade};
pub use self::lane::{DerivedLane, Ends, Factors};
use crate::context::{Context, Versions};
use crate::dsp::filter::Response;
use crate::time_map::{Loop, Origin, TimeMap, phrase};
use crate::timeline::Timeline;

/// A host's modulation of one note: offsets on its scale of 0 to 1.
pub type Modulation = [(Param, f32)];

/// One slot, or a morph of two. The DSP reads this, and never the shared parameters.
pub struct DerivedSlot {
    /// The inputs from which it was derived. `None` where it holds for one note only.
    source: Option<(SlotBlend, Versions)>,
    /// The song's beats to which the ramp is fitted.
    fitted: Option<Range<f64>>,
    pub shapes: Shapes,
    pub settings: Settings,
    pub lanes: PerLane<DerivedLane>,
    /// The amp lane's gain once it has come to rest.
    pub resting_gain: f64,
    /// The `gain` parameter, as a factor.
    pub gain: f32,
    pub response: Response,
    pub landing: Option<Loop>,
    /// The time map of a note that starts now.
    map: TimeMap,
}

impl DerivedSlot {
    pub fn new() -> Self {
        Self {
            source: None,
            fitted: None,
            shapes: Shapes::default(),
            settings: Settings::default(),
            lanes: PerLane::default(),
            resting_gain: 1.0,
            gain: 1.0,
            response: Response::new(),
            landing: None,
            map: TimeMap::default(),
        }
    }

    /// From the next update on, the ramp lasts just those `beats` of the song.
    pub fn fit(&mut self, beats: Option<Range<f64>>) {
        if beats != self.fitted {
            (self.fitted, self.source) = (beats, None);
        }
    }

    /// Becomes `blend`, and says whether that took any work.
    #[inline]
    pub fn update(&mut self, blend: SlotBlend, modulation: &Modulation, context: &Context) -> bool {
        let source = modulation.is_empty().then(|| (blend, context.versions(blend.slots())));
        let is_due = source.is_none() || source != self.source;
        if is_due {
            self.source = source;
            self.derive(blend, modulation, context);
        }
        is_due
    }

    /// The origin of a note that starts now. To land on a bar line, it counts straight beats.
    #[inline]
    pub fn origin(&self, time: &Timeline) -> Origin {
        let origin = Origin::now(time);
        phrase(&self.settings)
            .map_or(origin, |_| Origin { beat: self.map.straight(time.position, time), ..origin })
    }

    /// Hands `take` the time map of a note from `origin`. Most are that of the slot.
    #[inline]
    pub fn with_map<T>(
        &self,
        origin: Origin,
        context: &Context,
        take: impl FnOnce(&TimeMap) -> T,
    ) -> T {
        match self.map.holds_for(origin, &context.time) {
            true => take(&self.map),
            false => take(&self.compile(origin, context)),
        }
    }

    #[inline(never)]
    fn derive(&mut self, blend: SlotBlend, modulation: &Modulation, context: &Context) {
        let Context { document, time, .. } = context;
        self.settings.clone_from(&context.settings);
        let stretches = blend.take_own_values(document, &mut self.settings, time.shown());
        blend.modulate(document, &mut self.settings, (modulation, &context.unmodulated));
        self.shapes = Shapes { blend, stretches };
        let (shapes, settings) = (self.shapes, &self.settings);
        self.lanes = PerLane::from_fn(|lane| {
            DerivedLane::new(lane, shapes.lane(document, lane), settings, time.sample_rate)
        });
        let resting_y = shapes.lane(document, Lane::Amp).resting_value().unwrap_or(TOP);
        self.resting_gain = crossfade(settings.range(Lane::Amp).ends, resting_y);
        self.gain = 10_f64.powf(settings[Param::Gain] / 20.0) as f32;
        self.response = Response::of(settings);
        self.landing =
            Loop::of(context.product, settings, |lane| shapes.lane(document, lane).leading());
        self.map = self.compile(Origin::now(time), context);
    }

    #[inline(never)]
    fn compile(&self, origin: Origin, context: &Context) -> TimeMap {
        let Self { settings, landing, fitted, .. } = self;
        TimeMap::compile(context.product, settings, *landing, &context.time, origin, fitted.clone())
    }
}

/// One for each slot. A note whose morph is led, or that is modulated, derives its slot's again.
pub struct DerivedSlots(Box<[DerivedSlot]>);

impl DerivedSlots {
    pub fn new() -> Self {
        Self(SlotId::ALL.iter().map(|_| DerivedSlot::new()).collect())
    }

    #[inline]
    pub fn get(
        &mut self,
        blend: SlotBlend,
        modulation: &Modulation,
        context: &Context,
    ) -> &DerivedSlot {
        let slot = &mut self.0[blend.slot.index()];
        slot.update(blend, modulation, context);
        slot
    }
}
