#![no_main]

use stickpoint_library::midi;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(song) = midi::read(bytes) {
        assert!(song.seconds.is_finite() && song.cues.is_sorted_by_key(|cue| cue.0));
    }
    stickpoint_fuzz::import_and_export(bytes);
});
