//! Three notes joined into one phrase: each goes on from the pitch and the level of the one before.
//!
//! `cargo run -p envelope-core --example phrase`

use envelope_core::text::TextError;
use envelope_core::{Envelope, Generator, Phrase, PhraseStatus};

const SAMPLE_RATE: f64 = 48_000.0;
/// 50 ms.
const BLOCK: usize = 2400;
const BLOCKS_A_NOTE: usize = 6;
/// In seconds. It replaces the first segment's time in a note that follows another.
const PORTAMENTO: f64 = 0.2;

fn main() -> Result<(), TextError> {
    let swell: Envelope = "(0, 0) (.05, 1) (.2, .8) | (.4, 0)".parse()?;
    // A multiple of the note's frequency. Only the phrase's first note scoops up from 0.9.
    let scoop: Envelope = "(0, .9) (.05, 1) |".parse()?;
    let [mut amp, mut freq] = [(); 2].map(|()| Generator::new(SAMPLE_RATE));

    let notes = [
        (PhraseStatus::On, 440.0, 0.6),
        (PhraseStatus::Rearticulate, 660.0, 1.0),
        (PhraseStatus::Rearticulate, 550.0, 0.4),
    ];
    for (status, hertz, level) in notes {
        let before = [amp.value(), freq.value()];
        amp.update(status, &phrase(&swell, level));
        freq.update(status, &phrase(&scoop, hertz));
        if status == PhraseStatus::Rearticulate {
            assert_eq!([amp.value(), freq.value()], before);
        }

        println!("{status:?}: {hertz} Hz");
        for _ in 0..BLOCKS_A_NOTE {
            print_block(&mut amp, &mut freq);
        }
        assert!((freq.value() - hertz).abs() < 0.1);
    }

    println!("Off");
    amp.finish();
    while amp.is_running() {
        print_block(&mut amp, &mut freq);
    }
    assert_eq!(amp.value(), 0.0);
    Ok(())
}

fn phrase(envelope: &Envelope, value_at_1: f64) -> Phrase<'_> {
    Phrase {
        envelope: Some(envelope),
        value_at_1,
        portamento: Some(PORTAMENTO),
        ..Phrase::default()
    }
}

fn print_block(amp: &mut Generator, freq: &mut Generator) {
    let (mut levels, mut frequencies) = ([0.0; BLOCK], [0.0; BLOCK]);
    amp.render(&mut levels);
    freq.render(&mut frequencies);
    println!("  level {:.3} at {:.1} Hz", levels[BLOCK - 1], frequencies[BLOCK - 1]);
}
