//! The header of an AIFF or AIFC file.

use anyhow::{Result, bail, ensure};

use super::chunks::{Found, Style};
use super::pcm::{Coding, Layout};
use super::source::Source;
use super::stream::Stream;
use crate::text::quoted;

pub fn open(mut source: Source) -> Result<Stream> {
    let style = Style::BigEndian;
    let is_aifc = source.peek(12)?.ends_with(b"AIFC");
    let Found { format, length } = style.find(&mut source, b"COMM", b"SSND")?;
    ensure!(format.len() >= 18, "the description of its samples is cut off");
    let [channels, frames, bits, exponent, mantissa] =
        [0..2, 2..6, 6..8, 8..10, 10..18].map(|place| style.number(&format, place));
    // The rate is a floating-point number of 80 bits.
    let sample_rate = (mantissa as f64 * (exponent as f64 - 16_383.0 - 63.0).exp2()).round() as u64;
    let name = format.get(18..22).filter(|_| is_aifc).unwrap_or(b"NONE");
    let (coding, width, is_big_endian) = match &name.to_ascii_lowercase()[..] {
        b"none" | b"twos" => (Coding::Signed, bits.div_ceil(8), true),
        b"sowt" => (Coding::Signed, bits.div_ceil(8), false),
        b"raw " => (Coding::Unsigned, 1, true),
        b"in24" => (Coding::Signed, 3, true),
        b"in32" => (Coding::Signed, 4, true),
        b"42ni" | b"42n1" => (Coding::Signed, 3, false),
        b"23ni" => (Coding::Signed, 4, false),
        b"fl32" => (Coding::Float, 4, true),
        b"fl64" => (Coding::Float, 8, true),
        b"alaw" => (Coding::ALaw, 1, true),
        b"ulaw" => (Coding::MuLaw, 1, true),
        _ => bail!(
            "its samples are compressed as {}: save it as PCM or FLAC",
            quoted(&String::from_utf8_lossy(name))
        ),
    };
    let lead_in = 8 + style.number(source.peek(4)?, 0..4);
    source.skip(lead_in)?;
    // The chunk may be padded past the last frame. In a header that was never brought up to date,
    // both are empty.
    let length = length.map(|length| length.saturating_sub(lead_in));
    let length = match frames {
        0 => length.filter(|&length| length > 0 || is_at_end(&mut source)),
        _ => length.map(|length| length.min(frames * channels * width)),
    };
    Layout { coding, width, is_big_endian, channels, sample_rate, length }.open(source)
}

/// Whether nothing follows, or only another chunk.
fn is_at_end(source: &mut Source) -> bool {
    let is_letter = |byte: &u8| byte.is_ascii_graphic() || *byte == b' ';
    source.peek(5).is_ok_and(|next| match next {
        [name @ .., 0] => name.iter().all(is_letter),
        _ => next.is_empty(),
    })
}
