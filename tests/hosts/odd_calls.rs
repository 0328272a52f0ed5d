//! Questions about what does not exist, and a host that offers nothing.

use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clap_host::Built::{self, Effect, Instrument};
use clap_host::{Audio, Event, Instance, Offer, ParamId, Plugin, Setup, State, Transport};

use crate::start;
use crate::support::*;

in_both_formats!(
    an_unknown_parameter_and_a_value_that_is_no_number_change_nothing,
    the_sound_does_not_depend_on_what_the_host_offers,
);

fn an_unknown_parameter_and_a_value_that_is_no_number_change_nothing<I: Instance>() {
    for built in Built::BOTH {
        let mut player = start::<I>(built, &State::default());
        let (before, unknown) = (player.plugin.save().unwrap(), ParamId::of("unknown"));
        assert!(player.plugin.format(unknown, 0.5).is_err());
        assert!(player.plugin.parse(unknown, "1").is_err());
        player.processor.flush(&[Event::Value(unknown, 0.5)]).unwrap();
        for param in player.plugin.parameters().unwrap() {
            for value in [f64::NAN, f64::INFINITY] {
                player.left(100, &[(50, Event::Value(param.id, value))]);
                assert!(!player.plugin.format(param.id, value).unwrap().is_empty());
            }
        }
        assert_eq!(player.plugin.save().unwrap(), before);
    }
}

/// Nor on the format: each is held to the CLAP in a host that offers everything.
fn the_sound_does_not_depend_on_what_the_host_offers<I: Instance>() {
    let state = State::default().with_envelopes(include_str!("../frozen/three-lanes.json"));
    let state = state.with("time_unit", "beats").with("accel_end", 3.0);
    let notes = [on(100, A4), off(9000, A4)];
    for built in [Instrument, Effect] {
        for transport in [None, Some(Transport::playing(120.0, 0.0))] {
            let mut reference = start::<Plugin>(built, &state);
            reference.transport = transport;
            let expected = reference.left(BEAT, &notes);
            assert!(peak(&expected) > 0.01);
            for offer in Offer::ALL {
                let mut player = built.start_in::<I>(offer, &state, Setup::default());
                player.transport = transport;
                assert_follows(&player.left(BEAT, &notes), 1e-6, |t| {
                    expected[t as usize - 1].into()
                });
            }
        }
    }
}

#[test]
fn clap_has_no_parameter_after_the_last() {
    let mut plugin = Effect.load();
    let (params, handle) = (plugin.extension::<PluginParams>().unwrap(), plugin.handle());
    assert!(params.get_info(&handle, params.count(&handle), &mut ParamInfoBuffer::new()).is_none());
}

#[test]
fn vst3_takes_a_flush_before_it_is_set_up() {
    let mut plugin: vst3_host::Plugin = Effect.load_in(Offer::Everything);
    let mix = ParamId::of("mix");
    plugin.flush_inactive(&[Event::Value(mix, 0.25)]).unwrap();
    assert_eq!(plugin.value(mix).unwrap(), 0.25);
}
