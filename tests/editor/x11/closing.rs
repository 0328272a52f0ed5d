//! Closing the editor leaves nothing behind.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;
use std::{env, fs, thread};

use clap_host::{Built, Event, Events, Note, State};
use x11rb::protocol::xproto::ConnectionExt;

use crate::desktop::Desktop;
use crate::session::wait_until;

#[test]
fn an_editor_is_gone_when_closing_returns() {
    let desktop = Desktop::take_turn();
    let (mut plugin, window) = (Built::Effect.load(), desktop.window(0, (100, 100)));
    for open in [clap_host::Plugin::embed_editor, clap_host::Plugin::open_editor].repeat(5) {
        open(&mut plugin, window).unwrap();
        plugin.close_editor().unwrap();
        assert_eq!(
            desktop.connection.query_tree(window).unwrap().reply().unwrap().children,
            [0; 0]
        );
    }
}

/// KiB of heap in use, KiB of resident memory, threads and open files.
fn resources() -> [usize; 4] {
    // SAFETY: it only reads the allocator's counters.
    let heap = unsafe { libc::mallinfo2() };
    let count = |folder| fs::read_dir(folder).unwrap().count();
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let resident = status.split_whitespace().skip_while(|&word| word != "RssAnon:").nth(1);
    [
        (heap.uordblks + heap.hblkhd) / 1024,
        resident.unwrap().parse().unwrap(),
        count("/proc/self/task"),
        count("/proc/self/fd"),
    ]
}

#[test]
fn reopening_leaves_memory_threads_and_files_as_they_were() {
    let rounds = env::var("STICKPOINT_REOPENINGS").map_or(40, |count| count.parse().unwrap());
    let desktop = Desktop::take_turn();
    let [mut instrument, mut effect] = Built::BOTH.map(|built| built.start(&State::default()));
    let (keep_playing, stopped) = channel::<()>();
    let mut processors = [&mut instrument.processor, &mut effect.processor];
    let mut editors =
        [(&mut instrument.plugin, 0), (&mut effect.plugin, 1280)].map(|(plugin, left)| {
            let window = desktop.window(left, plugin.editor_size().unwrap());
            (plugin, window)
        });

    let usage: Vec<[usize; 4]> = thread::scope(|scope| {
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
        (0..rounds).map(reopen).collect()
    });

    // The first rounds fill caches, and a closed window's thread may not have quite ended.
    let least = |from: usize, kind: usize| usage[from..from + 10].iter().map(|it| it[kind]).min();
    let growth = |kind| least(rounds - 10, kind).unwrap().saturating_sub(least(10, kind).unwrap());
    let heap_per_opening = growth(0) as f64 / (2 * (rounds - 20)) as f64;
    let [heap, resident, ..] = usage[rounds - 1];
    println!(
        "Each opening kept {heap_per_opening:.1} KiB. At the end {resident} KiB were resident."
    );
    assert!(heap_per_opening < 4.0 && growth(2) == 0 && growth(3) == 0, "{usage:?}");
    // Each of the allocator's arenas may keep a little, but not a window's 15 MiB.
    let arenas = 8 * thread::available_parallelism().unwrap().get();
    assert!(resident < heap + arenas * 4096, "{usage:?}");
}
