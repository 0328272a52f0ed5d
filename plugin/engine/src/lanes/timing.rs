//! Puts a voice's lanes where the time map has them.

use envelope_core::{Generator, Morph};
use stickpoint_sound::{Param, Retrigger, Settings};

use super::player::Factors;
use super::{Lanes, SLOT_CHANGE_SECONDS};
use crate::context::Context;
use crate::time_map::{Loop, Origin, TimeMap};

impl Lanes {
    /// Dates a trigger of the transport `age` straight beats back. That is less than a block.
    pub fn follow_song(&mut self, context: &Context, age: f64) {
        self.start_clock(context, age);
        for player in self.players.values_mut() {
            let time = self.clock.time(player.is_steady());
            player.playing().for_each(|generator| generator.skip(time));
        }
    }

    /// Moves the lanes to where they would be, had they been triggered `age` straight beats ago and
    /// never changed since. A lane that does not restart goes on from the period `before` that.
    pub fn locate(&mut self, context: &Context, age: f64, before: Option<f64>) {
        let (settings, samples) = (&context.settings, context.samples(SLOT_CHANGE_SECONDS));
        let joins = settings.choice::<Retrigger>(Param::Retrigger) != Retrigger::Restart;
        self.start_clock(context, age);
        for (lane, player) in self.players.iter_mut() {
            let blend = self.blend.lane(&context.document, lane);
            let (factors, is_steady) = (Factors::of(lane, settings), blend.is_steady());
            player.switch_to(blend, samples, |generator, shape, _| {
                generator.abort();
                if let Some(before) = before.filter(|_| joins && !shape.restarts()) {
                    hold(generator, shape, factors, self.clock.time_before(age, before, is_steady));
                }
                hold(generator, shape, factors, self.clock.time(is_steady));
            });
        }
    }

    /// Lets `time` pass in every lane, without rendering it.
    pub fn pass_over(&mut self, time: f64) {
        self.for_each(|generator| generator.skip(time));
    }

    /// Says whether the map is another.
    pub(super) fn set_map(&mut self, context: &Context, settings: &Settings) -> bool {
        let shape = |lane| self.blend.lane(&context.document, lane).leading();
        let (product, time) = (context.product, &context.time);
        let map = TimeMap::compile(
            product,
            settings,
            Loop::of(product, settings, shape),
            time,
            self.origin,
        );
        if map.start.is_some() {
            self.origin.tempo = time.tempo;
        }
        self.clock.set_map(&map, time)
    }

    fn start_clock(&mut self, context: &Context, age: f64) {
        let time = &context.time;
        self.origin =
            Origin { beat: self.clock.map().chunk(time).straight - age, tempo: time.tempo };
        self.set_map(context, &context.settings);
        self.clock.start(Some(age), time);
    }
}

/// Triggers `generator`, which goes on from its value if it runs, and holds it for `time`.
/// Of a long loop only the last passes are
/// played, which brings one that does not jump to its steady state. Before the trigger, loops run
/// backward from it and the others rest.
fn hold(generator: &mut Generator, shape: Morph, factors: Factors, time: f64) {
    let first_end = shape.attack_duration() * factors.attack;
    let time = match shape.loop_duration().map(|pass| pass * factors.attack) {
        Some(pass) if time < 0.0 => first_end + time.rem_euclid(pass),
        Some(pass) if time > first_end + pass => first_end + pass + (time - first_end) % pass,
        None if time < 0.0 => return generator.replace_morph(shape),
        _ => time,
    };
    if !generator.is_running() {
        generator.idle();
    }
    generator.reset_morph(shape, factors.scaling());
    generator.skip(time);
}
