//! The envelopes of one voice. They run in their own `y`, and are mapped afterwards, so that
//! automating a range never disturbs an envelope.

mod blend;
mod mapping;
mod note_clock;
mod note_inputs;
mod player;
mod update;

use envelope_core::Generator;
use fearless_simd::{Level, Simd};
use stickpoint_sound::{FALLBACK_TEMPO, Lane, Param, PerLane, Retrigger};

pub use self::blend::SlotBlend;
pub use self::mapping::{LOUDEST, Mapping};
use self::note_clock::NoteClock;
use self::note_inputs::NoteInputs;
use self::player::{Factors, LanePlayer};
use crate::context::{Context, Versions};
use crate::dsp::smoother::Smoothers;
use crate::monitor::Playhead;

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
#[repr(C)]
pub struct Lanes {
    mappings: PerLane<Mapping>,
    /// The samples after which no mapping moves any more.
    smoothing_left: f32,
    pivot: Pivot,
    blend: SlotBlend,
    /// The inputs from which all this was derived.
    seen: Option<Versions>,
    /// The tempo at the trigger. Seconds that must land on a beat are seconds at this tempo.
    trigger_tempo: f64,
    pub note: NoteInputs,
    clock: NoteClock,
    players: PerLane<LanePlayer>,
}

impl Lanes {
    pub fn new(level: Level, sample_rate: f64, pivot: Pivot) -> Self {
        Self {
            mappings: PerLane::default(),
            smoothing_left: 0.0,
            pivot,
            blend: SlotBlend::default(),
            seen: None,
            trigger_tempo: FALLBACK_TEMPO,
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
    pub fn trigger(&mut self, context: &Context, is_connected: bool, smoothing: f32) {
        let settings = &*self.note.settings(context);
        let restarts = settings.choice::<Retrigger>(Param::Retrigger) == Retrigger::Restart;
        let samples = context.samples(SLOT_CHANGE_SECONDS);
        self.blend = self.note.blend(context, settings);
        for (lane, player) in self.players.iter_mut() {
            let blend = self.blend.lane(&context.document, lane);
            player.trigger(blend, Factors::of(lane, settings), restarts, is_connected, samples);
        }
        self.trigger_tempo = context.time.tempo;
        // The envelopes have just been taken, and all else is due.
        let versions = self.note.versions(context);
        self.seen = Some(Versions { settings: !versions.settings, ..versions });
        self.update(context, smoothing);
        self.clock.trigger();
    }

    pub fn release(&mut self) {
        self.clock.release();
        self.for_each(|generator| _ = generator.finish());
    }

    /// Holds every lane where it is, and lets go of the envelopes.
    pub fn freeze(&mut self) {
        self.for_each(Generator::abort);
    }

    /// Passes over the first `beats` since a trigger, which lay `age` beats before now.
    pub fn skip(&mut self, context: &Context, age: f64, beats: f64) {
        let start = context.song_time().map_or(0.0, |now| now - context.in_time_unit(age));
        let time = self.clock.skip(start, start + context.in_time_unit(beats));
        self.for_each(|generator| generator.skip(time));
    }

    /// Begins a chunk. Each lane that is heard must then be rendered once, before [`Self::advance`].
    #[inline(always)]
    pub fn begin(&mut self, song_time: Option<f64>) {
        if let Some(time) = song_time {
            self.clock.seek(time);
        }
    }

    /// Fills `out`, of 256 samples at most, with `lane`'s `y`.
    #[inline(always)]
    pub fn render<S: Simd>(&mut self, simd: S, lane: Lane, out: &mut [f32]) {
        self.players[lane].render(simd, out, &self.clock.clock);
    }

    /// Ends a chunk of `len` samples.
    #[inline(always)]
    pub fn advance(&mut self, len: usize) {
        self.clock.clock.advance(len);
        if self.smoothing_left > 0.0 {
            self.smoothing_left -= len as f32;
            self.mappings.values_mut().for_each(|mapping| mapping.advance(len));
        }
    }

    #[inline(always)]
    pub fn mapping(&self, lane: Lane) -> Mapping {
        self.mappings[lane]
    }

    /// Whether `lane` is on, or still fading out.
    #[inline(always)]
    pub fn is_heard(&self, lane: Lane) -> bool {
        self.mappings[lane].is_heard()
    }

    pub fn blend(&self) -> SlotBlend {
        self.blend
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
                [Some(x), _] => (self.blend.slot, x),
                [None, x] => (self.blend.morph_slot, x?),
            };
            Some(Playhead { slot, x: x as f32, y: player.value() as f32 })
        })
    }

    fn for_each(&mut self, visit: impl FnMut(&mut Generator)) {
        self.players.values_mut().flat_map(LanePlayer::playing).for_each(visit);
    }
}
