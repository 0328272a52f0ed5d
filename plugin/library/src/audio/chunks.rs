//! The named and sized chunks of which WAV and AIFF files are made.

use std::ops::Range;

use anyhow::{Context, Result};

use super::source::Source;

/// More than is used of any chunk that describes the samples.
const DESCRIPTION_BYTES: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    LittleEndian,
    BigEndian,
    /// Names of 16 bytes, and sizes of 8 that count the chunk's own header.
    Wave64,
}

/// The chunks that matter.
pub struct Found {
    /// The start of the one that describes the samples.
    pub format: Vec<u8>,
    /// The length of the one that holds them, or `None` if they go on to the file's end.
    pub length: Option<u64>,
}

impl Style {
    /// The number that stands at `place`, or 0 past the end.
    pub fn number(self, bytes: &[u8], place: Range<usize>) -> u64 {
        let bytes = bytes.get(place).unwrap_or_default().iter();
        let append = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        if self == Self::BigEndian { bytes.fold(0, append) } else { bytes.rev().fold(0, append) }
    }

    /// Goes from the file's start to the contents of the chunk `samples_name`.
    pub fn find(
        self,
        source: &mut Source,
        format_name: &[u8; 4],
        samples_name: &[u8; 4],
    ) -> Result<Found> {
        source.skip(if self == Self::Wave64 { 40 } else { 12 })?;
        let (mut format, mut samples, mut long_length) = (None, None, None);
        loop {
            let missing = if samples.is_some() { "the format of its samples" } else { "samples" };
            let (name, length) =
                self.header(source)?.with_context(|| format!("it ends without {missing}"))?;
            let start = source.peek(DESCRIPTION_BYTES)?;
            let body = &start[..length.min(start.len() as u64) as usize];
            if name == *format_name {
                format = Some(body.to_vec());
            } else if name == *b"ds64" {
                long_length = Some(self.number(body, 8..16));
            } else if name == *samples_name {
                let length = long_length.filter(|_| length == 0xffff_ffff).unwrap_or(length);
                let is_stated = !is_placeholder(length) || length == 0 && is_chunk(start);
                samples = Some((source.position(), is_stated.then_some(length)));
            }
            if let (Some(format), Some((position, length))) = (&format, samples) {
                source.go_to(position)?;
                return Ok(Found { format: format.clone(), length });
            }
            source.skip(length)?;
            // Some programs leave out the padding.
            let next = source.peek(4)?;
            if ![format_name, samples_name, b"LIST"].iter().any(|name| next == *name) {
                source.skip(length.wrapping_neg() % if self == Self::Wave64 { 8 } else { 2 })?;
            }
        }
    }

    /// Reads a chunk's name and the length of its contents.
    fn header(self, source: &mut Source) -> Result<Option<([u8; 4], u64)>> {
        let (size, counted) = if self == Self::Wave64 { (16..24, 24) } else { (4..8, 0) };
        let header = source.peek(size.end)?;
        let name = header.first_chunk().copied().filter(|_| header.len() == size.end);
        let length = self.number(header, size.clone()).saturating_sub(counted);
        source.skip(size.end as u64)?;
        Ok(name.map(|name| (name, length)))
    }
}

/// What recorders, `sox` and `ffmpeg` write before they know the length.
fn is_placeholder(length: u64) -> bool {
    matches!(
        length,
        0 | 0x7eff_ff00..=0x7f00_0008
            | 0x7fff_ef00..=0x8000_0000
            | 0xffff_ff00..=0xffff_ffff
            | 0x7fff_ffff_ffff_ff00..
    )
}

/// Whether it is a name and a small size, as follow the samples of a file that is truly empty.
fn is_chunk(bytes: &[u8]) -> bool {
    let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b' ';
    matches!(bytes, &[a, b, c, d, _, _, 0, 0, ..] if [a, b, c, d].iter().all(is_letter))
}
