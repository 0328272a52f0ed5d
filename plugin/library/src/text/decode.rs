//! Bytes to text, however they were saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::limit;

/// Files that people try by mistake, by their first bytes.
const OTHER_FILES: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "a spreadsheet workbook or a zip archive: save the sheet as CSV, or unpack it"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook: save the sheet as CSV"),
    (
        b"\x1f\x8b",
        "compressed with gzip: unpack it, unless it is from Ableton Live, which is not read",
    ),
    (b"{\\rtf", "rich text: save it as plain text"),
    (b"\xff\xfe\0\0", "UTF-32 text: save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text: save it as UTF-8"),
];

/// The text, with `\n` as its only line end and without byte-order marks.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    decode_with_opening(bytes).map(|(_, text)| text)
}

/// Also gives the opening comments, which are left out of the text.
pub fn decode_with_opening(bytes: &[u8]) -> Result<(String, String), String> {
    if bytes.len() > limit(bytes) {
        return Err(format!("it is larger than the limit of {} MiB", limit(bytes) >> 20));
    }
    if let Some((_, kind)) = OTHER_FILES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(format!("it is {kind}"));
    }
    let text = match Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(utf16(bytes)) {
        Some(encoding) => encoding.decode_without_bom_handling(bytes).0,
        None => Cow::Owned(utf8_or_latin_1(bytes)),
    };
    // Old programs end a file with Ctrl-Z, and some clipboards end text with a zero.
    let text = text.trim_end_matches(['\0', '\x1a']);
    if text.contains('\0') {
        return Err("it is not a text file".to_owned());
    }
    let mut text = Cow::Borrowed(text);
    for (old, new) in [("\u{feff}", ""), ("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n")] {
        if text.contains(old) {
            text = Cow::Owned(text.replace(old, new));
        }
    }
    Ok(unwrapped(&text))
}

/// What is not UTF-8 is taken for Windows-1252, which contains Latin-1. A wrong guess can only affect
/// a name, never a number.
fn utf8_or_latin_1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// The opening comments, and the text without them or a forum's code fence. Lines keep their numbers.
fn unwrapped(text: &str) -> (String, String) {
    const FENCE: &str = "```";
    let is_opening = |line: &&str| {
        let line = line.trim();
        line.is_empty() || line.starts_with("//") || line.starts_with(FENCE)
    };
    let opening = text.split_inclusive('\n').take_while(is_opening);
    let (lines, length) =
        opening.fold((0, 0), |(lines, length), line| (lines + 1, length + line.len()));
    let (opening, body) = text.split_at(length);
    (opening.to_owned(), "\n".repeat(lines) + body.trim_end().strip_suffix(FENCE).unwrap_or(body))
}

/// Recognises UTF-16 without a byte-order mark by the zero half of its ASCII characters.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(256);
    let is_mostly_zero = |half: usize| {
        2 * pairs().filter(|pair| pair[half] == 0 && pair[1 - half] != 0).count() > pairs().len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find_map(|(half, encoding)| is_mostly_zero(half).then_some(encoding))
}
