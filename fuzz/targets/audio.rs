#![no_main]

use std::io::Cursor;

use stickpoint_library::audio::Reader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let reader = Reader::from_stream(Cursor::new(bytes.to_vec()));
    if let Ok(recording) = reader.and_then(|reader| reader.read_all(1.0)) {
        assert!(recording.channels.iter().flatten().all(|sample| sample.is_finite()));
    }
});
