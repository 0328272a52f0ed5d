//! Builds audio files byte by byte, as their specifications lay them out.

/// A chunk with its padding.
pub fn chunk(name: &[u8], body: &[u8], size: fn(u32) -> [u8; 4]) -> Vec<u8> {
    [name, &size(body.len() as u32), body, &[0][..body.len() % 2]].concat()
}

pub fn riff_chunk(name: &[u8], body: &[u8]) -> Vec<u8> {
    chunk(name, body, u32::to_le_bytes)
}

pub fn riff(chunks: &[&[u8]]) -> Vec<u8> {
    riff_chunk(b"RIFF", &[b"WAVE", &chunks.concat()[..]].concat())
}

/// The 16 bytes that every `fmt ` chunk starts with, for one channel at 48 kHz.
pub fn format(tag: u16, width: u16, bits: u16) -> Vec<u8> {
    let rates = [48_000, 48_000 * u32::from(width)].map(u32::to_le_bytes).concat();
    [[tag, 1].map(u16::to_le_bytes).concat(), rates, [width, bits].map(u16::to_le_bytes).concat()]
        .concat()
}

pub fn extensible(tag: u8, width: u16, valid_bits: u8) -> Vec<u8> {
    let guid = b"\0\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71";
    [&format(0xfffe, width, 8 * width)[..], &[22, 0, valid_bits, 0, 4, 0, 0, 0, tag], guid].concat()
}

pub fn wave(format: &[u8], samples: &[u8]) -> Vec<u8> {
    riff(&[&riff_chunk(b"fmt ", format), &riff_chunk(b"data", samples)])
}

/// The `COMM` and the `SSND` chunk of 256 frames of one channel at 48 kHz.
pub fn aiff_chunks(bits: u8, compression: &[u8], offset: u8, samples: &[u8]) -> [Vec<u8>; 2] {
    let common = [&[0, 1, 0, 0, 1, 0, 0, bits][..], b"\x40\x0e\xbb\x80\0\0\0\0\0\0", compression];
    let sound = [&[0, 0, 0, offset, 0, 0, 0, 0][..], &vec![9; offset.into()], samples];
    [(b"COMM", common), (b"SSND", sound)]
        .map(|(name, body)| chunk(name, &body.concat(), u32::to_be_bytes))
}

pub fn form(kind: &[u8], chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk(b"FORM", &[kind, &chunks.concat()].concat(), u32::to_be_bytes)
}

/// The header, and the frames of 64 verbatim samples of 16 bits each, at 48 kHz.
pub fn flac(big_endian_samples: &[u8]) -> Vec<Vec<u8>> {
    let stream = 48_000 << 44 | 15 << 36 | (big_endian_samples.len() as u64 / 2);
    let header = [&b"fLaC\0\0\0\x22\0\x40\0\x40\0\0\0\0\0\0"[..], &stream.to_be_bytes(), &[0; 16]];
    let broken_comment = b"\x84\0\0\x04\xff\xff\xff\xff";
    let frames = big_endian_samples.chunks(128).zip(0..).map(|(samples, number)| {
        let mut frame = vec![0xff, 0xf8, 0x6a, 0x08, number, 63];
        frame.push((check(&frame, 0x0700) >> 8) as u8);
        frame.extend([&[2], samples].concat());
        frame.extend(check(&frame, 0x8005).to_be_bytes());
        frame
    });
    [[&header.concat()[..], broken_comment].concat()].into_iter().chain(frames).collect()
}

/// A cyclic redundancy check. One of 8 bits is in the upper byte.
fn check(bytes: &[u8], polynomial: u16) -> u16 {
    let shift = |sum: u16, _| sum << 1 ^ if sum & 0x8000 == 0 { 0 } else { polynomial };
    bytes.iter().fold(0, |sum, &byte| (0..8).fold(sum ^ u16::from(byte) << 8, shift))
}
