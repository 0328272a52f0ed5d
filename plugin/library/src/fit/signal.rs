//! Audio on its way to being measured, and the filters that the measurements share.

use stickpoint_engine::Tuning;

/// Seconds between two values of a measured level or pitch.
pub const FRAME: f64 = 0.001;

/// Higher rates add work and nothing that is heard.
const HIGHEST_RATE: f64 = 64_000.0;

/// -120 dB.
const SILENCE: f32 = 1e-6;

/// The shares of the peak level at which a sound has begun (-36 dB) and has died away (-54 dB).
const BEGUN: f32 = 0.016;
const DIED_AWAY: f32 = 0.002;

/// The correlation of two channels that would leave next to nothing in their mix.
const OPPOSITE: f32 = -0.9;

/// The odd taps of a half-band filter, from the middle out. The middle one is 0.5.
const HALF_BAND: [f32; 4] = [0.3091, -0.0797, 0.0272, -0.0066];

#[derive(Clone, Copy)]
pub enum Pass {
    Low,
    High,
}

/// One channel without DC.
#[derive(Clone)]
pub struct Signal {
    pub samples: Vec<f32>,
    pub rate: f64,
}

impl Signal {
    /// The mix of `channels`. One that would cancel the first is turned over.
    pub fn mix(mut channels: Vec<Vec<f32>>, rate: f64) -> Self {
        for channel in &mut channels {
            // Squares of what a damaged file of floats holds must stay finite.
            channel.iter_mut().for_each(|x| *x = if x.abs() < 1e6 { *x } else { 0.0 });
            let offset = offset(channel, rate);
            channel.iter_mut().for_each(|sample| *sample -= offset);
        }
        let first = channels.first().map_or(&[][..], Vec::as_slice);
        let mut samples = vec![0.0; first.len()];
        for channel in &channels {
            let likeness = dot(first, channel) / (dot(first, first) * dot(channel, channel)).sqrt();
            let share = if likeness < OPPOSITE { -1.0 } else { 1.0 } / channels.len() as f32;
            samples.iter_mut().zip(channel).for_each(|(sum, sample)| *sum += share * sample);
        }
        let mut signal = Self { samples, rate };
        while signal.rate > HIGHEST_RATE {
            signal = signal.low_half().every_second();
        }
        signal
    }

    /// Cuts the silence off both ends, and returns the seconds cut in front, unless all is silent.
    pub fn trim(&mut self) -> Option<f64> {
        let block = (self.rate * 2.0 * FRAME).ceil() as usize;
        let level = |block: &[f32]| (dot(block, block) / block.len() as f32).sqrt();
        let levels: Vec<f32> = self.samples.chunks(block).map(level).collect();
        let peak = levels.iter().copied().reduce(f32::max).filter(|&peak| peak > SILENCE)?;
        let first = levels.iter().position(|&level| level > peak * BEGUN)?;
        let last = levels.iter().rposition(|&level| level > peak * DIED_AWAY)?;
        self.samples.truncate((last + 1) * block);
        let near = first.saturating_sub(1) * block;
        let start = near + self.samples[near..].iter().position(|x| x.abs() > peak * BEGUN)?;
        self.samples.drain(..start);
        Some(start as f64 / self.rate)
    }

    pub fn seconds(&self) -> f64 {
        self.samples.len() as f64 / self.rate
    }

    pub fn frame_count(&self) -> usize {
        (self.seconds() / FRAME) as usize + 1
    }

    /// For each frame, the mean of `values` over its width in seconds. They have one for each sample.
    pub fn frame_means(&self, values: &[f32], widths: &[f32]) -> Vec<f32> {
        let (mean, rate) = (means(values), self.rate);
        let at =
            |(frame, width): (usize, &f32)| mean(frame as f64 * FRAME * rate, width * rate as f32);
        widths.iter().enumerate().map(at).collect()
    }

    /// Of what has a value for each frame, that at the sample `index`.
    pub fn at_sample(&self, frames: &[f32], index: usize) -> f32 {
        between(frames, index as f64 / (FRAME * self.rate))
    }

    /// Through a Butterworth filter of the fourth order.
    pub fn filtered(&self, pass: Pass, hertz: f32) -> Self {
        let mut samples = self.samples.clone();
        for section in Tuning::butterworth::<2>(f64::from(hertz) / self.rate) {
            let mut states = [0.0; 2];
            for sample in &mut samples {
                let split = section.split(&mut states, f64::from(*sample));
                *sample = match pass {
                    Pass::Low => split.low as f32,
                    Pass::High => split.high as f32,
                };
            }
        }
        Self { samples, rate: self.rate }
    }

    /// What lies below a quarter of the rate.
    pub fn low_half(&self) -> Self {
        let mut samples: Vec<f32> = self.samples.iter().map(|sample| sample * 0.5).collect();
        for (distance, tap) in (1..self.samples.len()).step_by(2).zip(HALF_BAND) {
            let add = |(sum, sample): (&mut f32, &f32)| *sum += tap * sample;
            samples.iter_mut().zip(&self.samples[distance..]).for_each(add);
            samples[distance..].iter_mut().zip(&self.samples).for_each(add);
        }
        Self { samples, rate: self.rate }
    }

    pub fn every_second(&self) -> Self {
        Self { samples: self.samples.iter().step_by(2).copied().collect(), rate: self.rate / 2.0 }
    }

    pub fn at_twice_the_rate(&self) -> Self {
        let samples = self.samples.iter().flat_map(|sample| [sample * 2.0, 0.0]).collect();
        Self { samples, rate: self.rate * 2.0 }.low_half()
    }
}

/// The mean where the sound is quietest. That of all of a lopsided kick would hum in its tail.
fn offset(samples: &[f32], rate: f64) -> f32 {
    let length = ((rate / 10.0) as usize).min(samples.len()).max(1);
    let window = hann(length);
    let measure = |block: &[f32]| {
        let mean = dot(block, &window) / window.iter().sum::<f32>();
        (block.iter().map(|sample| (sample - mean).powi(2)).sum::<f32>(), mean)
    };
    let blocks = samples.rchunks_exact(length).map(measure);
    blocks.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, mean)| mean)
}

/// The seconds over which a frame is measured: few at the attack, and more as the sound goes on.
/// They are whole periods of a known pitch, so that even a low note leaves no ripple.
pub fn window(frame: usize, hertz: Option<f32>) -> f32 {
    let seconds = (0.003 + frame as f32 * FRAME as f32 / 4.0).min(0.014);
    hertz.map_or(seconds, |hertz| (seconds * hertz).round().max(1.0) / hertz)
}

/// Replaces each value by the mean of the `width(index)` around it.
pub fn average(values: &mut [f32], width: impl Fn(usize) -> f32) {
    let mean = means(values);
    for (index, value) in values.iter_mut().enumerate() {
        *value = mean(index as f64, width(index));
    }
}

/// Gives the mean around a place over a width, at a fixed cost. At the ends the window stops.
fn means(values: &[f32]) -> impl Fn(f64, f32) -> f32 + use<> {
    let (length, mut sum) = (values.len() as f64, 0.0);
    let add = |value: &f32| {
        sum += f64::from(*value);
        sum
    };
    let sums: Vec<f64> = [0.0].iter().chain(values).chain(&[0.0]).map(add).collect();
    move |middle, width| {
        let sum_to = |place: f64| {
            let whole = place as u32;
            let [before, after] = [sums[whole as usize], sums[whole as usize + 1]];
            before + (after - before) * (place - f64::from(whole))
        };
        let width = f64::from(width).max(1.0).min(length);
        let from = (middle + 0.5 - width / 2.0).clamp(0.0, length - width);
        ((sum_to(from + width) - sum_to(from)) / width) as f32
    }
}

/// The value at `place` on straight lines between `values`, which are level past their end.
pub fn between(values: &[f32], place: f64) -> f32 {
    let index = place as usize;
    match values.get(index..) {
        Some([from, to, ..]) => from + (to - from) * (place - index as f64) as f32,
        _ => values.last().copied().unwrap_or(0.0),
    }
}

pub fn hann(length: usize) -> Vec<f32> {
    let step = std::f32::consts::PI / length as f32;
    (0..length).map(|index| ((index as f32 + 0.5) * step).sin().powi(2)).collect()
}

/// The sum of products, as far as both go. Its eight partial sums let the compiler use vectors.
pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    let length = a.len().min(b.len());
    let ((a, rest_a), (b, rest_b)) = (a[..length].as_chunks::<8>(), b[..length].as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..8 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f32>() + rest_a.iter().zip(rest_b).map(|(a, b)| a * b).sum::<f32>()
}
