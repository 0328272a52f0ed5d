#![no_main]

use stickpoint_library::audio::{WavReader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(mut reader) = WavReader::new(bytes) {
        let mut channels = [&mut [0.0; 64][..], &mut [0.0; 64][..]];
        let _ = reader.read(&mut channels[..reader.channels()]);
    }
});
