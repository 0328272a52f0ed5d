#![no_main]
#![allow(dead_code, reason = "the command uses more of its modules")]

#[path = "../../plugin/cli/src/render/wav_reader.rs"]
mod wav_reader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(mut reader) = wav_reader::WavReader::new(bytes) {
        let mut channels = [&mut [0.0; 64][..], &mut [0.0; 64][..]];
        let _ = reader.read(&mut channels[..reader.channels()]);
    }
});
