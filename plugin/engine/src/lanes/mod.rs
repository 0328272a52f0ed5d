//! The envelopes of one voice. They run in their own `y`, and are mapped afterwards, so that
//! automating a range never disturbs an envelope.

mod hits;
mod mapping;
mod note_clock;
mod note_inputs;
mod passes;
mod player;
mod soft_repeat;
mod swell;
mod timing;
mod update;

use envelope_core::Generator;
use fearless_simd::{Level, Simd};
use stickpoint_sound::{FALLBACK_TEMPO, Lane, PerLane};

pub use self::mapping::{LOUDEST, Mapping};
use self::note_clock::{Change, NoteClock};
pub use self::note_inputs::{Controls, NoteInputs};
pub use self::passes::{Onset, Passes, Start};
use self::player::LanePlayer;
pub use self::timing::Place;
use crate::context::{Context, Versions};
use crate::dsp::declick::Declick;
use crate::dsp::smoother::{Smoother, Smoothers};
use crate::dsp::vector::{Buffer, starts};
use crate::monitor::Playhead;
use crate::slot::{DerivedSlot, LaneBlend, Shapes, SlotBlend};
use crate::time_map::Origin;

/// Half the time that a parameter takes: a new slot must be heard on its beat.
const SLOT_CHANGE_SECONDS: f64 = 0.005;

/// The level toward which a soft velocity draws the amp lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pivot {
    Silence,
    /// The lane's resting level.
    Rest,
}

/// In this order, so that what every chunk reads lies together.
#[derive(Clone)]
#[repr(C)]
pub struct Lanes {
    /// Whether each lane is on, or still fading out.
    heard: PerLane<bool>,
    /// The samples after which no mapping moves any more.
    smoothing_left: f32,
    mappings: PerLane<Mapping>,
    /// In decibels.
    swell: Smoother,
    /// `None` until the lane is heard, since its first value needs no declick.
    declicks: PerLane<Option<Declick>>,
    pivot: Pivot,
    /// The share of its full level that the amp lane's mapping heads for.
    strength: f64,
    /// The timeline's count at the last trigger.
    triggered_at: usize,
    shapes: Shapes,
    /// The inputs from which all this was derived.
    seen: Option<Versions>,
    origin: Origin,
    /// The envelope time by which the first pass of a late key is behind.
    missed: f64,
    /// A change that may be one of a sweep, or an edit, has moved the lanes against the song.
    pub has_moved: bool,
    pub is_edited: bool,
    pub clock: NoteClock,
    pub note: NoteInputs,
    players: PerLane<LanePlayer>,
}

impl Lanes {
    pub fn new(level: Level, sample_rate: f64, pivot: Pivot) -> Self {
        Self {
            heard: PerLane::default(),
            mappings: PerLane::default(),
            smoothing_left: 0.0,
            swell: Smoother::default(),
            declicks: PerLane::default(),
            pivot,
            strength: 1.0,
            triggered_at: 0,
            shapes: Shapes::default(),
            seen: None,
            origin: Origin { beat: 0.0, tempo: FALLBACK_TEMPO, is_in_song: false },
            missed: 0.0,
            has_moved: false,
            is_edited: false,
            note: NoteInputs::new(),
            clock: NoteClock::new(sample_rate),
            players: PerLane::from_fn(|lane| LanePlayer::new(lane, level, sample_rate)),
        }
    }

    /// Stops, and lets go of the envelopes.
    pub fn clear(&mut self) {
        self.players.values_mut().for_each(LanePlayer::clear);
        self.clock.clear();
        self.seen = None;
    }

    /// Starts or retriggers the envelopes. In a phrase that `is_connected`, even one that is over goes
    /// on from its value. The mappings take `smoothing` samples to follow.
    pub fn trigger(
        &mut self,
        slot: &DerivedSlot,
        context: &Context,
        is_connected: bool,
        smoothing: f32,
    ) {
        let (ringing, samples) = (self.ringing(), context.samples(SLOT_CHANGE_SECONDS));
        (self.shapes, self.origin) = (slot.shapes, slot.origin(&context.time));
        self.set_map(slot, Change::Trigger, context);
        for (lane, player) in self.players.iter_mut() {
            let derived = &slot.lanes[lane];
            if player.stays_off(derived) {
                player.start_afresh();
            } else {
                let blend = slot.shapes.lane(&context.document, lane);
                player.trigger(
                    blend,
                    derived.factors(self.clock.map(), &context.time),
                    is_connected,
                    samples,
                );
            }
        }
        self.await_slots(context);
        self.clock.start(0.0, false, &context.time);
        self.set_mappings(slot, context, smoothing);
        self.go_on_from(ringing, slot, context);
    }

    pub fn release(&mut self) {
        self.clock.release();
        self.for_each(|generator| _ = generator.finish());
    }

    /// Holds every lane where it is, and lets go of the envelopes.
    pub fn freeze(&mut self) {
        self.for_each(Generator::abort);
    }

    /// Lets the slots that are chosen now, or within the next moments, take over as with a trigger.
    pub fn await_slots(&mut self, context: &Context) {
        self.triggered_at = context.time.count;
    }

    /// Fills `out`, of 256 samples at most, with `lane`'s `y`.
    #[inline(always)]
    pub fn render<S: Simd>(&mut self, simd: S, lane: Lane, out: &mut [f32]) {
        let player = &mut self.players[lane];
        player.render(simd, out, self.clock.clock(player.is_steady()));
    }

    /// Rounds the jumps in `lane`'s rendered `ys`.
    #[inline(always)]
    pub fn declick<S: Simd>(
        &mut self,
        simd: S,
        lane: Lane,
        ys: &mut Buffer,
        len: usize,
        steepest: f32,
    ) {
        self.declicks[lane]
            .get_or_insert_with(|| Declick::at(ys.0[0]))
            .process(simd, ys, len, steepest);
    }

    /// Fills `out` with `lane`'s values: rendered, declicked and mapped.
    #[inline(always)]
    pub fn render_values<S: Simd>(
        &mut self,
        simd: S,
        lane: Lane,
        out: &mut Buffer,
        len: usize,
        steepest: f32,
    ) {
        self.render(simd, lane, &mut out.0[..len]);
        self.declick(simd, lane, out, len, steepest);
        self.mappings[lane].with(
            #[inline(always)]
            |mapping| {
                for at in starts(len) {
                    out.store(at, mapping.map(out.load(simd, at), at));
                }
            },
        );
    }

    /// Ends a chunk of `len` samples.
    #[inline(always)]
    pub fn advance(&mut self, len: usize) {
        self.clock.advance(len);
        if self.smoothing_left > 0.0 {
            self.smoothing_left -= len as f32;
            for (lane, mapping) in self.mappings.iter_mut() {
                mapping.advance(len);
                mapping.depth.advance(len);
                self.heard[lane] = mapping.is_heard();
            }
            self.swell.advance(len);
        }
    }

    #[inline(always)]
    pub fn mapping(&self, lane: Lane) -> Mapping {
        self.mappings[lane]
    }

    /// Whether `lane` is on, or still fading out.
    #[inline(always)]
    pub fn is_heard(&self, lane: Lane) -> bool {
        self.heard[lane]
    }

    pub fn blend(&self) -> SlotBlend {
        self.shapes.blend
    }

    pub fn origin(&self) -> Origin {
        self.origin
    }

    pub fn is_held(&self) -> bool {
        self.clock.is_held()
    }

    /// By how much the freq lane transposes at the latest sample.
    pub fn semitones(&self) -> f64 {
        let mapping = self.mappings[Lane::Freq];
        match mapping.value(self.players[Lane::Freq].value()) {
            _ if !mapping.is_heard() => 0.0,
            ratio if mapping.is_ratio() => 12.0 * ratio.max(0.0).log2(),
            octaves => 12.0 * octaves,
        }
    }

    pub fn is_on(&self, lane: Lane) -> bool {
        self.players[lane].is_on()
    }

    pub fn is_running(&self, lane: Lane) -> bool {
        self.players[lane].is_running()
    }

    /// Whether `lane` is sure to be running after `seconds`.
    pub fn lasts(&self, lane: Lane, seconds: f64) -> bool {
        self.players[lane].lasts(seconds)
    }

    /// Whether no range and no switch of slots is still being smoothed.
    #[inline(always)]
    pub fn are_settled(&self) -> bool {
        self.smoothing_left <= 0.0 && self.players[Lane::Amp].is_settled()
    }

    pub fn is_any_running(&self) -> bool {
        self.players.values().any(LanePlayer::is_running)
    }

    /// Each lane's `y`, where it is on.
    pub fn values(&self) -> PerLane<Option<f64>> {
        PerLane::from_fn(|lane| self.is_on(lane).then(|| self.players[lane].value()))
    }

    pub fn playheads(&self) -> PerLane<Option<Playhead>> {
        PerLane::from_fn(|lane| {
            let player = &self.players[lane];
            let (slot, x) = match player.positions() {
                [Some(x), _] => (self.blend().slot, x),
                [None, x] => (self.blend().morph_slot, x?),
            };
            Some(Playhead { slot, x: x as f32, y: player.value() as f32 })
        })
    }

    fn amp_blend<'a>(&'a self, context: &'a Context) -> LaneBlend<'a> {
        self.shapes.lane(&context.document, Lane::Amp)
    }

    fn for_each(&mut self, visit: impl FnMut(&mut Generator)) {
        self.players.values_mut().flat_map(LanePlayer::playing).for_each(visit);
    }
}
