use envelope_core::{Phrase, PhraseStatus};

use super::*;

#[test]
fn without_an_envelope_the_value_at_1_is_a_constant() {
    let mut generator = Generator::new(RATE);
    generator.idle();
    generator.update(PhraseStatus::On, &Phrase { value_at_1: 0.5, ..Phrase::default() });
    assert_eq!(render(&mut generator, 3), [0.5; 3]);
}

#[test]
fn each_status_starts_from_its_own_place() {
    let shape = envelope("(0,0)(1,1)|(2,0)");
    let phrase = Phrase {
        envelope: Some(&shape),
        attack_duration: Some(0.1),
        portamento: Some(0.2),
        ..Phrase::default()
    };
    for (status, expected) in [
        (PhraseStatus::On, 1.0 - left(0.5)),
        (PhraseStatus::OnAfterPreempt, 1.0 - 0.5 * left(0.5)),
        (PhraseStatus::Rearticulate, 1.0 - 0.5 * left(0.25)),
    ] {
        let mut generator = start("(0,.5)(1,.5)");
        generator.update(status, &phrase);
        assert_near(after(&mut generator, 0.05), expected);
    }
}

#[test]
fn an_update_acts_at_once_and_off_releases() {
    let shape = envelope("(0,1)|(1,0)");
    let mut phrase = Phrase { envelope: Some(&shape), ..Phrase::default() };
    let mut generator = Generator::new(RATE);
    generator.update(PhraseStatus::On, &phrase);
    phrase.value_at_1 = 0.5;
    generator.update(PhraseStatus::Update, &phrase);
    assert_eq!(render(&mut generator, 1), [0.5]);
    phrase.release_duration = Some(0.1);
    generator.update(PhraseStatus::Off, &phrase);
    assert_near(after(&mut generator, 0.05), 0.5 * left(0.5));
}
