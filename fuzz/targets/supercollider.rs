#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| stickpoint_fuzz::import_after("Env.perc;\n", bytes));
