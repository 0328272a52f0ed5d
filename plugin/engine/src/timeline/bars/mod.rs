//! Where the song's bar lines are.
//!
//! A host tells only of the bar that it is in, and some tell only the meter. So the meters are
//! remembered as they pass, and bars that have not been played are worked out from those.

mod habits;
mod learner;

pub use self::learner::{Learner, News};

const MOST_RUNS: usize = 256;
/// Beats this close together are one bar line.
const TOLERANCE: f64 = 1e-3;

/// Numbers are whole, and the song's first bar is 0. The rest are in beats.
#[derive(Clone, Copy, Debug)]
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
        let number = self.number + ((beat - self.start) / self.length).floor();
        Self { number, start: self.start_of(number), ..self }
    }

    fn is(self, other: Self) -> bool {
        self.number == other.number && (self.start - other.start).abs() < TOLERANCE
    }
}

/// Bars of one length, up to the next run.
#[derive(Clone, Copy, Debug)]
struct Run {
    first: Bar,
    /// The number of the latest that the host has been in.
    last_seen: f64,
}

/// What is assumed until the host has said anything.
const BLANK: Run =
    Run { first: Bar { number: 0.0, start: 0.0, length: 4.0 }, last_seen: f64::NEG_INFINITY };

/// Never empty, and in order.
pub struct Bars(Vec<Run>);

impl Bars {
    pub fn new() -> Self {
        let mut bars = Self(Vec::with_capacity(MOST_RUNS));
        bars.reset();
        bars
    }

    pub fn reset(&mut self) {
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

    /// Whether the host has been in the bar at `beat`, or in a later one of its run.
    fn has_seen(&self, beat: f64) -> bool {
        let (bar, run) = self.in_meter_at(beat);
        bar.number <= run.last_seen
    }

    fn is_blank(&self) -> bool {
        self.0[0].last_seen == BLANK.last_seen && self.0.len() == 1
    }

    /// Notes that the host has been in this bar. Says whether that has moved any bar line.
    fn enter(&mut self, bar: Bar) -> bool {
        let (known, old) = self.in_meter_at(bar.start + TOLERANCE);
        let is_new = !known.is(bar) || known.length != bar.length;
        if is_new {
            self.begin_run(old, bar);
        } else {
            let index = self.run_at(bar.start + TOLERANCE);
            self.0[index].last_seen = old.last_seen.max(bar.number);
        }
        is_new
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
                bar.number.min(last_known + 1.0)
            }
            _ => bar.number,
        };
        let first = Bar { number, start: bar.start_of(number), ..bar };
        self.0.retain(|run| run.first.number < number && run.first.start < first.start - TOLERANCE);
        if self.0.len() == MOST_RUNS {
            self.0.remove(MOST_RUNS / 2);
        }
        self.0.push(Run { first, last_seen: bar.number });
    }

    fn run_at(&self, beat: f64) -> usize {
        self.0.iter().rposition(|run| run.first.start <= beat).unwrap_or(0)
    }
}

fn whole(number: f64) -> Option<f64> {
    Some(number.round()).filter(|whole| (number - whole).abs() < TOLERANCE)
}
