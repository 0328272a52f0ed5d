//! One call that does the right thing at each turn of a phrase. After `MKUpdateAsymp`.

use super::Generator;
use crate::{Envelope, Scaling};

/// Where in a phrase of connected notes an update comes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PhraseStatus {
    /// A phrase begins: start from the first value.
    On,
    /// A phrase begins on a preempted voice: go on from where that left it, without portamento.
    OnAfterPreempt,
    /// A note interrupts the one before: go on from the present value, with portamento.
    Rearticulate,
    /// The note's values change: apply them at once.
    Update,
    /// The note ends: apply its values, and finish.
    Off,
}

/// What a note says about one envelope. Start from the default, and set what the note has.
#[derive(Clone, Copy, Debug)]
pub struct Phrase<'a> {
    /// With none, the output is the constant `value_at_1`.
    pub envelope: Option<&'a Envelope>,
    /// The output at a `y` of 0; by default 0.
    pub value_at_0: f64,
    /// The output at a `y` of 1; by default 1.
    pub value_at_1: f64,
    /// Replaces [`Envelope::attack_duration`].
    pub attack_duration: Option<f64>,
    /// Replaces [`Envelope::release_duration`].
    pub release_duration: Option<f64>,
    /// Replaces the first segment's duration in a rearticulation.
    pub portamento: Option<f64>,
}

impl Default for Phrase<'_> {
    fn default() -> Self {
        Self {
            envelope: None,
            value_at_0: 0.0,
            value_at_1: 1.0,
            attack_duration: None,
            release_duration: None,
            portamento: None,
        }
    }
}

impl Generator {
    /// Applies a note's envelope and values as `status` calls for, and runs or finishes.
    pub fn update(&mut self, status: PhraseStatus, phrase: &Phrase) {
        let Some(envelope) = phrase.envelope else {
            self.set_constant(phrase.value_at_1);
            return self.run();
        };
        let factor = |wanted: Option<f64>, own: f64| {
            wanted.filter(|_| own > 0.0).map_or(1.0, |wanted| wanted / own)
        };
        let scaling = Scaling::default()
            .with_values(phrase.value_at_0, phrase.value_at_1)
            .with_attack(factor(phrase.attack_duration, envelope.attack_duration()))
            .with_release(factor(phrase.release_duration, envelope.release_duration()));
        match status {
            PhraseStatus::On => {
                self.idle();
                self.reset_envelope(envelope, scaling, None);
            }
            PhraseStatus::OnAfterPreempt => self.reset_envelope(envelope, scaling, None),
            PhraseStatus::Rearticulate => self.reset_envelope(envelope, scaling, phrase.portamento),
            PhraseStatus::Update | PhraseStatus::Off => {
                self.set_scaling(scaling);
                self.replace_envelope(envelope);
                if status == PhraseStatus::Off {
                    self.finish();
                }
            }
        }
    }
}
