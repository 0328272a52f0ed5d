//! Tells audio formats apart by their first bytes.

use anyhow::{Result, bail};

use super::chunks::Style;
use super::source::Source;

/// Enough to tell every format below.
const TELLING_BYTES: usize = 40;

const READABLE: &str = "WAV, AIFF, FLAC, Ogg Vorbis, MP3, M4A or CAF";

/// Formats that are not read, by a mark and where it stands.
const OTHER_FORMATS: [(usize, &[u8], &str); 10] = [
    (0, b"\xff\xf1", "a bare AAC stream"),
    (0, b"\xff\xf9", "a bare AAC stream"),
    (28, b"OpusHead", "an Opus file"),
    (0, b".snd", "a Sun or NeXT sound file"),
    (0, b"wvpk", "a WavPack file"),
    (0, b"MAC \x96", "a Monkey's Audio file"),
    (0, b"\x30\x26\xb2\x75", "a Windows Media file"),
    (0, b"\x1a\x45\xdf\xa3", "a Matroska or WebM file"),
    (0, b"CAT \0", "a REX loop"),
    (0, b"DSD \x1c", "a DSD file"),
];

#[derive(Clone, Copy)]
pub enum Kind {
    Wave(Style),
    Aiff,
    Flac,
    Ogg,
    Mp3,
    Mp4,
    Caf,
}

/// Whether a file that starts with these bytes is audio, even if of a format that is not read.
pub fn is_audio(start: &[u8]) -> bool {
    tag_length(start).is_some() || other_format(start).is_some() || Kind::of(start).is_some()
}

impl Kind {
    /// Also passes over the tags that programs put before any format.
    pub fn find(source: &mut Source) -> Result<Self> {
        while let Some(length) = tag_length(source.peek(TELLING_BYTES)?) {
            source.skip(length)?;
        }
        // The padding of a tag may run past its stated length.
        let zeros = source.peek(1 << 16)?.iter().take_while(|&&byte| byte == 0).count();
        let is_tagged = source.position() > 0;
        if is_tagged {
            source.skip(zeros as u64)?;
        }
        let start = source.peek(TELLING_BYTES)?;
        match (other_format(start), Self::of(start)) {
            (Some(format), _) => bail!("it is {format}: save it as {READABLE}"),
            (None, Some(kind)) => Ok(kind),
            _ if start.is_empty() => bail!("there is no sound in it"),
            // Its first frame may come after a scrap of another.
            _ if is_tagged => Ok(Self::Mp3),
            _ if start.starts_with(b"MThd") => bail!("it is a MIDI file, which holds no audio"),
            _ => bail!("it is not a WAV file, nor AIFF, FLAC, Ogg Vorbis, MP3, M4A or CAF"),
        }
    }

    fn of(start: &[u8]) -> Option<Self> {
        Some(match (start.get(..4)?, start.get(8..12).unwrap_or_default()) {
            (b"RIFF" | b"RF64" | b"BW64", b"WAVE") => Self::Wave(Style::LittleEndian),
            (b"RIFX", b"WAVE") => Self::Wave(Style::BigEndian),
            (b"riff", b"\xa5\xd6\x28\xdb") => Self::Wave(Style::Wave64),
            (b"FORM", b"AIFF" | b"AIFC") => Self::Aiff,
            (b"fLaC", _) => Self::Flac,
            (b"OggS", _) => Self::Ogg,
            (b"caff", _) => Self::Caf,
            _ if start.get(4..8) == Some(b"ftyp") => Self::Mp4,
            // The start of a frame of layer 3. The byte-order mark of UTF-16 would be layer 1.
            (&[0xff, second, ..], _) if second & 0xe6 == 0xe2 => Self::Mp3,
            _ => return None,
        })
    }
}

fn other_format(start: &[u8]) -> Option<&'static str> {
    let has = |at: usize, mark: &[u8]| start.get(at..at + mark.len()) == Some(mark);
    OTHER_FORMATS.iter().find(|(at, mark, _)| has(*at, mark)).map(|(.., name)| *name)
}

/// The whole length of the ID3 tag that stands at the start.
fn tag_length(start: &[u8]) -> Option<u64> {
    const HEADER: u64 = 10;
    let &[b'I', b'D', b'3', 2..=4, _, flags, ref size @ ..] = start.get(..10)? else { return None };
    let body = size.iter().fold(0, |size, &byte| size << 7 | u64::from(byte & 0x7f));
    let footer = if flags & 0x10 == 0 { 0 } else { HEADER };
    Some(HEADER + body + footer)
}
