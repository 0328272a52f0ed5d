//! Editors open and close while another thread plays automation.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use clap_host::Built::{self, Effect};
use clap_host::{Audio, Event, Instance, Offer, ParamId, Player, Setup, State};

use crate::desktop::Desktop;
use crate::watch::{Resources, Turn, wait_until};

in_both_formats!(
    an_editor_reopens_during_automation_whatever_the_host_offers,
    instances_end_in_any_order_with_their_editors_open,
);

fn start<I: Instance>(built: Built, offer: Offer) -> Player<I> {
    built.start_in(offer, &State::default(), Setup::default())
}

/// Opens the editor in a new window, `left` pixels in, and waits until it shows.
pub fn show(plugin: &mut impl Instance, desktop: &Desktop, left: i16) {
    let window = desktop.window(left, plugin.editor_size().unwrap());
    plugin.open_editor(window).unwrap();
    wait_until("the editor shows", || {
        plugin.idle();
        desktop.is_painted(window)
    });
}

fn during_automation<I: Instance>(player: &mut Player<I>, act: impl FnOnce(&mut I)) {
    let (keep_playing, stopped) = channel::<()>();
    let Player { processor, plugin, .. } = player;
    thread::scope(|scope| {
        scope.spawn(move || {
            let mut random = fastrand::Rng::with_seed(0);
            while stopped.recv_timeout(Duration::from_millis(1)) == Err(RecvTimeoutError::Timeout) {
                let gain = Event::Value(ParamId::of("gain"), random.f64());
                processor.render(16, &[(8, gain)], None).unwrap();
            }
        });
        act(plugin);
        drop(keep_playing);
    });
}

fn an_editor_reopens_during_automation_whatever_the_host_offers<I: Instance>() {
    let turn = Turn::take();
    let reopen = |(built, offer)| {
        during_automation(&mut start::<I>(built, offer), |plugin| {
            for _ in 0..2 {
                show(plugin, &turn.desktop, 0);
                let (width, height) = plugin.editor_size().unwrap();
                plugin.resize_editor((width + 8, height)).unwrap();
                plugin.idle();
                plugin.close_editor().unwrap();
            }
        });
    };
    Built::BOTH.into_iter().zip([Offer::Everything; 2]).for_each(reopen);
    let before = Resources::now();
    Built::BOTH.into_iter().cycle().zip(Offer::ALL).for_each(reopen);
    before.assert_no_growth();
}

fn instances_end_in_any_order_with_their_editors_open<I: Instance>() {
    let turn = Turn::take();
    for first in 0..2 {
        let mut players = Vec::from([0, 1280].map(|left| {
            let mut player = start::<I>(Effect, Offer::Everything);
            during_automation(&mut player, |plugin| show(plugin, &turn.desktop, left));
            player
        }));
        drop(players.remove(first));
        let take = players[0].play(256, &[], |_, _, _| 1.0).unwrap();
        assert!(take.channels[0].iter().all(|&sample| sample > 0.0));
    }
}

#[test]
fn a_second_vst3_view_leaves_the_open_one_alone() {
    let turn = Turn::take();
    let mut plugin: vst3_host::Plugin = Effect.load_in(Offer::Basics);
    show(&mut plugin, &turn.desktop, 0);
    let (second, size) = (plugin.view().unwrap(), plugin.editor_size().unwrap());
    assert!(second.attach(turn.desktop.window(1280, size)).is_err());
    assert!(second.remove().is_err());
    drop(second);
    plugin.close_editor().unwrap();
}

#[test]
fn a_vst3_view_that_is_released_while_attached_closes() {
    let turn = Turn::take();
    let mut plugin: vst3_host::Plugin = Effect.load_in(Offer::Basics);
    let (view, references) = (plugin.view().unwrap(), plugin.watch_references());
    view.attach(turn.desktop.window(0, view.size().unwrap())).unwrap();
    drop(view);
    show(&mut plugin, &turn.desktop, 0);
    drop(plugin);
    assert_eq!(references(), 0);
}

#[test]
fn a_clap_host_may_force_any_size_on_the_editor() {
    let turn = Turn::take();
    let mut plugin = Effect.load();
    show(&mut plugin, &turn.desktop, 0);
    for size in [(20, 600), (1000, 20), (1, 1)] {
        plugin.resize_editor(size).unwrap();
        wait_until("the editor has that size", || plugin.editor_size().unwrap() == size);
        // Time for a frame. The turn fails if that panics.
        thread::sleep(Duration::from_millis(300));
    }
}
