//! Which keys are the editor's and which the host's.

use std::sync::Arc;

use egui::{Context, Id, Key, Modifiers};
use stickpoint_editor::KeyUse;

/// `patches/egui-baseview/key-filter.patch` finds it by this type. Without one, the host gets all keys.
type Filter = Arc<dyn Fn(Option<Key>, Modifiers) -> bool + Send + Sync>;

/// What a text box does with the command key. The host keeps the rest, such as Save.
#[rustfmt::skip]
const TEXT_SHORTCUTS: [Key; 13] = [
    Key::A, Key::C, Key::V, Key::X, Key::Y, Key::Z, Key::ArrowLeft, Key::ArrowRight, Key::Home,
    Key::End, Key::Backspace, Key::Delete, Key::Insert,
];

/// Keeps these keys from the host until the next call.
pub fn claim(context: &Context, key_use: KeyUse) {
    let filter: Filter = Arc::new(move |key, modifiers| is_used(&key_use, key, modifiers));
    context.data_mut(|data| data.insert_temp(Id::NULL, filter));
}

pub fn leave_all_to_host(context: &Context) {
    context.data_mut(|data| data.remove::<Filter>(Id::NULL));
}

fn is_used(key_use: &KeyUse, key: Option<Key>, modifiers: Modifiers) -> bool {
    let keys = match (key_use, modifiers.command) {
        (KeyUse::All, false) => return true,
        (KeyUse::All, true) => &TEXT_SHORTCUTS[..],
        (KeyUse::Only { plain, .. }, false) => plain,
        (KeyUse::Only { with_command, .. }, true) => with_command,
    };
    key.is_some_and(|key| keys.contains(&key))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_keys_in_use_are_taken_from_the_host() {
        let editing = KeyUse::Only { plain: vec![Key::Delete], with_command: vec![Key::Z] };
        for (key_use, key, modifiers, is_ours) in [
            (&editing, Some(Key::Delete), Modifiers::NONE, true),
            (&editing, Some(Key::Z), Modifiers::COMMAND | Modifiers::SHIFT, true),
            (&editing, Some(Key::Z), Modifiers::NONE, false),
            (&editing, None, Modifiers::NONE, false),
            (&KeyUse::All, Some(Key::Space), Modifiers::NONE, true),
            (&KeyUse::All, None, Modifiers::SHIFT, true),
            (&KeyUse::All, Some(Key::V), Modifiers::COMMAND, true),
            (&KeyUse::All, Some(Key::S), Modifiers::COMMAND, false),
        ] {
            assert_eq!(is_used(key_use, key, modifiers), is_ours, "{key:?} {modifiers:?}");
        }
    }
}
