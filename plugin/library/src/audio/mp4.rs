//! Where the sound of an MPEG-4 file starts and ends, which `symphonia` does not tell.

use std::io::{self, Read, Seek, SeekFrom};

use super::chunks::Style;

/// Enough for the tables of many hours.
const MAX_MOVIE_BYTES: u64 = 64 << 20;

/// The box that describes the tracks.
pub struct Movie(Vec<u8>);

impl Movie {
    /// It is empty if the file has none.
    pub fn read(file: &mut (impl Read + Seek)) -> io::Result<Self> {
        let (mut position, end, mut body) = (0_u64, file.seek(SeekFrom::End(0))?, Vec::new());
        while position < end {
            file.seek(SeekFrom::Start(position))?;
            let mut start = Vec::new();
            file.take(16).read_to_end(&mut start)?;
            let Some((header, size)) = sizes(&start, end - position) else { break };
            if &start[4..8] == b"moov" && body.is_empty() {
                file.seek(SeekFrom::Start(position + header))?;
                file.take((size - header).min(MAX_MOVIE_BYTES)).read_to_end(&mut body)?;
            } else if &start[4..8] == b"mdat"
                && sizes(&start, u64::MAX) > Some((header, size))
                && start[..4] != [0; 4]
            {
                return Err(io::Error::other("it is cut off, and an MPEG-4 file must be whole"));
            }
            position += size;
        }
        file.rewind()?;
        Ok(Self(body))
    }

    /// All the frames of the track `id`, if its time is counted in those of `rate`.
    pub fn frames(&self, id: u32, rate: u32) -> Option<u64> {
        let header = self.media_header(id)?;
        let place = if header.first() == Some(&1) { 24..32 } else { 16..20 };
        let frames = Style::BigEndian.number(header, place);
        let is_known = ![0, u32::MAX.into(), u64::MAX].contains(&frames);
        (is_known && after_dates(header) == u64::from(rate)).then_some(frames)
    }

    /// The frames before the sound of the track `id`, and those of the sound. `None` if the file
    /// does not say.
    pub fn sound(&self, id: u32, rate: u32) -> Option<(u64, Option<u64>)> {
        // HE-AAC may be counted at twice the rate at which it is decoded.
        let ticks =
            if self.media_header(id).map(after_dates) == Some(2 * u64::from(rate)) { 2 } else { 1 };
        let tag = self
            .gapless_tag()
            .map(|(delay, frames)| (delay / ticks, frames.map(|all| all / ticks)));
        tag.or_else(|| self.edit(id, rate))
    }

    /// Apple Lossless's configuration, wherever it stands in the track's description.
    pub fn alac_cookie(&self, id: u32) -> Option<&[u8]> {
        let track = self.track(id)?;
        let start = track.windows(12).position(|bytes| bytes == b"\0\0\0\x24alac\0\0\0\0")?;
        track.get(start..start + 0x24)
    }

    fn track(&self, id: u32) -> Option<&[u8]> {
        boxes(&self.0, b"trak")
            .find(|track| find(track, b"tkhd").map(after_dates) == Some(id.into()))
    }

    fn media_header(&self, id: u32) -> Option<&[u8]> {
        find(find(self.track(id)?, b"mdia")?, b"mdhd")
    }

    /// Apple's `iTunSMPB` has the delay, the padding and the length in hexadecimal, after a zero.
    fn gapless_tag(&self) -> Option<(u64, Option<u64>)> {
        let name = self.0.windows(8).position(|bytes| bytes == b"iTunSMPB")?;
        let text = str::from_utf8(find(&self.0[name + 8..], b"data")?.get(8..)?).ok()?;
        let field =
            |index: usize| u64::from_str_radix(text.split_whitespace().nth(index)?, 16).ok();
        Some((field(1)?, field(3).filter(|&length| length > 0)))
    }

    fn edit(&self, id: u32, rate: u32) -> Option<(u64, Option<u64>)> {
        let list = find(find(self.track(id)?, b"edts")?, b"elst")?;
        let width = if list.first() == Some(&1) { 8 } else { 4 };
        // A start of -1 is a pause.
        let edit = list.get(8..)?.chunks_exact(2 * width + 4).find(|edit| edit[width] < 0x80)?;
        let [length, start] =
            [0..width, width..2 * width].map(|at| Style::BigEndian.number(edit, at));
        let [movie_tick, media_tick] = [find(&self.0, b"mvhd")?, self.media_header(id)?]
            .map(|header| f64::from(rate) / after_dates(header).max(1) as f64);
        let (start, length) =
            ((start as f64 * media_tick).round() as u64, length as f64 * movie_tick);
        // The edit's length may be rounded to milliseconds, and the track's is not.
        let rest = self.frames(id, rate).map(|frames| frames.saturating_sub(start));
        let exact = rest.filter(|&rest| length == 0.0 || rest as f64 <= length + movie_tick);
        Some((start, exact.or((length > 0.0).then_some(length.round() as u64))))
    }
}

/// The number that follows the two dates of a header: a track's id, or the ticks in a second.
fn after_dates(header: &[u8]) -> u64 {
    let at = if header.first() == Some(&1) { 20 } else { 12 };
    Style::BigEndian.number(header, at..at + 4)
}

/// The bytes of a box's header and of all of it, of which at most `left` are there.
fn sizes(start: &[u8], left: u64) -> Option<(u64, u64)> {
    let (header, size) = match Style::BigEndian.number(start, 0..4) {
        0 => (8, left),
        1 => (16, Style::BigEndian.number(start, 8..16)),
        size => (8, size),
    };
    Some((header, size.min(left))).filter(|(header, size)| header <= size && start.len() >= 8)
}

/// The contents of the boxes called `name` that stand directly in `bytes`.
fn boxes<'a>(mut bytes: &'a [u8], name: &[u8; 4]) -> impl Iterator<Item = &'a [u8]> {
    let all = std::iter::from_fn(move || {
        let (header, size) = sizes(bytes, bytes.len() as u64)?;
        let whole = bytes.split_off(..size as usize)?;
        Some((&whole[4..8], &whole[header as usize..]))
    });
    all.filter(move |(own, _)| own == name).map(|(_, body)| body)
}

fn find<'a>(bytes: &'a [u8], name: &[u8; 4]) -> Option<&'a [u8]> {
    boxes(bytes, name).next()
}
