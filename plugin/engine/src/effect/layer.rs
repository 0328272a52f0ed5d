//! One sound of the effect: a player, the chain that it moves, and what follows its passes.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use stickpoint_sound::{Param, SlotId};

use super::chain::Chain;
use super::history::History;
use super::player::Player;
use super::repeat::Repeat;
use crate::Output;
use crate::context::Context;
use crate::lanes::{Passes, Start};
use crate::roll::{Roll, Roller};

/// The trigger in the song that a slice is recorded from.
#[derive(Clone, Copy, Debug)]
struct SliceOrigin {
    slot: SlotId,
    beat: f64,
    /// The song's beat at which the recorded pass ends. Before that the input is live.
    first_pass_end: f64,
}

impl SliceOrigin {
    fn is(self, slot: SlotId, beat: f64) -> bool {
        self.slot == slot && (self.beat - beat).abs() < 1e-4
    }
}

pub struct Layer {
    pub player: Player,
    pub chain: Chain,
    passes: Passes,
    roller: Roller,
    /// Where the repeat's slice is from, and where the one before was.
    slice_of: Option<SliceOrigin>,
    earlier_slice_of: Option<SliceOrigin>,
    level: Level,
}

impl Layer {
    pub fn new(level: Level, sample_rate: f64) -> Self {
        Self {
            player: Player::new(level, sample_rate),
            chain: Chain::new(sample_rate),
            passes: Passes::default(),
            roller: Roller::default(),
            slice_of: None,
            earlier_slice_of: None,
            level,
        }
    }

    /// Becomes as new, but for the repeat's slice.
    pub fn reset(&mut self) {
        self.player.reset();
        self.chain.reset();
        self.passes = Passes::default();
    }

    pub fn forget_slice(&mut self) {
        (self.slice_of, self.earlier_slice_of) = (None, None);
    }

    pub fn has_slice_of(&self, slot: SlotId, start: f64) -> bool {
        self.slice_of.is_some_and(|origin| origin.is(slot, start))
    }

    /// Brings the chain up to date with the player's slot.
    #[inline]
    pub fn take_news(&mut self, context: &Context) {
        if std::mem::take(&mut self.player.has_news) {
            self.chain.update(&self.player.slot, context);
            self.roller.configure(&self.player.slot.settings);
        }
    }

    /// Follows the player's `begin`, and returns the most samples that the chunk may have. `build` is
    /// the beat at which the song has triggered it. Only a layer that `is_heard` sends notes.
    #[inline(always)]
    pub fn begin(
        &mut self,
        build: Option<f64>,
        is_heard: bool,
        history: &History,
        context: &Context,
    ) -> usize {
        let start = self.player.start.take();
        self.take_news(context);
        self.chain.wet.begin_chunk(&self.player.lanes, context);
        match start {
            Some(Start::Hit(_)) => self.chain.wet.trigger(),
            Some(start) => self.restart(start, build),
            None => {}
        }
        self.chain.set_edges(self.player.is_dry(), self.player.lanes.is_in_gap(), context);
        if self.roller.is_on() || self.player.slot.settings.is_on(Param::Repeat) {
            return self.follow_passes(start, is_heard, history, context);
        }
        self.chain.repeat.forget();
        self.passes = Passes::default();
        usize::MAX
    }

    /// A bit for the key of the note that it holds.
    pub fn keys(&self) -> u128 {
        let lanes = &self.player.lanes;
        if lanes.is_held() && !lanes.is_in_gap() { self.roller.keys() } else { 0 }
    }

    pub fn needs_history(&self) -> bool {
        self.chain.wet.is_pitched(&self.player.lanes)
    }

    /// Replaces `span` of the channels.
    pub fn render(&mut self, history: &History, channels: &mut [&mut [f32]], span: Range<usize>) {
        let (lanes, len) = (&mut self.player.lanes, span.len());
        dispatch!(self.level, simd => self.chain.render(simd, lanes, history, channels, span));
        self.passes.advance(len);
        self.player.advance(len);
    }

    /// Sends the note that has begun with the chunk.
    #[inline]
    pub fn strike(&mut self, roll: &mut Roll, context: &Context, send: &mut dyn FnMut(Output)) {
        roll.strike(
            &mut self.roller,
            self.player.sent_key(context),
            &self.player.lanes,
            context,
            send,
        );
    }

    /// Restarts all that follows the lanes. A jump between two triggers of the song keeps the slice, also
    /// if the host has played a moment past the second.
    fn restart(&mut self, start: Start, build: Option<f64>) {
        let (slot, repeat) = (self.player.lanes.blend().slot, &mut self.chain.repeat);
        let is_joined = |origin: &SliceOrigin| {
            start == Start::Joined && build.is_some_and(|beat| origin.is(slot, beat))
        };
        if self.slice_of.as_ref().is_some_and(is_joined) {
            repeat.stop();
        } else if let Some(earlier) = self.earlier_slice_of.take().filter(is_joined) {
            self.slice_of = Some(earlier);
            repeat.go_back();
        } else {
            self.earlier_slice_of = self.slice_of.filter(|_| repeat.has_whole_slice());
            self.slice_of = build.map(|beat| SliceOrigin { slot, beat, first_pass_end: beat });
            repeat.forget();
        }
        self.chain.wet.trigger();
        self.roller.restart();
    }

    /// Takes the passes to the repeat and the roll. Returns the most samples for the chunk.
    fn follow_passes(
        &mut self,
        start: Option<Start>,
        is_heard: bool,
        history: &History,
        context: &Context,
    ) -> usize {
        let (lanes, settings, repeat) =
            (&self.player.lanes, &self.player.slot.settings, &mut self.chain.repeat);
        let repeats = settings.is_on(Param::Repeat);
        let gap = if repeats { Repeat::gap(context) } else { Roll::gap(context) };
        let (onset, most) = self.passes.begin(lanes, start, gap, context);
        let position = context.time.position;
        let resumes = start == Some(Start::Joined)
            && repeat.has_slice()
            && self.slice_of.is_some_and(|origin| position >= origin.first_pass_end);
        match onset.or_else(|| resumes.then(|| Passes::under_way(lanes, context))?) {
            _ if !repeats || (!lanes.is_held() && self.slice_of.is_none()) => repeat.forget(),
            _ if !lanes.is_held() => repeat.stop(),
            Some(onset) => {
                if let Some(origin) = self.slice_of.as_mut().filter(|_| !repeat.has_slice()) {
                    let beats = onset.samples.unwrap_or(0.0) * context.time.beats_a_sample();
                    origin.first_pass_end = position + beats;
                }
                let way = settings.choice(Param::Repeat);
                repeat.begin_pass(onset, way, lanes, history.past(), context)
            }
            None => {}
        }
        if !is_heard {
            self.roller.restart();
        }
        let held =
            (lanes.is_held() && !lanes.is_in_gap()).then(|| self.player.sent_key(context).key);
        most.min(self.roller.expect(onset.filter(|_| is_heard), held, context))
    }
}
