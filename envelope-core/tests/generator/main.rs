//! The generator, through its public API. Expected values come from the formulas in the docs.

mod accelerando;
mod as_drawn;
mod edits;
mod morphs;
mod notes;
mod phrases;
mod ramper;
mod ringing;
mod shape;
mod ties;
mod worked_values;

use envelope_core::{Envelope, Generator, Scaling};

const RATE: f64 = 48_000.0;

/// What a smoothing of 1 leaves of the distance after `fraction` of its segment.
fn left(fraction: f64) -> f64 {
    10_f64.powf(-48.0 / 20.0 * fraction)
}

fn envelope(text: &str) -> Envelope {
    text.parse().unwrap()
}

fn running(envelope: &Envelope, scaling: Scaling) -> Generator {
    let mut generator = Generator::new(RATE);
    generator.set_envelope(envelope, scaling);
    generator.run();
    generator
}

fn start(text: &str) -> Generator {
    running(&envelope(text), Scaling::default())
}

fn render(generator: &mut Generator, samples: usize) -> Vec<f32> {
    let mut out = vec![f32::NAN; samples];
    generator.render(&mut out);
    out
}

/// The last sample of the next `seconds`.
fn after(generator: &mut Generator, seconds: f64) -> f32 {
    *render(generator, (seconds * RATE).round() as usize).last().unwrap()
}

#[track_caller]
fn assert_near(actual: impl Into<f64>, expected: f64) {
    let actual = actual.into();
    assert!((actual - expected).abs() <= 1e-6, "{actual} is not {expected}");
}
