//! The editor and the host agree on its size on a scaled screen.

use clap_host::{Built, State};
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt, PropMode};
use x11rb::wrapper::ConnectionExt as _;

use crate::desktop::Desktop;
use crate::session::wait_until;

impl Desktop {
    fn set_resources(&self, text: &str) {
        let (name, kind) = (AtomEnum::RESOURCE_MANAGER, AtomEnum::STRING);
        let x = &self.connection;
        let request =
            x.change_property8(PropMode::REPLACE, self.root(), name, kind, text.as_bytes());
        request.unwrap().check().unwrap();
    }

    fn size_of_editor_in(&self, window: u32) -> (u32, u32) {
        wait_until("the editor shows", || self.is_painted(window));
        let editor = self.connection.query_tree(window).unwrap().reply().unwrap().children[0];
        let geometry = self.connection.get_geometry(editor).unwrap().reply().unwrap();
        (geometry.width.into(), geometry.height.into())
    }
}

fn usual_size_times(scale: f64) -> (u32, u32) {
    let (width, height) = Built::Effect.load().editor_size().unwrap();
    [width, height].map(|length| (f64::from(length) * scale).round() as u32).into()
}

#[test]
fn the_first_opening_fits_a_scaled_screen() {
    let desktop = Desktop::take_turn();
    for (dpi, scale) in [(120, 1.25), (144, 1.5)] {
        let expected = usual_size_times(scale);
        desktop.set_resources(&format!("Xft.dpi: {dpi}"));
        let mut player = Built::Effect.start(&State::default());
        let announced = player.plugin.editor_size().unwrap();
        let window = desktop.window(0, announced);
        player.plugin.open_editor(window).unwrap();
        desktop.set_resources("");
        assert_eq!([announced, desktop.size_of_editor_in(window)], [expected; 2]);
        player.plugin.close_editor().unwrap();
    }
}

#[test]
fn the_hosts_scale_holds_for_every_opening() {
    let desktop = Desktop::take_turn();
    let (mut player, expected) = (Built::Effect.start(&State::default()), usual_size_times(1.5));
    for _ in 0..2 {
        let window = desktop.window(0, expected);
        player.plugin.embed_editor_scaled(window, Some(1.5)).unwrap();
        player.plugin.show_editor().unwrap();
        let announced = player.plugin.editor_size().unwrap();
        assert_eq!([announced, desktop.size_of_editor_in(window)], [expected; 2]);
        player.plugin.close_editor().unwrap();
    }
}

#[test]
fn a_new_instance_opens_at_the_scale_that_was_last_chosen() {
    let (desktop, folder) = (Desktop::take_turn(), Desktop::data_folder());
    let expected = usual_size_times(1.5);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("preferences.json"), r#"{"scale": 1.5}"#).unwrap();
    let mut player = Built::Effect.start(&State::default());
    let announced = player.plugin.editor_size().unwrap();
    std::fs::remove_dir_all(folder).unwrap();
    let window = desktop.window(0, announced);
    player.plugin.open_editor(window).unwrap();
    assert_eq!([announced, desktop.size_of_editor_in(window)], [expected; 2]);
    player.plugin.close_editor().unwrap();
}
