//! The header of a WAV file: plain or extensible, and as RIFF, RIFX, RF64 or Wave64.

use std::io::Read;

use anyhow::{Result, bail, ensure};

use super::chunks::{Found, Style};
use super::compressed;
use super::pcm::{Coding, Layout};
use super::source::Source;
use super::stream::Stream;

const EXTENSIBLE: u64 = 0xfffe;

/// How much of the sound is looked at to find where 24 bits lie in 32.
const TELLING_BYTES: u64 = 1 << 20;

pub fn open(mut source: Source, style: Style) -> Result<Stream> {
    let Found { format, length } = style.find(&mut source, b"fmt ", b"data")?;
    ensure!(format.len() >= 16, "the description of its samples is cut off");
    let [tag, channels, sample_rate, frame_bytes, bits] =
        [0..2, 2..4, 4..8, 12..14, 14..16].map(|place| style.number(&format, place));
    let subformat = style.number(&format, 24..28);
    // Some programs write the subformat's bytes in the usual order, even in RIFX.
    let subformat = if subformat > 0xffff { subformat.swap_bytes() >> 32 } else { subformat };
    // Samples lie at the top of their bytes, so the count of valid bits does not matter.
    let least = bits.div_ceil(8);
    let stated = frame_bytes.checked_div(channels).filter(|width| width * channels == frame_bytes);
    let width = stated.filter(|width| (least..=least.next_power_of_two()).contains(width));
    let width = width.unwrap_or(least);
    let coding = match if tag == EXTENSIBLE { subformat } else { tag } {
        1 if width == 1 => Coding::Unsigned,
        1 if tag == 1 && (bits, width) == (24, 4) => padded_coding(&mut source, length)?,
        1 => Coding::Signed,
        3 => Coding::Float,
        6 => Coding::ALaw,
        7 => Coding::MuLaw,
        0x55 => return compressed::mp3(source.take(length.unwrap_or(u64::MAX))),
        other => bail!("its samples are {}: save it as PCM or FLAC", compression(other)),
    };
    let is_big_endian = style == Style::BigEndian;
    Layout { coding, width, is_big_endian, channels, sample_rate, length }.open(source)
}

/// In a plain header, 24 bits in four bytes may lie at the top, or at the bottom as ALSA has them.
fn padded_coding(source: &mut Source, length: Option<u64>) -> Result<Coding> {
    let start = source.peek(length.unwrap_or(u64::MAX).min(TELLING_BYTES) as usize)?;
    let uses_bottom = start.chunks_exact(4).any(|sample| sample[0] != 0);
    let uses_top = start.chunks_exact(4).any(|sample| !matches!(sample[3], 0 | 0xff));
    ensure!(!(uses_bottom && uses_top), "its header says 24 bits, but its samples have 32");
    Ok(if uses_bottom { Coding::Bottom24 } else { Coding::Signed })
}

fn compression(tag: u64) -> String {
    let name = match tag {
        0x02 => "Microsoft ADPCM",
        0x11 => "IMA ADPCM",
        0x22 => "TrueSpeech",
        0x31 => "GSM",
        0x14 | 0x38 | 0x40 | 0x45 | 0x64 => "telephone ADPCM",
        0x50 => "MPEG layer 2",
        0x674f..=0x6771 => "Ogg Vorbis inside WAV",
        _ => return format!("in the unknown format {tag:#06x}"),
    };
    format!("compressed as {name}")
}
