//! The bar's start or its number, and which habits the host may still have in telling it.

use super::TOLERANCE;
use super::habits::{Evidence, Habit, Word};

/// Habits, as a bit for each place in their list.
type Set = u16;
const HONEST: Set = 1;
const ANY: Set = Set::MAX;

fn first_of(set: Set) -> Set {
    set & set.wrapping_neg()
}

/// One of the two fields.
#[derive(Clone, Copy)]
pub struct Field {
    habits: &'static [Habit],
    /// The habits that are not ruled out. [`ANY`] until a value has been explained.
    suspects: Set,
    /// The honest one, and those that no counted bar has ruled out for good.
    possible: Set,
    /// The last value, unless it was passed over.
    before: Option<f64>,
}

impl Field {
    pub fn new(habits: &'static [Habit]) -> Self {
        Self { habits, suspects: ANY, possible: ANY, before: None }
    }

    /// Whether the habit by which this field was read is ruled out in its `later` state.
    pub fn is_belied_by(&self, later: &Self) -> bool {
        self.suspects != 0 && later.suspects & first_of(self.suspects) == 0
    }

    /// Makes the next value one that is judged by itself, as after a jump.
    pub fn lose_track(&mut self) {
        self.before = None;
    }

    /// What `value` says of the present bar. It may also rule out some habits.
    pub fn judge(&mut self, value: Option<f64>, evidence: &Evidence) -> Word {
        let last = std::mem::replace(&mut self.before, value);
        let Some(value) = value else { return Word::Nothing };
        let before = last.filter(|_| evidence.from.is_some());
        let explaining = self.those(self.possible, |it| it.explains(value, evidence).is_some());
        if evidence.is_counted {
            self.possible = explaining | HONEST;
        }
        if self.suspects == 0 {
            self.suspects = self.redeemed(value, before, explaining, evidence);
        }
        // A habit is believed only once it has been seen.
        let believed = if self.suspects == ANY { HONEST } else { self.suspects };
        let is_jump = evidence.from.is_none();
        if is_jump && last == Some(value) && explaining & first_of(believed) == 0 {
            // It has not moved with the position, so it may be a block behind.
            self.lose_track();
            return if value == 0.0 { Word::Nothing } else { Word::Nonsense };
        }
        let reading = self.those(believed, |habit| habit.read(value, before, evidence).is_some());
        let explaining = explaining & self.suspects;
        let is_honest_news = before.is_none()
            && reading & !explaining & HONEST != 0
            && self.those(explaining, |habit| habit.beats_honesty(value, evidence)) == 0;
        if explaining != 0 && !is_honest_news {
            self.suspects = explaining;
            return self.first(explaining).confirm(value, before, evidence);
        }

        if first_of(reading) != first_of(believed) {
            // A start that stays put while the position moves was a bar line after all.
            let before = before.filter(|_| !matches!(self.first(believed), Habit::Position));
            if believed & HONEST == 0 && reading == 0 && before != Some(value) {
                // The host is not what it seemed.
                (self.suspects, self.before) = (ANY, before);
                return self.judge(Some(value), evidence);
            }
            if is_jump {
                // Neither the first report after a jump nor a stopped host's rules anything out.
                self.lose_track();
            } else {
                self.suspects = reading;
            }
        }
        let word = (reading != 0).then(|| self.first(reading).read(value, before, evidence));
        word.flatten().unwrap_or(Word::Nonsense)
    }

    /// The habits that a host may have after all, when each had been ruled out. One that tells the bar
    /// must show it by going on by just one bar, since a stuck value is right now and then too.
    fn redeemed(
        &self,
        value: f64,
        before: Option<f64>,
        explaining: Set,
        evidence: &Evidence,
    ) -> Set {
        let Some(before) = before else { return 0 };
        let stepping = self.those(self.possible, |habit| {
            habit
                .step(evidence.length)
                .is_some_and(|step| (value - before - step).abs() < TOLERANCE)
        });
        let choices = [
            stepping & explaining,
            self.those(stepping, |habit| habit.read(value, Some(before), evidence).is_some()),
            self.those(explaining, |habit| habit.step(evidence.length).is_none()),
        ];
        choices.into_iter().find(|&set| set != 0).unwrap_or(0)
    }

    fn those(&self, among: Set, test: impl Fn(Habit) -> bool) -> Set {
        let places = self.habits.iter().enumerate();
        places.filter(|&(at, &it)| among & (1 << at) != 0 && test(it)).map(|(at, _)| 1 << at).sum()
    }

    /// `set` is not empty.
    fn first(&self, set: Set) -> Habit {
        self.habits[set.trailing_zeros() as usize]
    }
}
