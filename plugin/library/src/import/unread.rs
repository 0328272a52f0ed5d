//! Files that people try, and that hold no envelope that we can read. The refusal names them.

use serde_json::Value;

use crate::audio::is_audio;

const BINARY_FILES: [(&[u8], &str); 12] = [
    (b"CcnK", "a plugin's .fxp or .fxb preset, as of Serum or Surge: export the shape by itself"),
    (b"VST3\x01", "a VST3 preset, which only its own plugin can read"),
    (b"XferJson", "a Serum 2 preset or shape, whose format is not public"),
    (b"FLhd", "an FL Studio project or preset, whose format is not public"),
    (b"BtWg", "a Bitwig Studio file, whose format is not public"),
    (b"ooBinaryFile", "a binary Praat file: save it as a text file"),
    (
        b"EST_File Track\nDataType binary",
        "a binary pitch track: write it as text, as `reaper -a` does",
    ),
    (b"\x93NUMPY", "a NumPy array: save it as CSV"),
    (b"MATLAB 5.0 MAT", "a MATLAB file: save it as CSV"),
    (b"%PDF-", "a PDF document: paste the numbers"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
];

const TEXT_FILES: [(&str, &str); 3] = [
    ("#N canvas", "a Pure Data patch: paste the message that it sends to vline~"),
    ("----------begin_max5_patcher", MAX_PATCH),
    ("<CsoundSynthesizer", "a Csound file: paste the points as a list of x and y"),
];

/// By a key of the outermost object.
const JSON_FILES: [(&str, &str); 3] = [
    ("patcher", MAX_PATCH),
    ("boxes", MAX_PATCH),
    ("groups", "a Vital wavetable: only LFOs and presets are read"),
];

const MAX_PATCH: &str = "a Max patch: paste the list that its function sends to line~";

pub fn refuse_binary(bytes: &[u8]) -> Result<(), String> {
    // Some marks of audio files are words, with which a table's title may start.
    if is_audio(bytes) && bytes.iter().take(4096).any(|&byte| byte == 0 || byte == 0xff) {
        return refuse(Some(
            "a recording, not a text file: `stickpoint fit` makes envelopes from it",
        ));
    }
    refuse(BINARY_FILES.iter().find(|(start, _)| bytes.starts_with(start)).map(|file| file.1))
}

pub fn refuse_text(text: &str) -> Result<(), String> {
    let text = text.trim_start();
    refuse(TEXT_FILES.iter().find(|(start, _)| text.starts_with(start)).map(|file| file.1))
}

pub fn refuse_json(object: &Value) -> Result<(), String> {
    refuse(JSON_FILES.iter().find(|(key, _)| object.get(key).is_some()).map(|file| file.1))
}

fn refuse(kind: Option<&str>) -> Result<(), String> {
    kind.map_or(Ok(()), |kind| Err(format!("it is {kind}")))
}
