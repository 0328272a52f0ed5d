#![no_main]

use stickpoint_library::midi;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(sequence) = midi::read(bytes) {
        assert!(
            sequence.seconds.is_finite() && sequence.messages.is_sorted_by_key(|message| message.0)
        );
    }
    stickpoint_fuzz::import_and_export(bytes);
});
