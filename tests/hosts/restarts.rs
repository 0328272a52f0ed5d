//! When, and how often, a host is asked to take a new latency.

use std::thread;
use std::time::{Duration, Instant};

use clap_host::Built::Effect;
use clap_host::{Audio, Event, Instance, Offer, ParamId, Player, Request, Setup, State};

use crate::looking_ahead;

in_both_formats!(
    // There VST3 goes through the run loop of the process's first thread, which no test can turn.
    #[cfg(not(target_os = "macos"))]
    each_loaded_lookahead_is_reported_while_no_audio_runs,
    a_lookahead_that_comes_with_a_block_asks_for_one_restart,
    fifty_steps_of_a_knob_ask_for_one_restart_or_two,
);

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(30);
/// Longer than the plugin waits for a knob to rest.
const LINGERING: Duration = Duration::from_millis(400);

/// A host that answers each request for a restart, and asks for the latency only then.
struct Host<I: Instance> {
    player: Player<I>,
    latency: u32,
    restarts: usize,
}

impl<I: Instance> Host<I> {
    fn start(offer: Offer) -> Self {
        let mut player = Effect.start_in::<I>(offer, &State::default(), Setup::default());
        Self { latency: player.plugin.latency().unwrap(), player, restarts: 0 }
    }

    fn answer(mut self) -> Self {
        self.player.plugin.idle();
        for request in self.player.plugin.take_requests() {
            if request == Request::Restart {
                self.player = self.player.reactivate(Setup::default()).unwrap();
                self.latency = self.player.plugin.latency().unwrap();
                self.restarts += 1;
            }
        }
        self
    }

    fn answer_until(mut self, is_done: impl Fn(&Self) -> bool) -> Self {
        let start = Instant::now();
        while !is_done(&self) {
            assert!(start.elapsed() < PATIENCE, "the host still knows {}", self.latency);
            thread::sleep(Duration::from_millis(1));
            self = self.answer();
        }
        self
    }

    /// How many restarts there are in all, once the host knows `latency`.
    fn restarts_for(self, latency: u32) -> usize {
        let (host, start) = (self.answer_until(|host| host.latency == latency), Instant::now());
        let host = host.answer_until(|_| start.elapsed() > LINGERING);
        assert_eq!(host.latency, latency);
        host.restarts
    }
}

fn each_loaded_lookahead_is_reported_while_no_audio_runs<I: Instance>() {
    for offer in [Offer::Everything, Offer::Basics] {
        let mut host = Host::<I>::start(offer);
        for (milliseconds, frames) in [(10.0, 480), (0.0, 0), (5.0, 240), (5.0, 240)] {
            host.player.plugin.restore(&looking_ahead(milliseconds)).unwrap();
            host = host.answer_until(|host| host.latency == frames);
        }
        assert_eq!(host.restarts_for(240), 3);
    }
}

/// Lookahead runs from 0 to 20 ms.
fn lookahead(milliseconds: f64) -> Event {
    Event::Value(ParamId::of("lookahead"), milliseconds / 20.0)
}

fn a_lookahead_that_comes_with_a_block_asks_for_one_restart<I: Instance>() {
    let mut host = Host::<I>::start(Offer::Everything);
    let block = |_| _ = host.player.processor.render(64, &[(0, lookahead(10.0))], None).unwrap();
    thread::scope(|scope| _ = scope.spawn(|| (0..3).for_each(block)));
    assert_eq!(host.restarts_for(480), 1);
}

fn fifty_steps_of_a_knob_ask_for_one_restart_or_two<I: Instance>() {
    turn_knob::<I>(|player, value| player.processor.flush(&[value]).unwrap());
}

fn turn_knob<I: Instance>(mut set: impl FnMut(&mut Player<I>, Event)) {
    for offer in [Offer::Everything, Offer::Basics] {
        let (mut host, mut pauses) = (Host::<I>::start(offer), 0);
        for step in 1..=50 {
            let start = Instant::now();
            set(&mut host.player, lookahead(f64::from(step) / 5.0));
            host = host.answer();
            // A busy machine may hold the knob still for long enough that it counts as let go.
            pauses += usize::from(start.elapsed() > LINGERING / 4);
        }
        let restarts = host.restarts_for(480);
        assert!(restarts <= 2 + 2 * pauses, "{restarts} restarts");
    }
}

#[cfg(not(target_os = "macos"))]
mod only_vst3 {
    use super::*;

    #[test]
    fn fifty_steps_of_a_knob_that_only_the_controller_hears_ask_for_one_restart_or_two() {
        turn_knob::<vst3_host::Plugin>(|player, event| {
            let Event::Value(id, value) = event else { unreachable!() };
            player.plugin.show(id, value).unwrap();
        });
    }

    #[test]
    fn a_host_that_has_not_asked_since_a_new_sample_rate_is_told() {
        let mut host = Host::<vst3_host::Plugin>::start(Offer::Everything);
        host.player.plugin.restore(&looking_ahead(10.0)).unwrap();
        host = host.answer_until(|host| host.latency == 480);
        let faster = Setup { sample_rate: 96e3, ..Setup::default() };
        host.player = host.player.reactivate(faster).unwrap();
        host.answer_until(|host| host.restarts == 2);
    }

    #[test]
    fn a_host_that_happens_to_ask_first_is_still_told() {
        let mut host = Host::<vst3_host::Plugin>::start(Offer::Everything);
        host.player.plugin.restore(&looking_ahead(10.0)).unwrap();
        assert_eq!(host.player.plugin.latency().unwrap(), 480);
        assert_eq!(host.restarts_for(480), 1);
    }
}
