//! Drums made from sines and noise, and patterns of them.

use std::f64::consts::TAU;

/// The same numbers on every run.
pub struct Dice(pub u64);

impl Dice {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        low + (high - low) * (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }
}

/// A sound with a peak of 1.
fn sound(rate: f64, seconds: f64, mut sample: impl FnMut(f64) -> f64) -> Vec<f32> {
    let samples: Vec<f64> =
        (0..(seconds * rate) as usize).map(|at| sample(at as f64 / rate)).collect();
    let peak = samples.iter().fold(0.0, |peak: f64, sample| peak.max(sample.abs()));
    samples.iter().map(|sample| (sample / peak) as f32).collect()
}

/// A sine that falls from `sweep` times `hertz`, and decays with the time constant `decay`.
pub fn sine_kick(rate: f64, hertz: f64, sweep: f64, decay: f64) -> Vec<f32> {
    sound(rate, 3.0, |time| {
        let cycles = hertz * (time + (sweep - 1.0) * 0.02 * (1.0 - (-time / 0.02).exp()));
        (TAU * cycles).sin() * (-time / decay).exp()
    })
}

/// Two heads that beat against each other, their overtones, the beater and a rattle.
pub fn ringing_kick(rate: f64, dice: &mut Dice) -> Vec<f32> {
    let hertz = dice.between(45.0, 80.0);
    let modes = [(1.0, 1.0), (dice.between(1.05, 1.25), 0.6), (1.59, 0.4), (2.14, 0.3)]
        .map(|(ratio, level)| (hertz * ratio, level, dice.between(0.08, 0.25)));
    sound(rate, 1.0, |time| {
        let mode = |(hertz, level, decay): (f64, f64, f64)| {
            level * (TAU * hertz * time).sin() * (-time / decay).exp()
        };
        let noise = dice.between(-0.3, 0.3) * ((-time / 0.006).exp() + 0.03 * (-time / 0.15).exp());
        modes.map(mode).iter().sum::<f64>() + noise
    })
}

pub fn snare(rate: f64, dice: &mut Dice) -> Vec<f32> {
    sound(rate, 0.3, |time| {
        (TAU * 190.0 * time).sin() * (-time / 0.04).exp()
            + dice.between(-0.7, 0.7) * (-time / 0.06).exp()
    })
}

pub fn hat(rate: f64, dice: &mut Dice) -> Vec<f32> {
    let mut before = 0.0;
    sound(rate, 0.1, |time| {
        let noise = dice.between(-1.0, 1.0);
        (noise - std::mem::replace(&mut before, noise)) * (-time / 0.02).exp()
    })
}

/// Adds `sound` to `track` at each of `hits`. With `cuts`, each hit ends the one before.
pub fn strike(track: &mut [f32], sound: &[f32], hits: &[usize], decibels: f64, cuts: bool) {
    let gain = 10_f64.powf(decibels / 20.0) as f32;
    for (index, &start) in hits.iter().enumerate() {
        let end = hits.get(index + 1).filter(|_| cuts).map_or(track.len(), |&next| next);
        track[start..end].iter_mut().zip(sound).for_each(|(sum, sample)| *sum += gain * sample);
    }
}

pub fn played(track: Vec<f32>) -> Box<dyn Fn(usize) -> f32> {
    Box::new(move |at| track.get(at).copied().unwrap_or(0.0))
}
