#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| stickpoint_fuzz::import_after(
    "0 1 0 1 1 0 0 1 \n",
    bytes
));
