//! Without a working OpenGL, the host lives and its window says why there is no editor.

use std::env;
use std::process::Command;

use clap_host::{Built, Event, Instance, Note, Offer, Setup, State};
use x11rb::connection::Connection;
use x11rb::protocol::Event as XEvent;
use x11rb::protocol::xproto::{AtomEnum, ChangeWindowAttributesAux, ConnectionExt, EventMask};

use crate::desktop::Desktop;

/// Set in the process whose OpenGL is broken.
const IS_BROKEN: &str = "STICKPOINT_OPENGL_IS_BROKEN";

#[test]
fn the_host_plays_on_and_shows_the_cause() {
    if env::var_os(IS_BROKEN).is_some() {
        open_editors::<clap_host::Plugin>();
        return open_editors::<vst3_host::Plugin>();
    }
    // Mesa reads these once. Its newer releases know only the second way to have no driver.
    let no_driver = [("LIBGL_DRIVERS_PATH", "/nonexistent"), ("GALLIUM_DRIVER", "none")];
    for variables in [&no_driver[..], &[("MESA_GL_VERSION_OVERRIDE", "1.4")]] {
        let (bundle, mut child) = (Built::Effect.path(), Command::new(env::current_exe().unwrap()));
        child.args(["without_opengl", "--nocapture"]).envs(variables.iter().copied());
        child.env(IS_BROKEN, "1").env(clap_host::BUNDLES_VARIABLE, bundle.parent().unwrap());
        let output = child.output().unwrap();
        let log = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{variables:?}: {}\n{log}", output.status);
        assert!(log.contains("The editor needs OpenGL"), "{log}");
    }
}

fn open_editors<I: Instance>() {
    let desktop = Desktop::take_turn();
    let x = &desktop.connection;
    let mut player =
        Built::Instrument.start_in::<I>(Offer::Everything, &State::default(), Setup::default());
    for _ in 0..2 {
        let (width, height) = player.plugin.editor_size().unwrap();
        let window = desktop.window(0, (width, height));
        let watch = ChangeWindowAttributesAux::new().event_mask(EventMask::SUBSTRUCTURE_NOTIFY);
        x.change_window_attributes(window, &watch).unwrap().check().unwrap();
        player.plugin.open_editor(window).unwrap();
        player.plugin.resize_editor((width + 40, height)).unwrap();
        assert_eq!(player.plugin.editor_size().unwrap(), (width + 40, height));
        let take = player.play(4800, &[(0, Event::NoteOn(Note::key(69), 1.0))], |_, _, _| 0.0);
        assert!(take.unwrap().channels[0].iter().any(|sample| sample.abs() > 0.01));

        // JUCE adopts the first child, and dies if it resizes one that is gone or was never there.
        let children = || x.query_tree(window).unwrap().reply().unwrap().children;
        let [child] = children()[..] else { panic!("the children are {:?}", children()) };
        let mut events = std::iter::from_fn(|| x.poll_for_event().unwrap());
        assert!(
            !events.any(|event| matches!(event, XEvent::DestroyNotify(it) if it.event == window))
        );
        assert_eq!(u32::from(x.get_geometry(child).unwrap().reply().unwrap().width), width + 40);
        assert!(desktop.is_painted(window));
        let name = x.get_property(false, child, AtomEnum::WM_NAME, AtomEnum::STRING, 0, 1000);
        let text = String::from_utf8(name.unwrap().reply().unwrap().value).unwrap();
        assert!(text.contains("needs OpenGL") && text.contains("The cause: "), "{text}");

        player.plugin.close_editor().unwrap();
        assert!(children().is_empty());
    }
}
