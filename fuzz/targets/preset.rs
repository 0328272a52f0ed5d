#![no_main]

use stickpoint_library::Preset;
use stickpoint_sound::{Product, SlotId};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    stickpoint_fuzz::import_and_export(bytes);
    if let Ok(preset) = Preset::from_bytes(bytes, "file") {
        let mut bank = Preset::initial(Product::Instrument);
        bank.document[SlotId::FIRST] = preset.to_slot(Product::Instrument, &bank.settings).slot;
        bank.document[SlotId::ALL[1]] = preset.to_cued_slot(&bank.settings).slot;
        let saved = Preset::from_bytes(bank.to_text().as_bytes(), "file").unwrap();
        assert_eq!(saved.document, bank.document);

        assert!(preset.end_of_cues(Product::Effect).is_none_or(f64::is_finite));
        for cue in preset.document.cues.as_slice().iter().take(2) {
            Preset::from_bytes(preset.only_slot(cue.slot()).to_text().as_bytes(), "file").unwrap();
        }

        let text = preset.to_text();
        let again = Preset::from_bytes(text.as_bytes(), "file").unwrap();
        assert_eq!((again.to_text(), again.document), (text, preset.document));
    }
});
