//! The slots' keys in a host's piano roll.

use clap_host::Built::{self, Instrument};
use clap_host::{Audio, Plugin, State};
use serde_json::json;

use crate::support::*;

fn kit(third: &str) -> State {
    let slots = json!({"2": {"amp": gate(1.0)}, "3": {"amp": gate(1.0), "label": third}});
    let document = json!({"format": 4, "amp": gate(1.0), "label": "Kick", "slots": slots});
    State::default().with_envelopes(document).with("slot_first_key", 36)
}

/// The names, as a host knows them that asks only when it is told to.
fn renewed(plugin: &mut Plugin) -> Option<String> {
    plugin.idle();
    let names = plugin.take_note_name_notice().then(|| plugin.note_names().unwrap())?;
    Some(Vec::from_iter(names.iter().map(|(key, name)| format!("{key} {name}"))).join(", "))
}

#[test]
fn a_slots_key_has_its_label_while_keys_select_or_play() {
    for built in Built::BOTH {
        let mut plugin = built.load();
        for (keys, expected) in
            [("select", Some("36 Kick, 37 Slot 2, 38 Größe")), ("play", None), ("off", Some(""))]
        {
            plugin.restore(&kit("Größe").with("slot_keys", keys)).unwrap();
            assert_eq!(renewed(&mut plugin).as_deref(), expected, "{built:?} {keys}");
        }
    }
}

#[test]
fn the_names_follow_the_labels_and_the_keys() {
    let mut player = Instrument.start(&kit("Clap").with("slot_keys", "play"));
    assert_eq!(renewed(&mut player.plugin).unwrap(), "36 Kick, 37 Slot 2, 38 Clap");
    player.plugin.restore(&kit("Hat").with("slot_keys", "play")).unwrap();
    assert_eq!(renewed(&mut player.plugin).unwrap(), "36 Kick, 37 Slot 2, 38 Hat");

    let up = player.plugin.set("slot_first_key", "60").unwrap();
    player.left(100, &[(50, up)]);
    assert_eq!(renewed(&mut player.plugin).unwrap(), "60 Kick, 61 Slot 2, 62 Hat");
    let off = player.plugin.set("slot_keys", "Off").unwrap();
    player.processor.flush(&[off]).unwrap();
    assert_eq!(renewed(&mut player.plugin).unwrap(), "");
}
