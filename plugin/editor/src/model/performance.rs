//! A lane through one note, which is held for a while and then released.

use super::{Knot, Played, value_at};

/// Times are played times since the trigger.
pub struct Performance<'a> {
    played: &'a Played,
    repeat: Option<Vec<Knot>>,
    released_at: f64,
    /// From where the release really began.
    release: Vec<Knot>,
}

impl<'a> Performance<'a> {
    pub fn new(played: &'a Played, released_at: f64) -> Self {
        let mut note = Self { played, repeat: played.repeat(), released_at, release: Vec::new() };
        if let Some(release) = played.stick.and_then(|stick| played.knots.get(stick..)) {
            note.release = Knot::replay(release, note.held(released_at));
        }
        note
    }

    pub fn value(&self, time: f64) -> f64 {
        match self.release.first() {
            Some(stick) if time > self.released_at => {
                value_at(&self.release, stick.time + time - self.released_at)
            }
            _ => self.held(time),
        }
    }

    fn held(&self, time: f64) -> f64 {
        let (played, over) = (self.played, time - self.played.held());
        let Some(stick) = played.stick.filter(|_| over > 0.0) else {
            return value_at(&played.knots, time);
        };
        match (self.repeat.as_deref().zip(played.pass()), played.segment(stick)) {
            (Some((repeat, pass)), _) => value_at(repeat, played.held() - pass + over % pass),
            // A smoothing goes on approaching its point.
            (None, Some((from, to))) => to.value(from, (time - from.time) / (to.time - from.time)),
            (None, None) => value_at(&played.knots, 0.0),
        }
    }
}
