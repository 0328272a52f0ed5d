//! What a host means by its bar's start and its bar's number.
//!
//! The position and the meter are right in every host, but these two fields are not. So each is held
//! against a list of habits, and read by the first habit that its values have not ruled out.

use super::{Bar, TOLERANCE, whole};

/// The bars of a song are on average no shorter and no longer than this, unless the present one is.
const MEAN_BAR: (f64, f64) = (0.2, 16.0);
/// A bar line is nearly always on a multiple of this many beats.
const SIXTEENTH: f64 = 0.25;

#[derive(Clone, Copy, Debug)]
pub enum Habit {
    /// The start of the bar so many `ahead`, times `scale`.
    Start { ahead: f64, scale: f64 },
    /// The number, counted from `first`, times `scale`.
    Number { first: f64, scale: f64 },
    /// The position itself.
    Position,
    /// CLAP has no way to leave a field out, so a host that does not know it says 0.
    Zero,
    /// Any other function of the bar and the position, from which the bar cannot be told.
    Useless(fn(Bar, f64) -> f64),
}

/// The habit that the formats ask for comes first.
pub const OF_STARTS: &[Habit] = &[
    Habit::Start { ahead: 0.0, scale: 1.0 },
    // Ardour, and Ardour 7.3.
    Habit::Number { first: 0.0, scale: 4.0 },
    Habit::Number { first: 1.0, scale: 4.0 },
    Habit::Start { ahead: 1.0, scale: 1.0 },
    Habit::Start { ahead: -1.0, scale: 1.0 },
    // In the meter's own eighths or halves.
    Habit::Start { ahead: 0.0, scale: 2.0 },
    Habit::Start { ahead: 0.0, scale: 0.5 },
    // Qtractor's VST3.
    Habit::Position,
    Habit::Zero,
    Habit::Useless(|bar, _| bar.start.round()),
    Habit::Useless(|bar, _| bar.start.floor()),
    // As if the whole song were in this meter, or in 4/4.
    Habit::Useless(|bar, beat| (beat / bar.length).floor() * bar.length),
    Habit::Useless(|_, beat| (beat / 4.0).floor() * 4.0),
];

pub const OF_NUMBERS: &[Habit] = &[
    Habit::Number { first: 0.0, scale: 1.0 },
    // Qtractor's CLAP.
    Habit::Number { first: 1.0, scale: 1.0 },
    Habit::Zero,
    Habit::Useless(|bar, beat| (beat / bar.length).floor()),
    Habit::Useless(|_, beat| (beat / 4.0).floor()),
];

/// What a field's value is held against. All is in beats.
#[derive(Clone, Copy)]
pub struct Evidence {
    pub beat: f64,
    pub length: f64,
    /// How far jitter may have moved the position.
    pub slack: f64,
    /// The position of the report before, if playback has run on from it.
    pub from: Option<f64>,
    /// The bars that the meters lead us to expect, each with a beat in it. They differ near a line.
    pub expected: [(Bar, f64); 3],
    /// The present bar's start, if the other field has settled it.
    pub start: Option<f64>,
    /// The host numbers its bars.
    pub has_number: bool,
    /// What is expected is likelier than an honest host that happens to look like another.
    pub is_likely: bool,
    /// Playback has run on to here from the song's start, so the bars are sure.
    pub is_counted: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Word {
    Nothing,
    /// It shows that the host does not know its bar.
    Nonsense,
    /// The start of this bar, which was expected.
    Confirms(Bar),
    Start(f64),
    Number(f64),
    /// The bar of this number has begun since the last report.
    NextNumber(f64),
}

impl Habit {
    /// The expected bar of which a host with this habit would say `value`.
    fn explains(self, value: f64, evidence: &Evidence) -> Option<Bar> {
        let says = |bar: Bar, beat: f64| match self {
            Self::Start { ahead, scale } => (bar.start + ahead * bar.length) * scale,
            Self::Number { first, scale } => (bar.number + first) * scale,
            Self::Position => evidence.beat,
            Self::Zero => 0.0,
            Self::Useless(says) => says(bar, beat),
        };
        let is_said = |&(bar, beat): &(Bar, f64)| (says(bar, beat) - value).abs() < TOLERANCE;
        evidence.expected.into_iter().find(is_said).map(|(bar, _)| bar)
    }

    /// What a `value` that this habit explains still has to tell.
    fn confirm(self, value: f64, before: Option<f64>, evidence: &Evidence) -> Word {
        let Some(bar) = self.explains(value, evidence) else { return Word::Nothing };
        // Even a number that is a block late changes within two blocks of its line.
        let is_late = |from: f64| bar.start < 2.0 * from - evidence.beat - evidence.slack;
        let is_estimated = !evidence.is_counted && evidence.start.is_none();
        match (self, before.zip(evidence.from)) {
            (Self::Start { .. }, _) => Word::Confirms(bar),
            (Self::Useless(_), _) => Word::Nonsense,
            (Self::Number { .. }, None) if !evidence.is_likely => Word::Number(bar.number),
            (Self::Number { .. }, Some((before, from)))
                if is_estimated && before != value && is_late(from) =>
            {
                Word::NextNumber(bar.number)
            }
            _ => Word::Nothing,
        }
    }

    /// What an unexpected `value` means, if it can be true. `before` is that of the last report.
    fn read(self, value: f64, before: Option<f64>, evidence: &Evidence) -> Option<Word> {
        let &Evidence { beat, length, slack, from, .. } = evidence;
        let is_just_passed = |line: f64| from.is_some_and(|from| line > from - slack);
        match self {
            Self::Start { ahead, scale } => {
                let start = value / scale - ahead * length;
                let holds_beat = start - slack < beat && beat < start + length + slack;
                let is_in_time = before.is_none_or(|it| it != value && is_just_passed(start));
                (holds_beat && is_in_time).then_some(Word::Start(start))
            }
            Self::Number { first, scale } => {
                let number = whole(value / scale)? - first;
                let is_in_time = match before {
                    _ if evidence.is_counted => false,
                    None => true,
                    // Our bar line may be an estimate, and come before the host's.
                    Some(before) if before == value => {
                        let is_near = evidence.expected[0].0.number == number + 1.0;
                        return is_near.then_some(Word::Nothing);
                    }
                    Some(before) => {
                        value - before == scale && evidence.start.is_none_or(is_just_passed)
                    }
                };
                let has_room = has_room(number, evidence.start.unwrap_or(beat), length);
                let word = if before.is_some() { Word::NextNumber } else { Word::Number };
                (is_in_time && has_room).then_some(word(number))
            }
            Self::Position | Self::Zero | Self::Useless(_) => None,
        }
    }

    /// How far the value goes on after a bar of this length, if it tells the bar.
    fn step(self, length: f64) -> Option<f64> {
        match self {
            Self::Start { scale, .. } => Some(scale * length),
            Self::Number { scale, .. } => Some(scale),
            Self::Position | Self::Zero | Self::Useless(_) => None,
        }
    }

    /// Whether this habit, explaining `value` after a jump, is likelier than changes of meter that
    /// were not played. Only habits that real hosts are known to have are.
    fn beats_honesty(self, value: f64, evidence: &Evidence) -> bool {
        match self {
            // No host that gives numbers is known to count in its starts.
            Self::Number { scale, .. } if scale != 1.0 && evidence.has_number => false,
            Self::Number { .. } | Self::Zero => evidence.is_likely,
            Self::Position => whole(value / SIXTEENTH).is_none(),
            Self::Start { .. } | Self::Useless(_) => false,
        }
    }
}

/// Whether the bar of this number can be at `beat`.
fn has_room(number: f64, beat: f64, length: f64) -> bool {
    let (shortest, longest) = (MEAN_BAR.0.min(length), MEAN_BAR.1.max(length));
    if number == 0.0 {
        return beat.abs() < length;
    }
    let (count, beats) = (number.abs(), beat * number.signum());
    (count * shortest - TOLERANCE..(count + 1.0) * longest).contains(&beats)
}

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
