//! Puts a voice's lanes where the time map has them.

use envelope_core::{Generator, Morph};

use super::note_clock::{Age, Change};
use super::{Lanes, SLOT_CHANGE_SECONDS};
use crate::context::Context;
use crate::dsp::smoother::Smoothers;
use crate::slot::{DerivedSlot, Factors};
use crate::time_map::Origin;

/// Of a long loop, passes with about so many points are played to find its place.
const POINTS_PLAYED: usize = 256;

/// Where the song, or a key that is still held, has the lanes.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The straight beats since the trigger. They are negative in a pre-roll.
    pub age: f64,
    /// The beats from the trigger before it, if there was one.
    pub before: Option<f64>,
    /// Where the key went down, if a key triggered. The lanes then do not follow the position.
    pub key: Option<Origin>,
}

impl Lanes {
    /// Dates a trigger of the transport `age` straight beats back. That is less than a block.
    pub fn follow_song(&mut self, slot: &DerivedSlot, context: &Context, age: f64) {
        self.start_clock(slot, context, age, None);
        for player in self.players.values_mut() {
            let time = self.clock.time(player.is_steady());
            player.playing().for_each(|generator| generator.skip(time));
        }
    }

    /// Moves the lanes to where they would be, had nothing changed since their trigger. A lane that does
    /// not restart goes on from the period before that.
    pub fn locate(&mut self, slot: &DerivedSlot, context: &Context, place: Place) {
        let Place { age, before, key } = place;
        let samples = context.samples(SLOT_CHANGE_SECONDS);
        self.start_clock(slot, context, age, key);
        self.clock.take_stop(age);
        let rolls = self.clock.map().roll().is_some();
        for (lane, player) in self.players.iter_mut() {
            let blend = self.shapes.lane(&context.document, lane);
            let (factors, is_steady) = (player.factors(), blend.is_steady());
            player.switch_to(blend, samples, |generator, shape, _| {
                generator.abort();
                if let Some(before) = before
                    .filter(|_| !(factors.restarts || shape.restarts() || (rolls && !is_steady)))
                {
                    play(
                        generator,
                        shape,
                        factors,
                        self.clock.age_of(age + before, before, is_steady),
                    );
                }
                play(generator, shape, factors, self.clock.age_of(age, age, is_steady));
            });
        }
    }

    /// Ends all smoothing, for lanes that nobody has heard yet.
    pub fn settle(&mut self) {
        let samples = std::mem::take(&mut self.smoothing_left) as usize + 1;
        for (lane, mapping) in self.mappings.iter_mut() {
            mapping.advance(samples);
            mapping.depth.advance(samples);
            (self.heard[lane], self.declicks[lane]) = (mapping.is_heard(), None);
        }
        self.swell.advance(samples);
    }

    /// Lets `time` pass in every lane, without rendering it.
    pub fn pass_over(&mut self, time: f64) {
        self.for_each(|generator| generator.skip(time));
    }

    /// Says whether the note has another age on the new map.
    pub(super) fn set_map(
        &mut self,
        slot: &DerivedSlot,
        change: Change,
        context: &Context,
    ) -> bool {
        let time = &context.time;
        let (is_new, is_redated) =
            slot.with_map(self.origin, context, |map| self.clock.set_map(map, change, time));
        let map = self.clock.map();
        if map.start.is_some() {
            self.origin.tempo = time.tempo;
        }
        // Lanes in seconds go on as they are when the tempo changes.
        self.has_moved |= is_new && (change != Change::Time || map.follows_tempo());
        is_redated
    }

    /// Follows a change of the map or of the slot's factors.
    pub(super) fn stretch(&mut self, slot: &DerivedSlot, context: &Context) {
        for (lane, player) in self.players.iter_mut() {
            self.has_moved |=
                player.stretch(slot.lanes[lane].factors(self.clock.map(), &context.time));
        }
    }

    fn start_clock(
        &mut self,
        slot: &DerivedSlot,
        context: &Context,
        age: f64,
        key: Option<Origin>,
    ) {
        let (map, time) = (self.clock.map(), &context.time);
        // A ramp that follows the tempo keeps the passes that it was planned with.
        let tempo = if map.follows_tempo() { self.origin.tempo } else { time.tempo };
        self.origin = key.unwrap_or(Origin {
            beat: map.chunk(time).straight - age,
            tempo,
            ..Origin::now(time)
        });
        self.set_map(slot, Change::Trigger, context);
        self.stretch(slot, context);
        self.clock.start(age, key.is_none(), time);
    }
}

/// Triggers `generator`, which goes on from its value if it runs, and takes it to `age`.
///
/// Of a long loop only the last passes are played, which brings one that does not jump to its steady
/// state. Before the trigger, loops run backward from it and the others rest.
fn play(generator: &mut Generator, shape: Morph, factors: Factors, age: Age) {
    let pass = shape.loop_duration().map(|pass| pass * factors.attack);
    if age.held < 0.0 && pass.is_none() {
        return generator.replace_morph(shape);
    }
    if !generator.is_running() {
        generator.idle();
    }
    generator.reset_morph(shape, factors.scaling());
    let first_end = shape.attack_duration() * factors.attack;
    let passes = POINTS_PLAYED.div_ceil(generator.envelope().map_or(1, |it| it.points().len()));
    generator.skip(pass.map_or(age.held, |pass| {
        let played = first_end + passes as f64 * pass;
        match age.held {
            time if time < 0.0 => played + time.rem_euclid(pass),
            time if time > played => played + (time - first_end) % pass,
            time => time,
        }
    }));
    if let Some(time) = age.released {
        generator.finish();
        generator.skip(time);
    }
}
