//! Where the song's bar lines are.
//!
//! A host tells only of the bar that it is in, and some tell only the meter. So the meters are
//! remembered as they pass, and bars that have not been played are worked out from those.

const MOST_RUNS: usize = 256;
/// Beats this close together are one bar line.
pub const TOLERANCE: f64 = 1e-3;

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
}

/// Bars of one length, up to the next run.
#[derive(Clone, Copy, Debug)]
struct Run {
    first: Bar,
    /// The number of the latest that the host has been in.
    last_seen: f64,
}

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
        self.0.push(Run { first: Bar { number: 0.0, start: 0.0, length: 4.0 }, last_seen: -1.0 });
    }

    pub fn at(&self, beat: f64) -> Bar {
        let index = self.run_at(beat);
        let first = self.0[index].first;
        let number = first.number + ((beat - first.start) / first.length).floor();
        let Some(next) = self.0.get(index + 1).map(|run| run.first) else {
            return Bar { number, start: first.start_of(number), ..first };
        };
        // A run's last bar ends where the next run begins.
        let number = number.min(next.number - 1.0);
        let start = first.start_of(number);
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

    /// Takes what the host says of the bar that holds `beat`, to which playback may have run on. Says
    /// whether that has moved any bar line.
    pub fn learn(
        &mut self,
        beat: f64,
        length: f64,
        start: Option<f64>,
        number: Option<f64>,
        has_run_on: bool,
    ) -> bool {
        // CLAP has no way to leave these out, so a host that does not know them says 0.
        let earliest = if has_run_on { self.at(beat).start } else { beat - length };
        let start = start.filter(|start| (earliest - TOLERANCE..beat + TOLERANCE).contains(start));
        let number =
            number.filter(|&number| start.is_some_and(|start| number > 0.0 || start <= 0.0));

        let within = start.unwrap_or(beat) + TOLERANCE;
        let (index, known) = (self.run_at(within), self.at(within));
        let old = self.0[index];
        let is_on_line = start.is_none_or(|start| (start - known.start).abs() < TOLERANCE);
        if is_on_line && length == old.first.length && number.is_none_or(|n| n == known.number) {
            self.0[index].last_seen = old.last_seen.max(known.number);
            return false;
        }
        // Far from all that has been seen, the likeliest is that the meter has been this one all along.
        let is_far = known.number > old.last_seen + 1.0 || known.number < 0.0;
        let start =
            start.unwrap_or(if is_far { (within / length).floor() * length } else { known.start });
        let counted = known.number + if is_on_line { 0.0 } else { 1.0 };
        let number = number.or(whole(start / length).filter(|_| is_far)).unwrap_or(counted);
        self.begin_run(old, Bar { number, start, length });
        true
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
