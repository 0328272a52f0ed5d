#![no_main]

use stickpoint_library::Store;
use stickpoint_sound::Product;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let store = Store::new(Product::Instrument);
    store.load(Some(text));
    assert_eq!(store.save(), text);
    let document = store.snapshot().document;
    store.edit(document.clone());
    store.load(Some(&store.save()));
    assert_eq!((store.snapshot().document, store.snapshot().problem), (document, None));
});
