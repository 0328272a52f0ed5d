//! The monkey's calls that only one format has.

use clap_host::{Audio, Event, Instance, ParamId, Setup};
use fastrand::Rng;

use crate::arbitrary::number;

pub trait Format: Instance<Audio: 'static> {
    fn own_step(&mut self, random: &mut Rng, id: ParamId, is_active: bool);

    /// Does what the host still owes the plugin, and makes it forget what it has played.
    fn start_afresh(&mut self, audio: Self::Audio, setup: Setup) -> Self::Audio;
}

impl Format for clap_host::Plugin {
    fn own_step(&mut self, random: &mut Rng, id: ParamId, is_active: bool) {
        self.remote_controls().unwrap();
        if !is_active {
            self.flush_inactive(&[Event::Value(id, number(random, 1.0))]).unwrap();
        }
    }

    /// A new latency waits for an activation.
    fn start_afresh(&mut self, audio: Self::Audio, setup: Setup) -> Self::Audio {
        self.deactivate(audio);
        self.activate(setup).unwrap()
    }
}

impl Format for vst3_host::Plugin {
    fn own_step(&mut self, random: &mut Rng, id: ParamId, is_active: bool) {
        // The instrument has no sidechain, and a value may be no number: both are refused.
        let _ = match random.u8(..5) {
            0 => self.editor_size().map(drop),
            1 if !is_active => self.enable_sidechain(random.bool()),
            2 if !is_active => self.arrange(&[random.u32(..7), random.u32(..3)], random.u32(..7)),
            3 if !is_active => self.flush_inactive(&[Event::Value(id, number(random, 1.0))]),
            _ => self.turn(id, number(random, 1.0)),
        };
    }

    /// Without an activation, which would hand the controller's values to the processor.
    fn start_afresh(&mut self, mut audio: Self::Audio, _: Setup) -> Self::Audio {
        self.catch_up();
        audio.sleep_and_wake().unwrap();
        audio
    }
}
