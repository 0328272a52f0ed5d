#![no_main]
#![allow(dead_code, reason = "the command uses more of its modules")]

#[path = "../../plugin/cli/src/render/midi.rs"]
mod midi;
#[path = "../../plugin/cli/src/render/song.rs"]
mod song;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(song) = midi::read(bytes) {
        assert!(song.seconds.is_finite() && song.cues.is_sorted_by_key(|cue| cue.0));
    }
});
