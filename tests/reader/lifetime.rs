//! Editors, readers and buses come and go in any order.

use std::fs;

use clap_host::{Built, State};

use crate::bus::{self, Bus};
use crate::desktop::Desktop;
use crate::reader::{ACTIVE, FOCUSED, Reader};
use crate::session::{Session, wait_until};

const SECOND_LEFT: i16 = 1250;

/// Two editors side by side. Those of one plugin share its thread on the bus.
fn open_two(desktop: &Desktop, built: [Built; 2]) -> [Session<'_>; 2] {
    let first = Session::open(desktop, built[0], &State::default());
    let mut player = built[1].start(&State::default());
    let window = desktop.window(SECOND_LEFT, player.plugin.editor_size().unwrap());
    player.plugin.open_editor(window).unwrap();
    let mut second = Session { player, sent: Vec::new(), desktop, window };
    second.wait_until("the second editor shows", |_| desktop.is_painted(window));
    [first, second]
}

/// The names of the threads that this test has started, which pass its own name on or have another.
fn threads() -> Vec<String> {
    let own = fs::read_to_string("/proc/thread-self/comm").unwrap();
    let tasks = fs::read_dir("/proc/self/task").unwrap().flatten();
    let names = tasks.filter_map(|task| fs::read_to_string(task.path().join("comm")).ok());
    names.filter(|name| *name == own || !name.contains("::")).collect()
}

#[test]
fn two_editors_are_read_apart_and_leave_nothing_behind() {
    let desktop = bus::take_turn();
    // Without a bus. The threads that any editor leaves for the next are there after this.
    drop(open_two(&desktop, Built::BOTH));
    drop(open_two(&desktop, [Built::Effect; 2]));
    let bus = Bus::start(&desktop);
    let reader = Reader::connect(&bus);
    reader.listen(true);
    let (usual, connections) = (threads(), reader.connections());
    assert!(!usual.contains(&"async-io\n".to_owned()), "that one never ends");

    for built in [Built::BOTH, [Built::Effect; 2]] {
        let [first, mut second] = open_two(&desktop, built);
        let windows = || {
            let mut windows = reader.windows();
            windows.retain(|window| reader.find(window, "Bottom line").is_some());
            windows.sort_by_key(|window| reader.extents(window).0);
            windows
        };
        second.wait_until("both were read", |_| windows().len() == 2);
        let windows = windows();
        let lefts = Vec::from_iter(windows.iter().map(|window| reader.extents(window).0));
        assert_eq!(
            (lefts, &*reader.name(&windows[1])),
            (vec![0, SECOND_LEFT.into()], "Stickpoint FX")
        );
        let active = || Vec::from_iter(windows.iter().map(|it| reader.is(it, ACTIVE | FOCUSED)));
        assert_eq!(active(), [false, false]);
        desktop.focus(second.window);
        second.wait_until("only the second was active", |_| active() == [false, true]);
        desktop.focus(first.window);
        second.wait_until("only the first was active", |_| active() == [true, false]);

        drop(first);
        second.wait_until("the first had gone", |_| reader.windows() == windows[1..]);
        reader.set(&reader.find(&windows[1], "Gain").unwrap(), -3.0);
        second.wait_until("the second answered", |_| {
            reader.find(&windows[1], "Gain, -3 dB").is_some()
        });
        drop(second);
        wait_until("the applications had gone", || reader.applications().is_empty());
        // The registry of applications has come meanwhile.
        wait_until("the connections had closed", || reader.connections() <= connections + 1);
        wait_until(&format!("only {usual:?} were left"), || threads().len() <= usual.len());
    }
}

#[test]
fn an_editor_is_read_only_while_a_reader_listens_and_outlives_the_bus() {
    let (desktop, bus, reader) = Reader::on_a_new_bus();
    let mut session = Session::open_flat(&desktop);
    desktop.focus(session.window);
    session.linger();
    assert_eq!(reader.applications(), []);
    let focused = || desktop.keyboard_focus();
    assert_eq!(focused(), session.window, "the host keeps its keyboard");

    let point = || reader.windows().iter().find_map(|window| reader.find(window, "Point 2 of 2"));
    for listens in [true, false, true] {
        reader.listen(listens);
        session.wait_until("the editor followed the reader", |_| point().is_some() == listens);
    }
    session.wait_until("the editor took the keyboard", |it| focused() != it.window);
    reader.grab_focus(&point().unwrap());
    session.wait_until("the point had the focus", |_| reader.focus() == point());

    drop(bus);
    session.linger();
    const INSERT: u8 = 118;
    desktop.tap_key(INSERT);
    session.wait_for_points(3);
}
