//! An ADSR, played once to its sustain and once with a key that is lifted in mid-attack.
//!
//! `cargo run -p envelope-core --example adsr`

use envelope_core::{Envelope, EnvelopeError, Generator, Point, Scaling};

const SAMPLE_RATE: f64 = 48_000.0;
/// 20 ms.
const BLOCK: usize = 960;
const SUSTAIN: f64 = 0.5;

fn main() -> Result<(), EnvelopeError> {
    // Attack, decay and release take 0.1 s each. The sustain is the stick point, which has index 2.
    let points = [(0.0, 0.0), (0.1, 1.0), (0.2, SUSTAIN), (0.3, 0.0)];
    let adsr = Envelope::new(points.map(|(x, y)| Point::new(x, y)))?.with_stick(Some(2))?;

    let level = play(&adsr, 15);
    assert!((level - SUSTAIN).abs() < 1e-4);

    // A segment covers all but -48 dB of its way, and this note gets a fifth of the attack's time.
    let level = play(&adsr, 1);
    assert!((level - (1.0 - 10_f64.powf(-48.0 / 20.0 / 5.0))).abs() < 1e-6);
    Ok(())
}

/// Plays a note whose key is down for so many `blocks`. Returns the level from which it was released.
fn play(envelope: &Envelope, blocks: usize) -> f64 {
    let mut generator = Generator::new(SAMPLE_RATE);
    generator.set_envelope(envelope, Scaling::default());

    println!("key down");
    generator.run();
    for _ in 0..blocks {
        print_block(&mut generator);
    }

    let level = generator.value();
    let seconds_left = generator.finish();
    println!("key up, with {seconds_left:.3} s left");
    // A synthesizer would free the voice when this loop ends.
    while generator.is_running() {
        print_block(&mut generator);
    }
    level
}

fn print_block(generator: &mut Generator) {
    let mut block = [0.0; BLOCK];
    generator.render(&mut block);
    let level = block[BLOCK - 1];
    println!("  {level:.3} {}", "#".repeat((level * 50.0) as usize));
}
