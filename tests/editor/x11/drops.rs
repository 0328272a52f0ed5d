//! A file that is dropped on the editor is imported. The test plays the file manager's part of XDND.

use std::path::Path;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    AtomEnum, ClientMessageEvent, ConnectionExt, EventMask, PropMode, SELECTION_NOTIFY_EVENT,
    SelectionNotifyEvent, SelectionRequestEvent,
};
use x11rb::wrapper::ConnectionExt as _;

use crate::desktop::Desktop;
use crate::session::{Session, wait_until};

const VERSION: u32 = 5;

impl Desktop {
    fn atom(&self, name: &str) -> u32 {
        self.connection.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom
    }

    fn proxy_of(&self, window: u32) -> Option<u32> {
        let name = self.atom("XdndProxy");
        let request = self.connection.get_property(false, window, name, AtomEnum::WINDOW, 0, 1);
        request.unwrap().reply().unwrap().value32()?.next()
    }

    /// Proposes to move the file to a top-level window. Returns the action that was taken.
    fn drop_file(&self, file: &Path, target: u32) -> u32 {
        let (x, source) = (&self.connection, self.window(2000, (10, 10)));
        let proxy = self.proxy_of(target).expect("the host's window takes no drops");
        assert_eq!(self.proxy_of(proxy), Some(proxy));
        let send = |kind: &str, data: [u32; 5]| {
            let message = ClientMessageEvent::new(32, target, self.atom(kind), data);
            x.send_event(false, proxy, EventMask::NO_EVENT, message).unwrap().check().unwrap();
        };
        x.set_selection_owner(source, self.atom("XdndSelection"), x11rb::CURRENT_TIME).unwrap();
        send("XdndEnter", [source, VERSION << 24, self.atom("text/uri-list"), 0, 0]);
        send("XdndPosition", [source, 0, 400 << 16 | 300, 0, self.atom("XdndActionMove")]);
        let [from, flags, ..] = self.answer("XdndStatus", file);
        assert_eq!((from, flags & 1), (target, 1), "the drop would be refused");
        send("XdndDrop", [source, 0, 0, 0, 0]);
        self.answer("XdndFinished", file)[2]
    }

    fn answer(&self, kind: &str, file: &Path) -> [u32; 5] {
        let mut answer = None;
        wait_until(kind, || {
            match self.connection.poll_for_event().unwrap() {
                Some(Event::SelectionRequest(request)) => self.name_file(request, file),
                Some(Event::ClientMessage(message)) if message.type_ == self.atom(kind) => {
                    answer = Some(message.data.as_data32());
                }
                _ => {}
            }
            answer.is_some()
        });
        answer.unwrap()
    }

    fn name_file(&self, request: SelectionRequestEvent, file: &Path) {
        let SelectionRequestEvent { time, requestor, selection, target, property, .. } = request;
        let list = format!("file://{}\r\n", file.display()).replace(' ', "%20");
        let x = &self.connection;
        x.change_property8(PropMode::REPLACE, requestor, property, target, list.as_bytes())
            .unwrap();
        let (response_type, sequence) = (SELECTION_NOTIFY_EVENT, 0);
        let done = SelectionNotifyEvent {
            response_type,
            sequence,
            time,
            requestor,
            selection,
            target,
            property,
        };
        x.send_event(false, requestor, EventMask::NO_EVENT, done).unwrap().check().unwrap();
    }
}

#[test]
fn a_dropped_file_is_imported_and_only_ever_copied() {
    let desktop = Desktop::take_turn();
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("dropped shape.env");
    std::fs::write(&file, "[(0, 0) (0.1, 1) (0.2, 0.25) (0.3, 0.75) (0.5, 0)]").unwrap();
    let mut session = Session::open_flat(&desktop);
    let window = session.window;

    assert_eq!(desktop.drop_file(&file, window), desktop.atom("XdndActionCopy"));
    session.wait_for_points(5);
    assert_eq!(session.amp_points()[2]["y"], 0.25);

    drop(session);
    assert_eq!(desktop.proxy_of(window), None);
}

#[test]
fn a_host_window_that_shows_more_than_the_editor_keeps_its_drops() {
    let desktop = Desktop::take_turn();
    let (mut plugin, window) = (clap_host::Built::Effect.load(), desktop.window(0, (2560, 1200)));
    plugin.open_editor(window).unwrap();
    wait_until("the editor shows", || desktop.is_painted(window));
    assert_eq!(desktop.proxy_of(window), None);
    plugin.close_editor().unwrap();
}
