//! M4A and CAF, as their various writers leave them.

use super::{M4A, from_file, integers, ramp, read};
use crate::audio::Recording;

fn place(name: &[u8]) -> usize {
    M4A.windows(name.len()).position(|bytes| bytes == name).unwrap()
}

fn word(at: usize) -> usize {
    u32::from_be_bytes(*M4A[at..].first_chunk().unwrap()) as usize
}

fn boxed(name: &[u8], body: &[u8]) -> Vec<u8> {
    [&(body.len() as u32 + 8).to_be_bytes(), name, body].concat()
}

/// The tone, with the rate of its sample entry and the start of its decoder's configuration replaced.
fn m4a(entry_rate: u16, config: &[u8]) -> Vec<u8> {
    let mut file = M4A.to_vec();
    file[place(b"mp4a") + 28..][..2].copy_from_slice(&entry_rate.to_be_bytes());
    file[place(b"\x05\x80\x80\x80") + 5..][..config.len()].copy_from_slice(config);
    file
}

fn chunk(name: &[u8], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u64).to_be_bytes(), body].concat()
}

/// `layout` is the flags, a packet's bytes and frames, the channels and the bits.
fn caf(rate: f64, codec: &[u8], layout: [u32; 5], chunks: &[&[u8]]) -> Vec<u8> {
    let description = [&rate.to_be_bytes()[..], codec, &layout.map(u32::to_be_bytes).concat()];
    [b"caff\0\x01\0\0", &chunk(b"desc", &description.concat())[..], &chunks.concat()].concat()
}

fn data(samples: &[u8]) -> Vec<u8> {
    chunk(b"data", &[&[0; 4], samples].concat())
}

fn packet_table(sizes: &[usize], frames: u64, delay: u32) -> Vec<u8> {
    let mut body =
        [sizes.len() as u64, frames, u64::from(delay) << 32].map(u64::to_be_bytes).concat();
    body.extend(sizes.iter().flat_map(|size| [0x80 | (size >> 7) as u8, *size as u8 & 0x7f]));
    chunk(b"pakt", &body)
}

/// One channel of 16 bits, stored verbatim after 23 bits of header and its count of frames.
fn alac_packet(samples: &[u8]) -> Vec<u8> {
    let header = [&[0, 0, 0b1001][..], &(samples.len() as u32 / 2).to_be_bytes()];
    let bytes = [&header.concat()[..], samples, &[0b1110_0000, 0]].concat();
    bytes.windows(2).map(|pair| pair[0] << 1 | pair[1] >> 7).collect()
}

#[test]
fn an_m4a_file_starts_where_its_edit_or_apples_tag_says() {
    let whole = read(M4A).channels.remove(0);
    let mut unedited = M4A.to_vec();
    unedited[place(b"edts")..][..4].copy_from_slice(b"free");
    // The encoder's delay is one frame of 1,024 samples.
    let Recording { channels, notes, .. } = read(&unedited);
    assert!(channels[0][1024..].starts_with(&whole) && notes[0].contains("where its sound starts"));

    let text = b"\0\0\0\x01\0\0\0\0 00000000 00000840 00000000 0000000000000100";
    let tag = [boxed(b"name", b"\0\0\0\0iTunSMPB"), boxed(b"data", text)].concat();
    let movie = place(b"moov");
    let body = [&M4A[movie + 4..], &boxed(b"free", &tag)].concat();
    let tagged = [&M4A[..movie - 4], &boxed(b"moov", &body)].concat();
    assert_eq!(read(&tagged).channels[0], whole[0x840 - 1024..][..0x100]);
}

#[test]
fn aac_is_read_as_its_own_configuration_says() {
    // Five bits of the kind, four of the rate and four of the channels.
    let tone = read(M4A);
    assert_eq!(read(&m4a(0, &[0x15, 0x90])), tone, "a rate that the entry cannot hold");
    assert_eq!(read(&m4a(44_100, &[0x15, 0x90])), tone, "a wrong rate");
    assert_eq!(read(&m4a(8000, &[0x15, 0x93, 0xff, 0xff])), tone, "stray flags");
    for high_efficiency in [m4a(16_000, &[0x15, 0x90]), m4a(8000, &[0x2d, 0x94, 0x08, 0])] {
        let Recording { sample_rate, channels, notes } = read(&high_efficiency);
        assert_eq!((sample_rate, &channels), (8000, &tone.channels));
        assert_eq!(notes, ["it is HE-AAC, which is read only below 4000 Hz"]);
    }
    for (config, expected) in [([0x15, 0xb0], "mono or stereo"), ([0x0d, 0x90], "than AAC-LC")] {
        assert!(from_file(&m4a(8000, &config)).unwrap_err().contains(expected));
    }
}

#[test]
fn aac_in_caf_is_the_same_as_in_m4a() {
    let [sizes, samples, descriptor] = [b"stsz", b"mdat", b"esds"].map(|name| place(name));
    let sizes = Vec::from_iter((0..word(sizes + 12)).map(|packet| word(sizes + 16 + 4 * packet)));
    let cookie = chunk(b"kuki", &M4A[descriptor + 8..descriptor - 4 + word(descriptor - 4)]);
    let samples = data(&M4A[samples + 4..][..sizes.iter().sum()]);
    let chunks = [&cookie[..], &packet_table(&sizes, 4000, 1024), &samples];
    assert_eq!(read(&caf(8000.0, b"aac ", [2, 0, 1024, 2, 0], &chunks)), read(M4A));

    // In place of a count of channels, a program configuration with one pair in front.
    let config = [0x05, 8, 0x15, 0x80, 0x06, 0xc4, 0, 0, 0x20, 0];
    let decoder = [&[0x04, 23, 0x40, 0x15][..], &[0; 11], &config].concat();
    let cookie = chunk(b"kuki", &[&[0x03, 31, 0, 0, 0][..], &decoder, &[0x06, 1, 2]].concat());
    let chunks = [&cookie[..], chunks[1], chunks[2]];
    assert_eq!(read(&caf(8000.0, b"aac ", [2, 0, 1024, 0, 0], &chunks)), read(M4A));
}

#[test]
fn apple_lossless_in_caf_has_the_frames_that_its_packets_hold() {
    let packets = Vec::from_iter(integers(2, true).chunks(200).map(alac_packet));
    let (sizes, samples) = (Vec::from_iter(packets.iter().map(Vec::len)), data(&packets.concat()));
    let fields = [100, 0x0010_280a, 0x0e01_00ff, 0, 0, 192_000].map(u32::to_be_bytes).concat();
    let boxes = [boxed(b"frma", b"alac"), boxed(b"alac", &[&[0; 4], &fields[..]].concat())];
    let [bare, wrapped] =
        [fields, [boxes.concat(), boxed(&[0; 4], &[])].concat()].map(|it| chunk(b"kuki", &it));
    let file = |chunks: &[&[u8]]| caf(192e3, b"alac", [1, 0, 100, 1, 0], chunks);
    let expected = Recording { sample_rate: 192_000, channels: vec![ramp()], notes: vec![] };
    // libsndfile pads the samples, and ffmpeg counts whole packets in a table that comes last.
    let padded = file(&[&bare, &packet_table(&sizes, 256, 0), &samples, &[0]]);
    assert_eq!(read(&padded), expected);
    assert_eq!(read(&file(&[&wrapped, &samples, &packet_table(&sizes, 300, 0)])), expected);

    let Recording { channels, notes, .. } = read(&padded[..padded.len() - 20]);
    assert!(channels == [&ramp()[..200]] && notes[0].starts_with("it is cut off"));
    assert!(from_file(&file(&[&bare, &samples])).unwrap_err().contains("table of packets"));
}

#[test]
fn plain_samples_in_caf_are_read_in_either_byte_order_and_streamed() {
    let expected = Recording { sample_rate: 48_000, channels: vec![ramp()], notes: vec![] };
    for (flags, is_big_endian) in [(0, true), (2, false)] {
        let samples = integers(3, is_big_endian);
        let streamed = [&b"data"[..], &[0xff; 8], &[0; 4], &samples].concat();
        for samples in [[data(&samples), vec![0]].concat(), streamed] {
            assert_eq!(read(&caf(48e3, b"lpcm", [flags, 3, 1, 1, 24], &[&samples])), expected);
        }
    }
    let bytes = caf(8e3, b"lpcm", [0, 1, 1, 1, 8], &[&data(&[0x80, 0x40])]);
    assert_eq!(read(&bytes).mono(), [-1.0, 0.5]);
    let adpcm = caf(8e3, b"ima4", [0, 34, 64, 1, 0], &[&data(&[0; 34])]);
    assert!(from_file(&adpcm).unwrap_err().contains("compressed as \"ima4\""));
}
