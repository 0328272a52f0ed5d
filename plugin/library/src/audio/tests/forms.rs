//! Every form of a lossless file gives the same samples.

use super::files::*;
use super::{from_file, from_pipe, integers, ramp, read};
use crate::audio::Recording;

#[track_caller]
fn assert_ramp(name: &str, file: &[u8]) {
    let expected = Recording { sample_rate: 48_000, channels: vec![ramp()], notes: Vec::new() };
    assert_eq!((from_file(file), from_pipe(file)), (Ok(expected.clone()), Ok(expected)), "{name}");
}

#[test]
fn wav_samples_of_every_width() {
    let floats: Vec<u8> = ramp().into_iter().flat_map(f32::to_le_bytes).collect();
    let doubles: Vec<u8> = ramp().into_iter().map(f64::from).flat_map(f64::to_le_bytes).collect();
    let at_bottom: Vec<u8> =
        (-128..128).flat_map(|step: i32| (step << 15 | 1).to_le_bytes()).collect();
    for (name, format, samples) in [
        ("12 bits", format(1, 2, 12), integers(2, false)),
        ("20 bits", format(1, 3, 20), integers(3, false)),
        ("20 in 24", extensible(1, 3, 20), integers(3, false)),
        ("24 in 32", extensible(1, 4, 24), integers(4, false)),
        ("24 in 32, plain", format(1, 4, 24), integers(4, false)),
        ("a wrong frame size", format(1, 1, 16), integers(2, false)),
        ("float", extensible(3, 4, 32), floats),
        ("double", format(3, 8, 64), doubles),
    ] {
        assert_ramp(name, &wave(&format, &samples));
    }
    let alsa = read(&wave(&format(1, 4, 24), &at_bottom)).mono();
    assert!(alsa.iter().zip(ramp()).all(|(found, expected)| found - expected == 0.5_f32.powi(23)));
}

#[test]
fn bytes_are_unsigned_or_companded() {
    // The loudest codes of G.711 stand for 4032 of 4096, and 8031 of 8192.
    for (tag, bytes, expected) in [
        (1, [0x00, 0xc0], [-1.0, 0.5]),
        (6, [0x2a, 0xaa], [-4032.0 / 4096.0, 4032.0 / 4096.0]),
        (7, [0x00, 0xff], [-8031.0 / 8192.0, 0.0]),
    ] {
        assert_eq!(read(&wave(&format(tag, 1, 8), &bytes)).mono(), expected);
    }
}

#[test]
fn wav_headers_of_every_kind() {
    let (plain, samples) = (format(1, 4, 32), integers(4, false));
    let (format, data) = (riff_chunk(b"fmt ", &plain), riff_chunk(b"data", &samples));
    for extra in [2, 3, 4, 24, 100] {
        assert_ramp("a long format", &wave(&[&plain[..], &vec![0; extra]].concat(), &samples));
    }
    let tag = riff_chunk(b"note", b"odd");
    assert_ramp("tags", &riff(&[&tag, &format, &tag, &data, &tag]));
    assert_ramp("no padding", &riff(&[&format, &tag[..11], &data]));
    assert_ramp("ID3", &[&b"ID3\x03\0\0\0\0\0\x02ab"[..], &riff(&[&format, &data])].concat());
    for size in [0, 0x7fff_f000, u32::MAX] {
        let sizes = [8, 36, u32::MAX].map(u32::to_le_bytes);
        for whole in sizes {
            assert_ramp(
                "streamed",
                &[b"RIFF", &whole[..], b"WAVE", &format, b"data", &size.to_le_bytes(), &samples]
                    .concat(),
            );
        }
    }
    let sizes = riff_chunk(b"ds64", &[0, 1024, 256].map(u64::to_le_bytes).concat());
    assert_ramp(
        "RF64",
        &[
            &b"RF64\xff\xff\xff\xffWAVE"[..],
            &sizes,
            &format,
            b"data\xff\xff\xff\xff",
            &samples,
            &tag,
        ]
        .concat(),
    );

    let big = |name, body: &[u8]| chunk(name, body, u32::to_be_bytes);
    let big_format = big(b"fmt ", b"\0\x01\0\x01\0\0\xbb\x80\0\x02\x32\x80\0\x03\0\x18");
    assert_ramp(
        "RIFX",
        &big(b"RIFX", &[b"WAVE", &big_format[..], &big(b"data", &integers(3, true))].concat()),
    );

    let long = |name: &[u8], body: &[u8]| {
        [name, &[0; 12], &(body.len() as u64 + 24).to_le_bytes(), body].concat()
    };
    let start = [&b"riff\x2e\x91\xcf\x11\xa5\xd6\x28\xdb"[..], &[0; 28]].concat();
    assert_ramp(
        "Wave64",
        &[start, long(b"note", b"odd"), vec![0; 5], long(b"fmt ", &plain), long(b"data", &samples)]
            .concat(),
    );

    assert_eq!(from_file(&riff(&[&data, &format])).unwrap().mono(), ramp());
    assert!(from_pipe(&riff(&[&data, &format])).unwrap_err().contains("not a pipe"));
    assert_eq!(read(&riff(&[&format, &riff_chunk(b"data", &[]), &tag])).mono().len(), 0);
}

#[test]
fn aiff_and_aifc() {
    let floats: Vec<u8> = ramp().into_iter().flat_map(f32::to_be_bytes).collect();
    for (kind, bits, compression, offset, samples) in [
        (b"AIFF", 16, &b""[..], 0, integers(2, true)),
        (b"AIFF", 20, b"", 7, [integers(3, true), vec![9; 30]].concat()),
        (b"AIFC", 32, b"NONE\0\0", 0, integers(4, true)),
        (b"AIFC", 24, b"sowt\0\0", 0, integers(3, false)),
        (b"AIFC", 32, b"fl32\x05float", 0, floats),
    ] {
        let mut chunks = aiff_chunks(bits, compression, offset, &samples);
        assert_ramp(&format!("{bits} bits, {compression:?}"), &form(kind, &chunks));
        chunks.reverse();
        assert_eq!(from_file(&form(kind, &chunks)).unwrap().mono(), ramp());
    }
}

#[test]
fn flac_with_tags_at_either_end() {
    let file = flac(&integers(2, true)).concat();
    assert_ramp("plain", &file);
    assert_ramp("ID3v2", &[&b"ID3\x04\0\0\0\0\x01\0"[..], &[0; 140], &file].concat());
    assert_ramp("ID3v1", &[&file[..], b"TAG", &[b'a'; 125]].concat());
}
