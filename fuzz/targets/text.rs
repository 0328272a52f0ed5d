#![no_main]

use envelope_core::Envelope;
use envelope_core::text::read_scorefile;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let declared = read_scorefile(text).into_iter().map(|declaration| declaration.envelope);
    for envelope in declared.chain([text.parse::<Envelope>()]).flatten() {
        assert_eq!(envelope.to_string().parse(), Ok(envelope));
    }
    stickpoint_fuzz::import_and_export(text.as_bytes());
});
