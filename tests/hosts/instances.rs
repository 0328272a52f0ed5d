//! Instances come and go with work pending.

use std::thread;

use clap_host::Built::{self, Effect};
use clap_host::{Audio, Event, Instance, Offer, ParamId, Player, Setup, State};

use crate::support::*;

in_both_formats!(one_instance_outlives_many_that_end_right_after_automation);

/// The lookahead is what leaves a task for the main thread, or for the worker that stands in for it.
fn automate_elsewhere<I: Instance>(player: &mut Player<I>) {
    let block = |step: u8| {
        ["lookahead", "gain"].map(|id| (0, Event::Value(ParamId::of(id), f64::from(step) / 100.0)))
    };
    thread::scope(|scope| {
        scope.spawn(|| {
            for step in 0..100 {
                player.processor.render(1, &block(step), None).unwrap();
            }
        });
    });
}

fn one_instance_outlives_many_that_end_right_after_automation<I: Instance>() {
    for offer in Offer::ALL {
        let start = |built: Built| built.start_in::<I>(offer, &State::default(), Setup::default());
        let mut survivor = start(Effect);
        for built in Built::BOTH.repeat(5) {
            automate_elsewhere(&mut start(built));
        }
        automate_elsewhere(&mut survivor);
        survivor.plugin.restore(&State::default()).unwrap();
        assert_near(survivor.left(BEAT, &[])[BEAT - 1], 1.0, 1e-6);
    }
}

#[test]
fn a_vst3_instance_lets_go_of_the_host() {
    let plugin: vst3_host::Plugin = Effect.load_in(Offer::Everything);
    let (view, references) = (plugin.view().unwrap(), plugin.watch_references());
    drop(plugin);
    assert!(view.size().is_err());
    drop(view);
    assert_eq!(references(), 0);
}
