//! What a generator plays.

use crate::{Envelope, Macros, Morph};

/// A [`Morph`] that owns its envelopes, or nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Held {
    from: Option<Envelope>,
    to: Option<Envelope>,
    amount: f64,
    stretches: [f64; 2],
    macros: Option<Macros>,
    factors: [f64; 2],
}

impl From<Morph<'_>> for Held {
    #[inline]
    fn from(morph: Morph) -> Self {
        let Morph { from, to, amount, stretches, macros, factors } = morph;
        let (from, to) = (Some(from.clone()), (amount > 0.0).then(|| to.clone()));
        Self { from, to, amount, stretches, macros: macros.copied(), factors }
    }
}

impl Held {
    #[inline]
    pub fn get(&self) -> Option<Morph<'_>> {
        let from = self.from.as_ref()?;
        Some(Morph {
            from,
            to: self.to.as_ref().unwrap_or(from),
            amount: self.amount,
            stretches: self.stretches,
            macros: self.macros.as_ref(),
            factors: self.factors,
        })
    }

    #[inline]
    pub fn set(&mut self, morph: Morph) {
        keep(&mut self.from, Some(morph.from));
        keep(&mut self.to, (morph.amount > 0.0).then_some(morph.to));
        (self.amount, self.stretches) = (morph.amount, morph.stretches);
        (self.macros, self.factors) = (morph.macros.copied(), morph.factors);
    }
}

/// Clones only what is new, since a clone and a drop each cost an atomic operation.
#[inline(always)]
fn keep(held: &mut Option<Envelope>, wanted: Option<&Envelope>) {
    if !held.as_ref().zip(wanted).is_some_and(|(held, wanted)| held.is_clone_of(wanted)) {
        *held = wanted.cloned();
    }
}
