//! Sounds whose level and pitch are known, and what the engine makes of their fit.

use std::f64::consts::TAU;

use stickpoint_sound::Product;

use crate::fit::{Fit, Options};
use crate::preset::tests::studio::{self, Studio, silence};

pub const STRAIGHT: Options = Options {
    points: 64,
    finest_points: 0,
    sticks: false,
    scale: Some(stickpoint_sound::FreqScale::Semitones),
    in_tune: false,
};

pub struct Sound {
    pub seconds: f64,
    pub rate: f64,
    /// The peak of a sine of the same power, by the time.
    pub level: Box<dyn Fn(f64) -> f64>,
    pub hertz: Box<dyn Fn(f64) -> f64>,
    /// The multiple of the pitch and the amplitude of each.
    pub partials: Vec<(f64, f64)>,
}

impl Sound {
    pub fn sine(
        seconds: f64,
        level: impl Fn(f64) -> f64 + 'static,
        hertz: impl Fn(f64) -> f64 + 'static,
    ) -> Self {
        let (level, hertz) = (Box::new(level), Box::new(hertz));
        Self { seconds, rate: 44_100.0, level, hertz, partials: vec![(1.0, 1.0)] }
    }

    /// It falls `from` some hertz `to` others, and dies away, with those time constants.
    pub fn kick([from, to]: [f64; 2], fall: f64, decay: f64) -> Self {
        let hertz = move |time: f64| to + (from - to) * (-time / fall).exp();
        Self::sine(decay * 7.0, move |time| 0.8 * (-time / decay).exp(), hertz)
    }

    /// It holds 0.25 from 0.2 to 1 second, and is over at 1.2.
    pub fn note(hertz: impl Fn(f64) -> f64 + 'static) -> Self {
        let held = |time: f64| (0.5 - 1.25 * time).max(0.25);
        Self::sine(1.2, move |time| (time * 25.0).min(held(time)).min(1.5 - 1.25 * time), hertz)
    }

    pub fn with_harmonics(self, amplitudes: &[f64]) -> Self {
        Self { partials: (1..).map(f64::from).zip(amplitudes.iter().copied()).collect(), ..self }
    }

    pub fn samples(&self) -> Vec<f32> {
        let total = self.partials.iter().map(|(_, size)| size * size).sum::<f64>().sqrt();
        let mut phase = 0.0;
        let sample = |index: usize| {
            let time = index as f64 / self.rate;
            phase += TAU * (self.hertz)(time) / self.rate;
            let wave: f64 = self.partials.iter().map(|(n, size)| size * (n * phase).sin()).sum();
            ((self.level)(time) * wave / total) as f32
        };
        (0..(self.seconds * self.rate) as usize).map(sample).collect()
    }

    pub fn fit(&self, options: Options) -> Fit {
        Fit::new(String::new(), vec![self.samples()], self.rate, options).unwrap()
    }

    /// Wherever the sound is within 30 dB of its peak, `fit` is within 2 dB nine tenths of the
    /// time, and within 20 cents half of the time.
    #[track_caller]
    pub fn assert_played_by(&self, fit: &Fit) {
        let cycles = cycles(&play(fit, self.seconds, 0.0));
        let times = || (0..1000).map(|step| f64::from(step) / 1000.0 * self.seconds);
        let peak = times().map(&self.level).fold(0.0, f64::max);
        let heard: Vec<f64> = times().filter(|&time| (self.level)(time) > peak / 31.6).collect();
        let share = |is_right: &dyn Fn(&Cycle) -> bool| {
            let at = |time: f64| cycles.iter().min_by_key(|c| (c.time - time).abs().to_bits());
            let is_right = |time: &&f64| {
                at(**time).is_some_and(|c| (c.time - **time).abs() < 0.04 && is_right(c))
            };
            heard.iter().filter(is_right).count() as f64 / heard.len() as f64
        };
        let level = share(&|c| (20.0 * (c.peak / (self.level)(c.time)).log10()).abs() < 2.0);
        let pitch = share(&|c| (1200.0 * (c.hertz / (self.hertz)(c.time)).log2()).abs() < 20.0);
        assert!(
            level >= 0.9 && pitch > 0.5,
            "level {level}, pitch {pitch}, from {} Hz",
            (self.hertz)(0.0)
        );
    }
}

/// The preset at C4, `held` and then `released` for so many seconds.
pub fn play(fit: &Fit, held: f64, released: f64) -> Vec<f32> {
    let mut studio = Studio::new(&fit.preset(), Product::Instrument);
    studio.play(Some(60), held, silence);
    studio.play(None, released, silence);
    studio.sound
}

/// Half a cycle of a sine.
pub struct Cycle {
    pub time: f64,
    pub hertz: f64,
    pub peak: f64,
}

pub fn cycles(sound: &[f32]) -> Vec<Cycle> {
    let crossing = |(index, &[a, b]): (usize, &[f32; 2])| {
        (f64::from(a) * f64::from(b) < 0.0).then(|| index as f64 + f64::from(a / (a - b)))
    };
    let crossings: Vec<f64> = sound.array_windows().enumerate().filter_map(crossing).collect();
    let cycle = |&[from, to]: &[f64; 2]| Cycle {
        time: (from + to) / 2.0 / studio::RATE as f64,
        hertz: studio::RATE as f64 / (to - from) / 2.0,
        peak: studio::peak(&sound[from as usize..=to as usize]).into(),
    };
    crossings.array_windows().map(cycle).collect()
}

/// Uniform from -1 to 1.
pub fn noise(mut state: u64) -> impl FnMut() -> f32 {
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        state.cast_signed() as f32 / i64::MAX as f32
    }
}
