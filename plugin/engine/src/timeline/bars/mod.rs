//! Where the song's bar lines are.
//!
//! A host tells only of the bar that it is in, and some tell only the meter. So the meters are
//! remembered as they pass, and bars that have not been played are worked out from those.

mod field;
mod guess;
mod habits;
mod learner;

pub use self::learner::{Learner, News};

pub const MOST_RUNS: usize = 256;
/// Beats this close together are one bar line.
const TOLERANCE: f64 = 1e-3;

/// Numbers are whole, and the song's first bar is 0. The rest are in beats.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bar {
    pub number: f64,
    pub start: f64,
    pub length: f64,
}

impl Bar {
    /// The start of another bar, if the meter stays.
    fn start_of(self, number: f64) -> f64 {
        self.start + (number - self.number) * self.length
    }

    /// The bar that holds `beat`, if the meter stays.
    fn at(self, beat: f64) -> Self {
        self.numbered(self.number + ((beat - self.start) / self.length).floor())
    }

    fn numbered(self, number: f64) -> Self {
        Self { number, start: self.start_of(number), ..self }
    }

    fn is(self, other: Self) -> bool {
        self.number == other.number && (self.start - other.start).abs() < TOLERANCE
    }
}

/// Bars of one length, up to the next run.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Run {
    first: Bar,
    /// The numbers of the earliest and the latest that the host has been in.
    first_seen: f64,
    last_seen: f64,
}

/// What is assumed until the host has said anything.
const BLANK: Run = Run {
    first: Bar { number: 0.0, start: 0.0, length: 4.0 },
    first_seen: f64::INFINITY,
    last_seen: f64::NEG_INFINITY,
};

/// The song's bar lines. Its runs are never empty, and in order.
#[derive(Clone, Debug, PartialEq)]
pub struct Bars(Vec<Run>);

impl Bars {
    pub(crate) fn new() -> Self {
        let mut bars = Self(Vec::with_capacity(MOST_RUNS));
        bars.reset();
        bars
    }

    /// A song in one meter.
    pub fn steady(beats_per_bar: f64) -> Self {
        Self(vec![Run { first: Bar { length: beats_per_bar, ..BLANK.first }, ..BLANK }])
    }

    /// The inverse of [`Self::meters`], unless there are none.
    pub(crate) fn from_meters(meters: impl Iterator<Item = Bar>) -> Option<Self> {
        let runs: Vec<Run> = meters.map(|first| Run { first, ..BLANK }).collect();
        (!runs.is_empty()).then_some(Self(runs))
    }

    /// The first bar in each meter.
    pub(crate) fn meters(&self) -> impl Iterator<Item = Bar> {
        self.0.iter().map(|run| run.first)
    }

    pub(crate) fn reset(&mut self) {
        self.0.clear();
        self.0.push(BLANK);
    }

    pub fn at(&self, beat: f64) -> Bar {
        let index = self.run_at(beat);
        let bar = self.0[index].first.at(beat);
        let Some(next) = self.0.get(index + 1) else { return bar };
        // A run's last bar ends where the next run begins.
        let number = bar.number.min(next.first.number - 1.0);
        let start = self.0[index].first.start_of(number);
        Bar { number, start, length: self.start_of(number + 1.0) - start }
    }

    pub fn start_of(&self, number: f64) -> f64 {
        let index = self.0.iter().rposition(|run| run.first.number <= number).unwrap_or(0);
        let end = self.0.get(index + 1).map_or(f64::INFINITY, |next| next.first.start);
        self.0[index].first.start_of(number).min(end)
    }

    /// The number of bars from the song's start to `beat`, with its fraction.
    pub fn count_to(&self, beat: f64) -> f64 {
        let bar = self.at(beat);
        bar.number + (beat - bar.start) / bar.length
    }

    /// The inverse of [`Self::count_to`].
    pub fn beat_after(&self, count: f64) -> f64 {
        let [start, end] = [0.0, 1.0].map(|next| self.start_of(count.floor() + next));
        start + (end - start) * (count - count.floor())
    }

    /// The bar that holds `beat`, as long as its meter even if it is cut short, and its run.
    fn in_meter_at(&self, beat: f64) -> (Bar, Run) {
        let run = self.0[self.run_at(beat)];
        (Bar { length: run.first.length, ..self.at(beat) }, run)
    }

    /// Whether the host has been in the bar at `beat`, or on both sides of it in its run.
    fn has_seen(&self, beat: f64) -> bool {
        let (bar, run) = self.in_meter_at(beat);
        (run.first_seen..=run.last_seen).contains(&bar.number)
    }

    fn is_blank(&self) -> bool {
        self.0[0].last_seen == BLANK.last_seen && self.0.len() == 1
    }

    /// Notes that the host has been in this bar. Says whether that has moved any bar line.
    fn enter(&mut self, bar: Bar) -> bool {
        let (known, old) = self.in_meter_at(bar.start + TOLERANCE);
        if !known.is(bar) || known.length != bar.length {
            self.begin_run(old, bar);
            return true;
        }
        let index = self.run_at(bar.start + TOLERANCE);
        self.0[index].first_seen = old.first_seen.min(bar.number);
        self.0[index].last_seen = old.last_seen.max(bar.number);
        self.make_room(bar, index + 1)
    }

    /// The run at `index` follows `bar`. Where it was guessed to begin so that `bar` could not end as
    /// its meter says, the guess gives way. Says whether it had to.
    fn make_room(&mut self, bar: Bar, index: usize) -> bool {
        let Some(next) = self.0.get_mut(index) else { return false };
        let (first, end) = (next.first, bar.start + bar.length);
        let is_seen = first.number == next.first_seen;
        let fits = |first: Bar| first.number > bar.number + 1.0 && first.start > end + TOLERANCE;
        let is_adjacent = first.number == bar.number + 1.0
            && first.start < end + TOLERANCE
            && (is_seen || first.start > end - TOLERANCE);
        if is_adjacent || fits(first) {
            return false;
        }
        next.first = first.numbered((first.at(end + TOLERANCE).number + 1.0).max(bar.number + 2.0));
        if next.first.number > next.first_seen {
            self.0.truncate(index);
        }
        true
    }

    /// Both have room for every run, so this does not allocate.
    fn copy(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }

    fn begin_run(&mut self, old: Run, bar: Bar) {
        // Where one change of meter explains the bar's place, that is where it was. If none does,
        // the bars that were passed over are most likely like this one.
        let since_change =
            (old.first.start_of(bar.number) - bar.start) / (old.first.length - bar.length);
        let last_known = old.last_seen.max(0.0);
        let number = match whole(since_change) {
            Some(bars) if (0.0..=bar.number - old.first.number).contains(&bars) => {
                bar.number - bars
            }
            _ if bar.start_of(last_known + 1.0) > old.first.start_of(last_known) => {
                let after_known =
                    bar.at(old.first.start_of(last_known + 1.0) - TOLERANCE).number + 1.0;
                bar.number.min(after_known.max(last_known + 1.0))
            }
            _ => bar.number,
        };
        let first = bar.numbered(number);
        self.0.retain(|run| run.first.number < number && run.first.start < first.start - TOLERANCE);
        if self.0.len() == MOST_RUNS {
            self.0.remove(MOST_RUNS / 2);
        }
        self.0.push(Run { first, first_seen: bar.number, last_seen: bar.number });
    }

    fn run_at(&self, beat: f64) -> usize {
        self.0.iter().rposition(|run| run.first.start <= beat).unwrap_or(0)
    }
}

fn whole(number: f64) -> Option<f64> {
    Some(number.round()).filter(|whole| (number - whole).abs() < TOLERANCE)
}
