//! The presets that are compiled in.

use std::sync::LazyLock;

use super::Preset;

macro_rules! files {
    ($($name:literal)+) => {
        [$(($name, include_bytes!(concat!("../../../../presets/", $name, ".json")))),+]
    };
}

/// The files in `presets/`, in the browser's order.
pub(super) const FILES: &[(&str, &[u8])] = &files![
    "soft-pluck" "wire-pluck" "velocity-pluck" "acid-bass" "warm-pad" "breathing-pad" "wind"
    "electric-piano" "glass-bell" "clang-bell" "drum-kit" "machine-kit" "kick" "sub-boom" "snare"
    "low-tom" "disco-tom" "hand-clap" "hi-hat" "laser" "laser-burst" "scoop-brass" "scoop-and-fall"
    "legato-lead" "breathy-lead" "chip-arpeggio" "snare-build" "slowing-mallets" "pulsing-riser"
    "noise-riser" "bouncing-ball" "sidechain-pump" "morphing-duck" "kick-duck" "bass-duck"
    "talkover" "trance-gate" "gate-bank" "triplet-chop" "ping-pong-gate" "key-gate" "drum-tightener"
    "autopan" "auto-swell" "reverse-swell" "tape-stop" "turnaround-stop" "slow-sweep"
    "high-pass-lift" "auto-wah" "wobble" "stutter-build" "beat-repeat" "reverse-stutter"
    "bouncing-hit" "midi-snare-roll" "slowing-rotor" "lift-off" "bouncing-gate" "drop-build"
    "phrase-fills" "eight-bar-stop" "pump-and-builds" "master-keys" "kick-roll" "snare-roll" "laser-roll"
];

/// Both plugins' factory presets.
pub fn factory() -> &'static [Preset] {
    // A test shows that every file is read.
    static PRESETS: LazyLock<Vec<Preset>> = LazyLock::new(|| {
        FILES.iter().filter_map(|(name, bytes)| Preset::from_bytes(bytes, name).ok()).collect()
    });
    &PRESETS
}
