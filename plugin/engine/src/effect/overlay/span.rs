//! What an overlay plays, and how it is started.

use std::ops::Range;

use stickpoint_sound::SlotId;

use super::keys::HeldKey;
use crate::context::Context;
use crate::effect::Player;
use crate::lanes::Place;

#[derive(Clone, Debug, PartialEq)]
pub enum Span {
    Cue(CueSpan),
    /// With the id of its [`HeldKey`].
    Key(u64),
}

/// One time that a cue plays.
#[derive(Clone, Debug, PartialEq)]
pub struct CueSpan {
    pub slot: SlotId,
    pub beats: Range<f64>,
}

impl CueSpan {
    /// Starts it on `player`, as far in as the song is.
    pub fn start(&self, player: &mut Player, context: &Context) {
        player.play_only(self.slot, Some(self.beats.clone()));
        player.trigger(None, 1.0, context);
        player.join(self.place(player, context), context);
    }

    pub fn place(&self, player: &Player, context: &Context) -> Place {
        let age = player.lanes.clock.map().beats_since(self.beats.start, &context.time);
        Place { age: age.max(0.0), before: None, key: None }
    }
}

impl HeldKey {
    /// Starts it on `player`, or joins it there if another key has covered it.
    pub fn start(&mut self, player: &mut Player, context: &Context) {
        player.play_only(self.slot, None);
        player.trigger(self.note.key.filter(|_| !self.note.is_audition()), self.velocity, context);
        if self.origin.is_none() {
            player.launch(self.age, context);
            self.origin = Some(player.lanes.origin());
        }
        if !self.is_new {
            let time = &context.time;
            let age = player.lanes.clock.map().beats_since(time.position - self.age, time);
            player.join(Place { age, before: None, key: self.origin }, context);
        }
    }
}
