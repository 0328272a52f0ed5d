//! Passes that the clock begins, and not the amp loop: the hits of a roll, and the second pass of a
//! key that came late for its line.

use super::note_clock::Change;
use super::{Lanes, Pivot};
use crate::context::Context;
use crate::slot::DerivedSlot;
use crate::time_map::Origin;
use crate::timeline::ON_THE_SAMPLE;

/// Hits that come sooner than this after the last are left out.
const SHORTEST_SECONDS: f64 = 0.001;

impl Lanes {
    /// Follows a trigger that counts from a line so many beats ago. Its first hit starts from its first
    /// point all the same, and is cut short.
    pub fn launch(&mut self, slot: &DerivedSlot, context: &Context, late: f64) {
        let time = &context.time;
        let age = self.clock.map().beats_since(time.position - late, time).max(0.0);
        self.origin = Origin { beat: self.origin.beat - age, ..self.origin };
        self.set_map(slot, Change::Trigger, context);
        self.stretch(slot, context);
        self.clock.start(age, false, time);
        self.clock.mark_hit(0.0);
        let steady_time = self.clock.time(true);
        for player in self.players.values_mut().filter(|player| player.is_steady()) {
            player.playing().for_each(|generator| generator.skip(steady_time));
        }
        match slot.landing.filter(|_| self.clock.map().roll().is_none()) {
            Some(lane) if late > time.beats_a_sample() => {
                self.clock.next_hit = Some(lane.end_after(self.clock.travelled()));
                self.missed = self.clock.travelled();
            }
            Some(_) => self.skip_loops(self.clock.travelled()),
            None => {}
        }
    }

    /// Follows the clock's `begin`: the samples until the next hit, or by which it is late.
    #[inline]
    pub fn samples_to_hit(&self) -> Result<usize, f64> {
        let Some(hit) = self.clock.next_hit.filter(|_| self.is_held()) else {
            return Ok(usize::MAX);
        };
        match self.clock.samples_for(hit - self.clock.travelled(), false) / self.clock.rate() {
            samples if samples > ON_THE_SAMPLE => Ok((samples - ON_THE_SAMPLE).ceil() as usize),
            samples => Err((-samples).clamp(0.0, 1.0)),
        }
    }

    /// Takes the hit that is `late` by a share of a sample. Returns the samples until the next.
    pub fn hit(&mut self, late: f64, context: &Context) -> usize {
        let Some(pass) = self.clock.map().roll() else {
            self.clock.next_hit = None;
            self.skip_loops(self.missed);
            return usize::MAX;
        };
        // A voice starts on its sample, so that its hits are alike. The effect goes by the position.
        let time = self.clock.mark_hit(if self.pivot == Pivot::Rest { late } else { 0.0 });
        for (lane, player) in
            self.players.iter_mut().filter(|(_, it)| it.is_on() && !it.is_steady())
        {
            player.restart(self.shapes.lane(&context.document, lane), time);
        }
        let soonest = self.clock.travelled_in(SHORTEST_SECONDS * context.time.sample_rate);
        let next = self.clock.next_hit.map_or(0.0, |hit| hit + pass);
        self.clock.next_hit = Some(next + ((soonest - next) / pass).ceil().max(0.0) * pass);
        self.samples_to_hit().unwrap_or(1)
    }

    /// Keeps the declick from rounding off the start of the lanes that a hit restarts.
    pub fn forget_values(&mut self) {
        for (lane, _) in self.players.iter().filter(|(_, player)| !player.is_steady()) {
            self.declicks[lane] = None;
        }
    }

    fn skip_loops(&mut self, time: f64) {
        let players = self.players.values_mut().filter(|player| !player.is_steady());
        let generators = players.flat_map(|player| player.playing());
        generators.filter(|it| it.pass_left().is_some()).for_each(|it| it.skip(time));
    }
}
