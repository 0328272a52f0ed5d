//! Reads a WAV file a block at a time.

use std::io::{self, Chain, Cursor, Read};
use std::ops::RangeInclusive;

use anyhow::{Context, Result, bail, ensure};
use hound::SampleFormat;

pub const SAMPLE_RATES: RangeInclusive<u32> = 8000..=768_000;

/// Far more than any `fmt ` chunk needs.
const MAX_FORMAT_BYTES: u64 = 1024;

pub struct WavReader<R> {
    file: hound::WavReader<Chain<Cursor<Vec<u8>>, R>>,
}

impl<R: Read> WavReader<R> {
    pub fn new(mut source: R) -> Result<Self> {
        let header = essential_header(&mut source)?;
        let file = hound::WavReader::new(Cursor::new(header).chain(source)).context(
            "only integer samples of 8 to 32 bits and floating-point ones of 32 can be read",
        )?;
        let reader = Self { file };
        let (channels, rate) = (reader.channels(), reader.sample_rate());
        ensure!(channels <= 2, "it has {channels} channels, and the effect takes one or two");
        ensure!(
            SAMPLE_RATES.contains(&rate),
            "its sample rate, {rate} Hz, is not from 8 to 768 kHz"
        );
        Ok(reader)
    }

    pub fn channels(&self) -> usize {
        usize::from(self.file.spec().channels)
    }

    pub fn sample_rate(&self) -> u32 {
        self.file.spec().sample_rate
    }

    pub fn frames(&self) -> u64 {
        u64::from(self.file.duration())
    }

    /// Fills a buffer for each of the file's channels, with silence past its end.
    pub fn read(&mut self, channels: &mut [&mut [f32]]) -> Result<()> {
        let spec = self.file.spec();
        let scale = (1.0 - f32::from(spec.bits_per_sample)).exp2();
        for frame in 0..channels.first().map_or(0, |channel| channel.len()) {
            for channel in channels.iter_mut() {
                let sample = match spec.sample_format {
                    SampleFormat::Float => self.file.samples::<f32>().next(),
                    SampleFormat::Int => (self.file.samples::<i32>().next())
                        .map(|sample| sample.map(|sample| sample as f32 * scale)),
                };
                channel[frame] = match sample.unwrap_or(Ok(0.0)) {
                    Ok(sample) => sample,
                    Err(hound::Error::IoError(error)) => bail!("it is cut off: {error}"),
                    Err(error) => bail!("its {}-bit samples: {error}", spec.bits_per_sample),
                };
            }
        }
        Ok(())
    }
}

/// Reads up to the samples, and returns the header with only its format.
///
/// `hound` misses the padding after a chunk of odd length, such as the tags that many programs add.
fn essential_header(source: &mut impl Read) -> Result<Vec<u8>> {
    let mut header = vec![0; 12];
    let is_wav = source.read_exact(&mut header).is_ok()
        && header.starts_with(b"RIFF")
        && header.ends_with(b"WAVE");
    ensure!(is_wav, "it is not a WAV file");
    loop {
        let mut chunk = [0; 8];
        source.read_exact(&mut chunk).context("it ends before its samples")?;
        let [name @ .., a, b, c, d] = chunk;
        let length = u64::from(u32::from_le_bytes([a, b, c, d]));
        let mut body = source.take(length.next_multiple_of(2));
        match &name {
            b"data" => return Ok([&header[..], &chunk].concat()),
            b"fmt " if length <= MAX_FORMAT_BYTES => {
                header.truncate(12);
                header.extend(chunk);
                body.read_to_end(&mut header)?;
            }
            _ => drop(io::copy(&mut body, &mut io::sink())?),
        }
    }
}
