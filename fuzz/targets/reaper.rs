#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| stickpoint_fuzz::import_after("SRCLEN 4\n", bytes));
