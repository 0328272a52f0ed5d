//! The worked example of JMSL's `LinearAccelerator`: four beats, from 1 to 2 beats a second. They are
//! timed first by the formula, and then by playing an envelope on a warped clock.
//!
//! `cargo run -p envelope-core --example accelerando`

use envelope_core::text::TextError;
use envelope_core::{Accelerando, Clock, Envelope, Generator, Scaling};

const SAMPLE_RATE: f64 = 48_000.0;

fn main() -> Result<(), TextError> {
    let accelerando = Accelerando::new(1.0, 2.0, 4.0).expect("all three are positive");

    // A saw that falls for one beat, and jumps back up as the next begins.
    let saw: Envelope = "(0, 1) |: (1, 0, bend:0) | loop_jumps".parse()?;
    let mut generator = Generator::new(SAMPLE_RATE);
    generator.set_envelope(&saw, Scaling::default());
    generator.run();

    let mut clock = Clock::new(accelerando, SAMPLE_RATE.recip());
    let mut samples = vec![0.0; 3 * SAMPLE_RATE as usize];
    for block in samples.chunks_mut(256) {
        generator.render_warped(block, &clock);
        clock.advance(block.len());
    }
    let jumps: Vec<usize> =
        (1..samples.len()).filter(|&at| samples[at] > samples[at - 1]).collect();

    println!("beat  by the formula  as played");
    let mut start = 0;
    for (beat, &end) in [0.0_f64, 1.0, 2.0, 3.0].into_iter().zip(&jumps[..4]) {
        let seconds = accelerando.accelerated_duration(beat, 1.0);
        let played = (end - start) as f64 / SAMPLE_RATE;
        println!("{:>4}  {seconds:.10} s  {played:.4} s", beat + 1.0);

        // The speed at beat `u` is `1 + u / 4`, and a duration is the integral of its inverse.
        assert!((seconds - 4.0 * ((beat + 5.0) / (beat + 4.0)).ln()).abs() < 1e-12);
        assert!((played - seconds).abs() < 2.0 / SAMPLE_RATE);
        start = end;
    }
    Ok(())
}
