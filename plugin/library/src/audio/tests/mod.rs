mod apple;
mod files;
mod forms;

use std::f32::consts::TAU;
use std::io::{Cursor, Read, Write};

use self::files::{flac, format, riff, riff_chunk, wave};
use super::{Reader, Recording, is_audio};

/// Half a second at 8 kHz: 200 Hz at 0.5 on the left, and 300 Hz at 0.25 on the right.
const OGG: &[u8] = include_bytes!("tone.ogg");
const MP3: &[u8] = include_bytes!("tone.mp3");
const M4A: &[u8] = include_bytes!("tone.m4a");

/// Frame `n` of 256 is `(n - 128) / 256`.
fn ramp() -> Vec<f32> {
    (-128..128_i16).map(|step| f32::from(step) / 256.0).collect()
}

/// The ramp as integers of `width` bytes.
fn integers(width: usize, is_big_endian: bool) -> Vec<u8> {
    let sample = |step: i32| {
        let mut bytes = (step << 23).to_be_bytes()[..width].to_vec();
        if !is_big_endian {
            bytes.reverse();
        }
        bytes
    };
    (-128..128).flat_map(sample).collect()
}

fn from_file(bytes: &[u8]) -> Result<Recording, String> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    Reader::open(file.path())
        .and_then(|reader| reader.read_all(1.0))
        .map_err(|error| format!("{error:#}"))
}

fn from_pipe(bytes: &[u8]) -> Result<Recording, String> {
    let reader = Reader::from_stream(Cursor::new(bytes.to_vec()));
    reader.and_then(|reader| reader.read_all(1.0)).map_err(|error| format!("{error:#}"))
}

/// A file and a pipe must give the same.
#[track_caller]
fn read(bytes: &[u8]) -> Recording {
    assert!(is_audio(bytes));
    assert_eq!(from_file(bytes), from_pipe(bytes));
    from_file(bytes).unwrap()
}

#[test]
fn lossy_formats_keep_their_length_and_their_timing() {
    for file in [OGG, MP3, M4A] {
        let Recording { sample_rate, channels, notes } = read(file);
        assert_eq!(
            (sample_rate, channels.len(), channels[0].len(), notes.len()),
            (8000, 2, 4000, 0)
        );
        for (channel, (level, hertz)) in channels.iter().zip([(0.5, 200.0), (0.25, 300.0)]) {
            for (frame, sample) in channel.iter().enumerate().take(3500).skip(500) {
                // One frame early or late would be off by 0.06 or more.
                let expected = level * (TAU * hertz * frame as f32 / 8000.0).sin();
                assert!((sample - expected).abs() < 0.03, "{hertz} Hz at {frame}: {sample}");
            }
        }
    }
}

#[test]
fn mp3_is_also_found_inside_wav() {
    assert_eq!(read(&wave(&format(0x55, 1, 0), MP3)), read(MP3));
}

#[test]
fn a_cut_off_file_gives_what_it_has_and_says_so() {
    let (wav, flac) = (wave(&format(1, 3, 24), &integers(3, false)), flac(&integers(2, true)));
    for (file, frames) in [(&wav[..44 + 3 * 100 + 2], 100), (&flac.concat()[..400], 128)] {
        let Recording { channels, notes, .. } = read(file);
        assert_eq!(channels, [&ramp()[..frames]]);
        assert!(
            notes[0].starts_with("it is cut off") && notes[0].contains("of its 0.005 s"),
            "{notes:?}"
        );
    }
    let Recording { channels, notes, .. } = read(&MP3[..MP3.len() - 200]);
    assert!(
        read(MP3).channels[0].starts_with(&channels[0]) && notes[0].starts_with("it is cut off")
    );
}

#[test]
fn what_is_damaged_is_silent_and_the_rest_keeps_its_time() {
    let mut expected = ramp();
    expected[64..128].fill(0.0);
    let mut frames = flac(&integers(2, true));
    frames[2][50] ^= 1;
    let floats = ramp().into_iter().zip(0..).flat_map(|(sample, frame)| {
        if (64..128).contains(&frame) { f32::NAN } else { sample }.to_le_bytes()
    });
    for file in [frames.concat(), wave(&format(3, 4, 32), &floats.collect::<Vec<u8>>())] {
        let Recording { channels, notes, .. } = read(&file);
        assert_eq!(channels, [&expected[..]]);
        assert_eq!(notes, ["it has damaged samples, first at 0.001 s, which are silent"]);
    }
}

#[test]
fn what_is_not_read_is_named() {
    for (file, expected) in [
        (b"\0\0\0\x20ftypM4A ".to_vec(), "its MPEG-4 header is damaged"),
        (M4A[..1000].to_vec(), "an MPEG-4 file must be whole"),
        ([&b"OggS"[..], &[0; 24], b"OpusHead"].concat(), "an Opus file"),
        (b"MThd\0\0\0\x06".to_vec(), "a MIDI file"),
        (b"time,value".to_vec(), "not a WAV file"),
        (wave(&format(0x11, 1, 4), &[0; 8]), "IMA ADPCM"),
        (wave(&format(1, 8, 64), &[0; 8]), "64 bits"),
        (wave(&format(1, 2, 16), &[0; 8])[..44].to_vec(), "cut off before its first sample"),
        (riff(&[&riff_chunk(b"data", &[0; 8])]), "without the format of its samples"),
        (wave(&[&[1, 0, 0, 0], &format(1, 2, 16)[4..]].concat(), &[0; 8]), "0 channels"),
    ] {
        let message = from_file(&file).unwrap_err();
        assert!(message.contains(expected), "\"{message}\" lacks \"{expected}\"");
    }
    assert!(!is_audio(b"\xff\xfex\0,\0y\0") && !is_audio(b"ID3,time,value"));
}

#[test]
fn too_long_a_file_is_refused_by_its_header_and_an_endless_one_at_the_limit() {
    for (length, expected) in
        [(9_600_000, "it lasts 100.0 seconds"), (u32::MAX, "limit of 2 seconds")]
    {
        let header = [&wave(&format(1, 2, 16), &[])[..40], &length.to_le_bytes()].concat();
        let reader = Reader::from_stream(Cursor::new(header).chain(std::io::repeat(1))).unwrap();
        let message = reader.read_all(2.0).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn resampling_keeps_the_level_the_timing_and_the_length() {
    let tone = |frame: usize, rate: u32| (TAU * 100.0 * frame as f32 / rate as f32).sin();
    let samples: Vec<u8> = (0..4800).flat_map(|frame| tone(frame, 48_000).to_le_bytes()).collect();
    for rate in [8000, 44_100, 96_000] {
        let reader = Reader::from_stream(Cursor::new(wave(&format(3, 4, 32), &samples))).unwrap();
        let sound = reader.resampled(rate).unwrap().read_all(1.0).unwrap().mono();
        assert_eq!(sound.len(), rate as usize / 10);
        let half_a_frame = 0.55 * TAU * 100.0 / rate as f32;
        for (frame, sample) in sound.iter().enumerate().take(sound.len() - 100).skip(100) {
            assert!((sample - tone(frame, rate)).abs() < half_a_frame, "{rate} Hz at {frame}");
        }
    }
}
