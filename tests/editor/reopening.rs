//! Opening and closing the editor is harmless.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;
use std::{fs, thread};

use clap_host::{Built, Event, Events, Note, State};

use crate::desktop::Desktop;
use crate::session::{Session, sound_of, wait_until};

#[test]
fn an_open_editor_changes_nothing_and_writes_no_automation_back() {
    let desktop = Desktop::take_turn();
    let state = State::default().with_envelopes(include_str!("../frozen/three-lanes.json"));
    for built in Built::BOTH {
        let mut unopened = built.start(&state);
        let automation = [(0, unopened.plugin.set("amp_attack", "1.7").unwrap())];
        unopened.play(1, &automation, |_, _, _| 1.0).unwrap();
        let expected = unopened.plugin.save().unwrap();

        let mut session = Session::open(&desktop, built, &state);
        session.play(&automation);
        session.linger();
        assert_eq!(session.sent, []);
        assert_eq!(session.saved().0["params"], expected.0["params"]);
        assert_eq!(session.saved().envelopes(), expected.envelopes());
        assert!(sound_of(&mut session.player) == sound_of(&mut unopened), "{built:?}");
    }
}

#[test]
fn an_editor_that_is_shown_late_during_automation_draws() {
    let desktop = Desktop::take_turn();
    let mut player = Built::Effect.start(&State::default());
    let window = desktop.window(0, player.plugin.editor_size().unwrap());
    player.plugin.embed_editor(window).unwrap();
    for gain in -20..0 {
        let automation = player.plugin.set("gain", &gain.to_string()).unwrap();
        player.play(256, &[(0, automation)], |_, _, _| 1.0).unwrap();
        thread::sleep(Duration::from_millis(10));
    }
    player.plugin.show_editor().unwrap();
    wait_until("the editor shows", || desktop.is_painted(window));
    player.plugin.close_editor().unwrap();
}

#[test]
fn the_size_is_saved_with_the_project() {
    let desktop = Desktop::take_turn();
    let mut session = Session::open(&desktop, Built::Instrument, &State::default());
    let (width, height) = session.player.plugin.editor_size().unwrap();
    let larger = (width + 120, height + 80);
    session.player.plugin.resize_editor(larger).unwrap();
    session.wait_until("the size was saved", |it| {
        Built::Instrument.start(&it.saved()).plugin.editor_size().unwrap() == larger
    });
}

/// The framework's X11 window never frees its copy of the keyboard's layout. This allows for that
/// copy, and is less than a leaked frame or font would take.
const KEYMAP_KIB: usize = 96;

/// KiB of heap in use, threads and open files. Resident memory would count what is merely not
/// yet returned to the system.
fn resources() -> [usize; 3] {
    // SAFETY: it only reads the allocator's counters.
    let heap = unsafe { libc::mallinfo2() };
    let count = |folder| fs::read_dir(folder).unwrap().count();
    [(heap.uordblks + heap.hblkhd) / 1024, count("/proc/self/task"), count("/proc/self/fd")]
}

#[test]
fn two_playing_instances_reopen_their_editors_100_times_without_growing() {
    let desktop = Desktop::take_turn();
    let [mut instrument, mut effect] = Built::BOTH.map(|built| built.start(&State::default()));
    let (keep_playing, stopped) = channel::<()>();
    let mut processors = [&mut instrument.processor, &mut effect.processor];
    let mut editors =
        [(&mut instrument.plugin, 0), (&mut effect.plugin, 1280)].map(|(plugin, left)| {
            let window = desktop.window(left, plugin.editor_size().unwrap());
            (plugin, window)
        });

    let usage: Vec<[usize; 3]> = thread::scope(|scope| {
        scope.spawn(move || {
            let note = Note::key(60);
            let events =
                Events::from_iter([(0, Event::NoteOn(note, 1.0)), (200, Event::NoteOff(note))]);
            while stopped.recv_timeout(Duration::from_millis(5)) == Err(RecvTimeoutError::Timeout) {
                for processor in &mut processors {
                    processor.process(256, &events, None).unwrap();
                }
            }
        });
        let _until_the_end = keep_playing;
        let reopen = |_| {
            editors.iter_mut().for_each(|(plugin, window)| plugin.open_editor(*window).unwrap());
            for (plugin, window) in &mut editors {
                wait_until("the editor shows", || {
                    plugin.idle();
                    desktop.is_painted(*window)
                });
            }
            editors.iter_mut().for_each(|(plugin, _)| plugin.close_editor().unwrap());
            resources()
        };
        (0..100).map(reopen).collect()
    });

    // The first rounds fill caches, and a closed window's thread may not have quite ended.
    let least = |from: usize, kind: usize| usage[from..from + 20].iter().map(|it| it[kind]).min();
    let [heap, threads, files] =
        [0, 1, 2].map(|kind| least(80, kind).unwrap().saturating_sub(least(20, kind).unwrap()));
    let per_opening = heap / (2 * 60);
    println!("Each opening kept {per_opening} KiB.");
    assert!(per_opening <= KEYMAP_KIB && threads == 0 && files == 0, "{usage:?}");
}
