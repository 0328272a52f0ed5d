//! Tables and lists, and with them the encodings and the choice of format.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| stickpoint_fuzz::import_and_export(bytes));
