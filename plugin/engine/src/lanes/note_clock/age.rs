//! How old a note is, in the time of each of its lanes.

use super::NoteClock;
use crate::timeline::ON_THE_SAMPLE;

/// Envelope time, which a slot that takes over in mid-note must catch up on.
#[derive(Clone, Copy, Debug)]
pub struct Age {
    pub held: f64,
    pub released: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phase {
    Untriggered,
    Held,
    /// With the note's age at the release, on the ramp's clock and on the steady one.
    Released([f64; 2]),
}

impl NoteClock {
    /// Follows a start `age` beats ago: takes the release that the ramp's end has brought since.
    pub fn take_stop(&mut self, age: f64) {
        let ages = [false, true].map(|is_steady| self.age_of(age, age, is_steady));
        if ages[0].released.is_some() {
            (self.phase, self.is_in_ramp) = (Phase::Released(ages.map(|age| age.held)), false);
        }
    }

    pub fn release(&mut self) {
        if self.is_held() {
            self.phase = Phase::Released([false, true].map(|is_steady| self.time(is_steady)));
            self.samples_in_piece = 0;
        }
    }

    pub fn is_held(&self) -> bool {
        self.phase == Phase::Held
    }

    pub fn is_triggered(&self) -> bool {
        self.phase != Phase::Untriggered
    }

    /// `None` until the first trigger.
    pub fn age(&self, is_steady: bool) -> Option<Age> {
        let age = self.time(is_steady);
        match self.phase {
            Phase::Untriggered => None,
            Phase::Held => Some(Age { held: age, released: None }),
            Phase::Released(ages) => {
                let held = ages[usize::from(is_steady)];
                Some(Age { held, released: Some(age - held) })
            }
        }
    }

    /// A lane's envelope time since the trigger or, in a roll, since the last hit.
    pub fn time(&self, is_steady: bool) -> f64 {
        match (is_steady, self.map.roll()) {
            (true, _) => self.steady_age,
            (false, Some(_)) => self.steady_age - self.hit_age,
            (false, None) => self.travelled(),
        }
    }

    /// The ramp's envelope time since the trigger.
    pub fn travelled(&self) -> f64 {
        self.travelled_in(0.0)
    }

    /// The same, after so many more `samples` of straight time.
    pub fn travelled_in(&self, samples: f64) -> f64 {
        self.map.travelled(self.elapsed + samples * self.tick) - self.offset
    }

    /// The age that a note which the transport triggered so many beats `ago` had after `beats`.
    pub fn age_of(&self, ago: f64, beats: f64, is_steady: bool) -> Age {
        let start = self.map.start.map_or(0.0, |_| self.elapsed - ago);
        let to_end = self.map.beats() - start;
        let has_stopped = self.map.stops && (0.0..=beats).contains(&to_end);
        // The release comes before the next pass can begin.
        let held = if has_stopped { to_end - 2.0 * ON_THE_SAMPLE * self.tick } else { beats };
        let travelled = |beats: f64| self.map.travelled(start + beats) - self.map.travelled(start);
        let last_hit = self.map.roll().filter(|_| !is_steady).map(|pass| {
            let hit = (travelled(held + ON_THE_SAMPLE * self.tick) / pass).floor() * pass;
            (self.map.ramp.elapsed(self.map.travelled(start) + hit) - start).min(held)
        });
        let time = |beats: f64| match last_hit.or(is_steady.then_some(0.0)) {
            Some(since) => (beats - since) / self.tick * self.steady_tick,
            None => travelled(beats),
        };
        Age { held: time(held), released: has_stopped.then(|| time(beats) - time(held)) }
    }

    /// Gives the note the age that it would have on this map.
    pub(super) fn redate(&mut self) {
        let beats = self.beats;
        let before = [false, true].map(|is_steady| self.time(is_steady));
        self.offset = self.map.travelled(self.elapsed - beats);
        self.steady_age = beats / self.tick * self.steady_tick;
        if let Phase::Released(ages) = self.phase {
            let age = |at: usize| self.time(at == 1) * (ages[at] / before[at]).min(1.0);
            self.phase = Phase::Released([age(0), age(1)]);
        }
    }

    /// Finds the hits of a roll on either side of now.
    pub(super) fn find_hits(&mut self) {
        self.next_hit = self.map.roll().map(|pass| {
            let last = (self.travelled_in(ON_THE_SAMPLE) / pass).floor() * pass;
            self.hit_age = self.steady_age
                + self.samples_for(last - self.travelled(), false) * self.steady_tick;
            last + pass
        });
    }

    /// A hit has come so many `samples` ago. Returns the lanes' time since.
    pub fn mark_hit(&mut self, samples: f64) -> f64 {
        let time = samples * self.rate * self.steady_tick;
        self.hit_age = self.steady_age - time;
        time
    }
}
