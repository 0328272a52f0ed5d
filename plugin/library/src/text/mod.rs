//! Other people's text: how much is taken, how it is decoded, and how it is shown.

mod decode;

use std::io::Read;

pub(crate) use decode::{decode, decode_with_opening};
pub use stickpoint_sound::one_line;
pub(crate) use stickpoint_sound::quoted;

/// The most bytes in a file or a paste.
pub const MAX_BYTES: usize = 16 << 20;

/// Room for a preset with every lane of every slot full.
const MAX_PRESET_BYTES: usize = 48 << 20;

/// The most bytes in a file that begins with `start`. Our presets begin with their format.
fn limit(start: &[u8]) -> usize {
    const PRESET: &[u8] = br#"{"format":"#;
    let start = start.iter().take(64).filter(|byte| byte.is_ascii_graphic());
    if start.take(PRESET.len()).eq(PRESET) { MAX_PRESET_BYTES } else { MAX_BYTES }
}

/// Takes at most one byte more than the limit: enough to refuse a source that has no end.
pub fn take_limited(source: impl Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut source = source.take(MAX_BYTES as u64 + 1);
    source.read_to_end(&mut bytes)?;
    if bytes.len() > MAX_BYTES {
        source.set_limit((limit(&bytes) - MAX_BYTES) as u64);
        source.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// The first few of `items`, with commas between them.
pub(crate) fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    let mut items = items.into_iter();
    let first: Vec<String> = items.by_ref().take(16).map(|item| item.to_string()).collect();
    match items.count() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}
