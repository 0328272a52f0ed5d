//! A host's modulation of a whole parameter is heard, but neither shown nor saved.

use clap_host::Built::Effect;
use clap_host::{Event, Note, ParamId, State};
use serde_json::json;

use crate::support::*;

#[test]
fn modulation_leaves_the_value_alone() {
    let (mut player, mix) = (Effect.start(&exact(gate(0.01))), ParamId::of("mix"));
    let gain = player.left(BEAT, &[(0, Event::Modulation(mix, Note::ANY, -0.25))]);
    assert_near(gain[BEAT - 1], 0.25, 1e-6);
    assert_eq!(player.plugin.value(mix).unwrap(), 1.0);
}

#[test]
fn a_knob_turns_while_modulation_holds_it_at_the_end_of_its_range() {
    let (mut player, mix) = (Effect.start(&State::default()), ParamId::of("mix"));
    player.left(2, &[(0, Event::Modulation(mix, Note::ANY, 1.0)), (1, Event::Value(mix, 0.25))]);
    assert_eq!(player.plugin.save().unwrap().param("mix"), Some(&json!(0.25)));
}
