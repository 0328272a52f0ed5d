#![no_main]

use stickpoint_library::Preset;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    stickpoint_fuzz::import_and_export(bytes);
    if let Ok(preset) = Preset::from_bytes(bytes, "file") {
        let text = preset.to_text();
        let again = Preset::from_bytes(text.as_bytes(), "file").unwrap();
        assert_eq!((again.to_text(), again.document), (text, preset.document));
    }
});
