//! The presets that are compiled in.

use std::sync::LazyLock;

use super::Preset;

macro_rules! files {
    ($($name:literal)+) => {
        [$(($name, include_bytes!(concat!("../../../presets/", $name, ".json")))),+]
    };
}

/// The files in `presets/`, in the browser's order.
pub(super) const FILES: &[(&str, &[u8])] = &files![
    "soft-pluck" "sidechain-pump"
];

/// Both plugins' factory presets.
pub fn factory() -> &'static [Preset] {
    // A test shows that every file is read.
    static PRESETS: LazyLock<Vec<Preset>> = LazyLock::new(|| {
        FILES.iter().filter_map(|(name, bytes)| Preset::from_bytes(bytes, name).ok()).collect()
    });
    &PRESETS
}
