//! The decoder's own configuration in AAC and Apple Lossless.
//!
//! It has the true rate and channels, which a container may not be able to hold. Writers differ in
//! what else they put there, so the decoder gets a copy with only what it needs.

use anyhow::{Context, Result, ensure};
use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::{CODEC_ID_AAC, CODEC_ID_ALAC};
use symphonia_common::mpeg::audio::{Mpeg4AudioSampleRate, get_mpeg4_audio_sample_rate_by_index};

use super::chunks::Style;

const DAMAGED: &str = "the configuration of its compression is damaged";

/// MPEG-4's object types.
const LOW_COMPLEXITY: u32 = 2;
const HIGH_EFFICIENCY: [u32; 2] = [5, 29];

/// Gives `parameters` what their configuration says, and tells what will not be decoded.
pub fn apply(parameters: &mut AudioCodecParameters) -> Result<Option<String>> {
    let Some(config) = parameters.extra_data.clone() else { return Ok(None) };
    match parameters.codec {
        CODEC_ID_AAC => aac(parameters, &config),
        CODEC_ID_ALAC => alac(parameters, &config).map(|()| None),
        _ => Ok(None),
    }
}

/// Reads the start of an `AudioSpecificConfig`. Without one, the decoder goes by `parameters`.
fn aac(parameters: &mut AudioCodecParameters, config: &[u8]) -> Result<Option<String>> {
    ensure!(config.len() >= 2, DAMAGED);
    let mut bits = config.iter().flat_map(|byte| (0..8).rev().map(move |at| byte >> at & 1));
    let mut take =
        |count: usize| (0..count).fold(0, |sum, _| sum << 1 | u32::from(bits.next().unwrap_or(0)));
    let (mut kind, index) = (take(5), take(4));
    let rate = match get_mpeg4_audio_sample_rate_by_index(index) {
        Mpeg4AudioSampleRate::SampleRate(rate) => rate,
        Mpeg4AudioSampleRate::Escape => take(24),
        Mpeg4AudioSampleRate::Invalid => 0,
    };
    let (mut channels, is_extended) = (take(4), HIGH_EFFICIENCY.contains(&kind));
    if is_extended {
        if take(4) == 15 {
            take(24);
        }
        kind = take(5);
    }
    let has_short_frames = take(1) == 1;
    if channels == 0 {
        // A program configuration lists the elements: in front, at the side, behind and for the lows.
        take(12);
        let is_single = [4, 4, 4, 2].map(&mut take) == [1, 0, 0, 0];
        take(7);
        let has_mixdown = take(3) > 0;
        channels = if is_single && !has_mixdown { 1 + take(1) } else { 0 };
    }
    ensure!(
        kind == LOW_COMPLEXITY && !has_short_frames,
        "it is a kind of AAC other than AAC-LC: save it as WAV or FLAC"
    );
    ensure!(
        (1..=2).contains(&channels),
        "its AAC is not plain mono or stereo: save it as WAV or FLAC"
    );
    // HE-AAC may also be told only by the container's rate, which is then twice the decoder's.
    let is_extended = is_extended || parameters.sample_rate == Some(2 * rate);
    parameters.with_sample_rate(rate).with_channels(Channels::Discrete(channels as u16));
    parameters.extra_data = None;
    Ok(is_extended.then(|| format!("it is HE-AAC, which is read only below {} Hz", rate / 2)))
}

/// Reads an `ALACSpecificConfig`, which QuickTime wraps in boxes.
fn alac(parameters: &mut AudioCodecParameters, mut cookie: &[u8]) -> Result<()> {
    for name in [b"frma", b"alac"] {
        if cookie.get(4..8) == Some(name) {
            cookie = cookie.get(12..).context(DAMAGED)?;
        }
    }
    let cookie = cookie.get(..24).context(DAMAGED)?;
    parameters
        .with_sample_rate(Style::BigEndian.number(cookie, 20..24) as u32)
        .with_channels(Channels::Discrete(cookie[9].into()))
        .with_extra_data(cookie.into());
    Ok(())
}
