//! FLAC, Ogg, MP3 and M4A, whose packets `symphonia` finds.

use std::io::{self, Cursor, ErrorKind, Read};

use anyhow::{Context, Result, ensure};
use symphonia::core::codecs::audio::CODEC_ID_NULL_AUDIO;
use symphonia::core::codecs::audio::well_known::{CODEC_ID_AAC, CODEC_ID_ALAC};
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, Track, TrackType};
use symphonia::core::io::{MediaSourceStream, ReadOnlySource};
use symphonia::default::formats::{FlacReader, IsoMp4Reader, MpaReader, OggReader};

use super::chunks::Style;
use super::config;
use super::mp4::Movie;
use super::source::Source;
use super::stream::{Next, Stream, Trim};

/// Leaves out all but the block that describes the samples, so that no tag can stand in the way.
pub fn flac(mut source: Source) -> Result<Stream> {
    const IS_LAST: u8 = 0x80;
    const ESSENTIAL_BYTES: usize = 42;
    let mut header = source.peek(ESSENTIAL_BYTES)?.to_vec();
    ensure!(header.len() == ESSENTIAL_BYTES, "the description of its samples is cut off");
    header[4] |= IS_LAST;
    source.skip(4)?;
    while let &[kind, ref length @ ..] = source.peek(4)? {
        let length = Style::BigEndian.number(length, 0..3);
        source.skip(4 + length)?;
        if kind & IS_LAST != 0 {
            break;
        }
    }
    let stream = unseekable(Cursor::new(header).chain(WithoutEndTag(source)));
    open(FlacReader::try_new(stream, Default::default()), "FLAC")
}

/// Leaves out an ID3 tag at the end, with which FLAC's last frame would be lost.
struct WithoutEndTag(Source);

impl Read for WithoutEndTag {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const TAG_BYTES: usize = 128;
        let ahead = self.0.peek(buffer.len() + TAG_BYTES)?;
        let tag_start = ahead.len().saturating_sub(TAG_BYTES);
        let count = if ahead[tag_start..].starts_with(b"TAG") { tag_start } else { buffer.len() };
        self.0.read(&mut buffer[..count])
    }
}

pub fn ogg(source: Source) -> Result<Stream> {
    open(OggReader::try_new(unseekable(source), Default::default()), "Ogg")
}

pub fn mp3(source: impl Read + Send + Sync + 'static) -> Result<Stream> {
    open(MpaReader::try_new(unseekable(source), Default::default()), "MP3")
}

pub fn mp4(source: Source) -> Result<Stream> {
    let mut file = source.into_seekable()?;
    let movie = Movie::read(&mut file)?;
    let stream = MediaSourceStream::new(file, Default::default());
    let format = IsoMp4Reader::try_new(stream, Default::default());
    let track = format.as_ref().ok().and_then(audio_track);
    let id = track.map_or(0, |track| track.id);
    let mut stream = open(format, "MPEG-4")?;
    // QuickTime puts it where `symphonia` does not look.
    if let (CODEC_ID_NULL_AUDIO, Some(cookie)) = (stream.parameters.codec, movie.alac_cookie(id)) {
        stream.parameters.for_codec(CODEC_ID_ALAC).with_extra_data(cookie.into());
    }
    stream.note = config::apply(&mut stream.parameters)?;
    let rate = stream.parameters.sample_rate.unwrap_or(0);
    stream.stated_frames = movie.frames(id, rate);
    match movie.sound(id, rate) {
        Some((delay, frames)) => (stream.trim, stream.stated_frames) = (Trim::Delay(delay), frames),
        None if stream.parameters.codec == CODEC_ID_AAC => stream.trim = Trim::Unknown,
        None => {}
    }
    Ok(Stream { expected_frames: stream.stated_frames, ..stream })
}

/// Even one whose compression `symphonia` has not recognised.
fn audio_track(format: &impl FormatReader) -> Option<&Track> {
    format.default_track(TrackType::Audio).or(format.first_track(TrackType::Audio))
}

/// Given a file, `symphonia` would guess an MP3's length, and cut the sound to its guess.
fn unseekable(bytes: impl Read + Send + Sync + 'static) -> MediaSourceStream<'static> {
    MediaSourceStream::new(Box::new(ReadOnlySource::new(bytes)), Default::default())
}

fn open(format: Result<impl FormatReader + 'static, Error>, name: &str) -> Result<Stream> {
    let cause = if matches!(format, Err(Error::Unsupported(_))) {
        "of a kind that is not read"
    } else {
        "cut off"
    };
    let mut format = format.with_context(|| format!("its {name} header is damaged or {cause}"))?;
    let track = audio_track(&format);
    let (track, parameters) = track
        .and_then(|track| Some((track, track.codec_params.as_ref()?.audio()?.clone())))
        .with_context(|| format!("this {name} file holds no audio that can be read"))?;
    let (id, stated_frames) = (track.id, track.num_frames);
    let next = move || loop {
        return Ok(match format.next_packet() {
            Ok(Some(packet)) if packet.track_id != id => continue,
            Ok(Some(packet)) => Next::Packet(packet),
            Ok(None) => Next::End,
            Err(Error::IoError(error)) if error.kind() != ErrorKind::UnexpectedEof => {
                return Err(error);
            }
            Err(Error::ResetRequired) => Next::AnotherRecording,
            Err(_) => Next::Break,
        });
    };
    Ok(Stream {
        parameters,
        stated_frames,
        expected_frames: stated_frames,
        trim: Trim::None,
        note: None,
        next: Box::new(next),
    })
}
