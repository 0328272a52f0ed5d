//! A voice's clock, and how far its note has got.

use envelope_core::{Accelerando, Clock};

/// A smaller seek than this is only rounding.
const SAME_TIME: f64 = 1e-9;

/// Envelope time, which a slot that takes over in mid-note must catch up on.
#[derive(Clone, Copy, Debug)]
pub struct Age {
    pub held: f64,
    pub released: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Phase {
    Untriggered,
    Held,
    /// With the envelope time from the trigger to the release.
    Released(f64),
}

pub struct NoteClock {
    phase: Phase,
    /// The trigger, in the envelope time that the accelerando has travelled.
    origin: f64,
    pub clock: Clock,
}

impl NoteClock {
    pub fn new(sample_rate: f64) -> Self {
        let clock = Clock::new(Accelerando::STEADY, sample_rate.recip());
        Self { phase: Phase::Untriggered, origin: 0.0, clock }
    }

    pub fn clear(&mut self) {
        self.phase = Phase::Untriggered;
    }

    pub fn trigger(&mut self) {
        self.clock.seek(0.0);
        (self.phase, self.origin) = (Phase::Held, 0.0);
    }

    pub fn release(&mut self) {
        if self.is_held() {
            self.phase = Phase::Released(self.travelled() - self.origin);
        }
    }

    pub fn is_held(&self) -> bool {
        self.phase == Phase::Held
    }

    pub fn is_triggered(&self) -> bool {
        self.phase != Phase::Untriggered
    }

    /// `None` until the first trigger.
    pub fn age(&self) -> Option<Age> {
        let age = self.travelled() - self.origin;
        match self.phase {
            Phase::Untriggered => None,
            Phase::Held => Some(Age { held: age, released: None }),
            Phase::Released(held) => Some(Age { held, released: Some(age - held) }),
        }
    }

    pub fn configure(&mut self, accelerando: Accelerando, tick: f64) {
        if accelerando == self.clock.accelerando() {
            self.clock.configure(accelerando, tick);
        } else {
            self.keeping_age(|clock| clock.configure(accelerando, tick));
        }
    }

    /// Moves along the ramp. That changes the speed, not the note's age.
    pub fn seek(&mut self, elapsed: f64) {
        if (elapsed - self.clock.elapsed()).abs() < SAME_TIME {
            self.clock.seek(elapsed);
        } else {
            self.keeping_age(|clock| clock.seek(elapsed));
        }
    }

    /// Ages the note by the stretch of the ramp from `start` to `end`, and returns that in envelope time.
    pub fn skip(&mut self, start: f64, end: f64) -> f64 {
        let accelerando = self.clock.accelerando();
        let time = accelerando.travelled(end) - accelerando.travelled(start);
        self.seek(end);
        self.origin -= time;
        time
    }

    fn keeping_age(&mut self, change: impl FnOnce(&mut Clock)) {
        let before = self.travelled();
        change(&mut self.clock);
        self.origin += self.travelled() - before;
    }

    fn travelled(&self) -> f64 {
        self.clock.accelerando().travelled(self.clock.elapsed())
    }
}
