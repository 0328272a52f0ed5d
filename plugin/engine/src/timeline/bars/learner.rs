//! Finds the bars from the host's reports.
//!
//! The position, the meter and what has been played say which bar to expect. The host's own word
//! for it counts only as far as [its habits](super::habits) allow.

use std::ops::{Range, RangeInclusive};

use super::habits::{Evidence, Field, OF_NUMBERS, OF_STARTS, Word};
use super::{BLANK, Bar, Bars, TOLERANCE, whole};
use crate::Transport;

const BAR_LENGTHS: RangeInclusive<f64> = 0.0625..=1024.0;

/// What a report has done to the bar lines.
pub enum News {
    None,
    Moved,
    /// Playback is not in the bar that it seemed to be in, which is as good as a seek.
    Elsewhere,
}

/// What the host says of its bar.
#[derive(Clone, Copy, PartialEq)]
struct Said {
    length: f64,
    start: Option<f64>,
    number: Option<f64>,
}

/// What puts a bar in its place.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Meters,
    Start,
    Number,
}

pub struct Learner {
    starts: Field,
    numbers: Field,
    said: Said,
    /// The position and the take of the last report.
    last: Option<(f64, Option<u64>)>,
    /// The beats at which it would be nothing new to say the same.
    settled: Range<f64>,
    /// Playback has run on from the song's start.
    is_counted: bool,
    /// The present bar, if playback jumped into it and only the host's word puts it there.
    on_trial: Option<Bar>,
    /// Some bar rests on the host's word, which may yet prove false.
    has_believed: bool,
    before_believing: Bars,
}

impl Learner {
    pub fn new() -> Self {
        Self {
            starts: Field::new(OF_STARTS),
            numbers: Field::new(OF_NUMBERS),
            said: Said { length: BLANK.first.length, start: None, number: None },
            last: None,
            settled: 0.0..0.0,
            is_counted: false,
            on_trial: None,
            has_believed: false,
            before_believing: Bars::new(),
        }
    }

    /// The host stays the same, so its habits are kept.
    pub fn reset(&mut self) {
        (self.last, self.has_believed) = (None, false);
        self.starts.lose_track();
        self.numbers.lose_track();
    }

    /// Of the last meter that the host gave.
    pub fn beats_per_bar(&self) -> f64 {
        self.said.length
    }

    /// Takes the report for `beat`, which jitter may have moved by `slack`. `take` is the same for as
    /// long as playback runs on, and `None` while the host is stopped.
    pub fn learn(
        &mut self,
        bars: &mut Bars,
        transport: &Transport,
        beat: f64,
        slack: f64,
        take: Option<u64>,
    ) -> News {
        let length = transport.beats_per_bar.filter(|beats| BAR_LENGTHS.contains(beats));
        let start = transport.bar_start.filter(|start| start.is_finite());
        let number = transport.bar_number.map(f64::from);
        if self.last.is_some() && (length, start, number) == (None, None, None) {
            return News::None;
        }
        let said = Said { length: length.unwrap_or(self.said.length), start, number };
        let is_same = std::mem::replace(&mut self.said, said) == said;
        let last = self.last.replace((beat, take));
        let runs_on = |&(from, of): &(f64, _)| take.is_some() && of == take && beat > from - slack;
        let from = last.filter(runs_on).map(|(from, _)| from);
        let is_settled = from.is_some() && self.settled.contains(&beat);
        if is_same && (is_settled || last == self.last) {
            return News::None;
        }

        let (slack, seemed) = (slack.min(said.length / 4.0), bars.at(beat + TOLERANCE));
        // A whole bar may hide in a block that is longer.
        let hides_no_bar =
            |from: f64| self.is_counted && beat - from < said.length.min(seemed.length);
        self.is_counted = from.map_or(beat < slack, hides_no_bar);
        let (bar, source, is_taken_back) = self.find_bar(bars, beat, slack, from);
        if source != Source::Meters && !std::mem::replace(&mut self.has_believed, true) {
            self.before_believing.copy(bars);
        }
        let is_new_trial = from.is_none() && source == Source::Start;
        self.on_trial =
            if is_new_trial { Some(bar) } else { self.on_trial.filter(|it| it.is(bar)) };
        let has_moved = bars.enter(bar) || is_taken_back;

        let bar = bars.at(beat + TOLERANCE);
        // Only a report that follows another in the same bar shows a stale field.
        let is_inside = from.is_some_and(|from| from - slack > bar.start);
        // Once a beat is often enough to rule out a habit whose value should have changed.
        let end = (bar.start + bar.length - slack).min(beat + 1.0);
        self.settled = bar.start..if is_inside { end } else { bar.start };
        match from {
            Some(_) if is_taken_back || (is_inside && !bar.is(seemed)) => News::Elsewhere,
            _ if has_moved => News::Moved,
            _ => News::None,
        }
    }

    /// Also says whether what the host had told before has been taken back.
    fn find_bar(
        &mut self,
        bars: &mut Bars,
        beat: f64,
        slack: f64,
        from: Option<f64>,
    ) -> (Bar, Source, bool) {
        let (starts, numbers) = (self.starts, self.numbers);
        let (bar, source) = self.weigh(bars, beat, slack, from);
        let is_belied = starts.is_belied_by(&self.starts) || numbers.is_belied_by(&self.numbers);
        // A told bar that is cut short at once was more likely never there.
        let is_cut = self.on_trial.filter(|_| from.is_some()).is_some_and(|told| {
            told.length == bar.length
                && (slack..told.length - slack).contains(&(bar.start - told.start))
        });
        if !(self.has_believed && (is_belied || is_cut)) {
            return (bar, source, false);
        }
        bars.copy(&self.before_believing);
        self.has_believed = false;
        // Neither value is stale for being judged again.
        self.starts.lose_track();
        self.numbers.lose_track();
        let (bar, source) = self.weigh(bars, beat, slack, None);
        (bar, source, true)
    }

    fn weigh(&mut self, bars: &Bars, beat: f64, slack: f64, from: Option<f64>) -> (Bar, Source) {
        let Said { length, start, mut number } = self.said;
        let near = [beat + TOLERANCE, beat + slack, from.unwrap_or(beat) - slack];
        let near = near.map(|beat| (bars.in_meter_at(beat).0, beat));
        let known = near.iter().map(|&(bar, _)| bar).find(|bar| bar.length == length);
        let passed = from.and_then(|from| line_between(bars, from, beat, slack, length));
        // A meter that changes away from any line has been edited, and nothing runs on.
        let is_edit = from.is_some() && known.or(passed).is_none();
        let from = from.filter(|_| !is_edit);
        self.is_counted &= !is_edit;
        let guess = known.or(passed).unwrap_or_else(|| estimate(bars, beat, length));
        let mut expected =
            near.map(|(bar, beat)| (if bar.length == length { bar } else { guess }, beat));
        if from.is_some() {
            // The fields may be a block behind the meter.
            expected[2] = near[2];
        }
        let is_likely = known.is_some() || bars.is_blank() || bars.has_seen(beat);
        let is_counted = self.is_counted && from.is_some();
        let has_number = number.is_some_and(|number| number != 0.0);
        let mut evidence = Evidence {
            beat,
            length,
            slack,
            from,
            expected,
            start: None,
            has_number,
            is_likely,
            is_counted,
        };

        let numbered = |word, bar: Bar, is_placed: bool| match word {
            Word::Number(number) | Word::NextNumber(number) if is_placed => Bar { number, ..bar },
            Word::Number(number) => place(bars, Bar { number, ..bar }, beat + slack),
            Word::NextNumber(number) => Bar { number, ..passed.unwrap_or(bar) },
            _ => bar,
        };
        let bar = match self.starts.judge(start, &evidence) {
            Word::Confirms(bar) if from.is_some() => {
                evidence.start = Some(bar.start);
                guess
            }
            Word::Confirms(bar) => {
                (evidence.start, evidence.expected) = (Some(bar.start), [(bar, beat); 3]);
                bar
            }
            Word::Start(start) => {
                let bar = number_at(bars, start, length);
                (evidence.start, evidence.expected) = (Some(start), [(bar, beat); 3]);
                evidence.is_likely = false;
                self.numbers.lose_track();
                bar
            }
            Word::Nonsense => {
                // Then its number is no better.
                number = None;
                guess
            }
            word => numbered(word, guess, false),
        };
        let bar = numbered(self.numbers.judge(number, &evidence), bar, evidence.start.is_some());
        let is_expected = guess.is(bar) || expected.iter().any(|(expected, _)| expected.is(bar));
        let source = match evidence.start {
            _ if is_expected => Source::Meters,
            Some(_) => Source::Start,
            None => Source::Number,
        };
        (bar, source)
    }
}

/// The bar that has begun since `from`, if one has: on a known line, or else on a beat or an eighth.
fn line_between(bars: &Bars, from: f64, beat: f64, slack: f64, length: f64) -> Option<Bar> {
    let known = bars.at(beat + slack);
    if known.start > from - slack {
        return Some(Bar { length, ..known });
    }
    // With less slack, since an edit can come at any time.
    let (from, to) = (from - slack / 4.0, beat + slack / 4.0);
    let lines = [1.0, 0.5].map(|grid| known.start + ((to - known.start) / grid).floor() * grid);
    let start = lines.into_iter().find(|&line| line > from)?;
    Some(Bar { number: known.number + 1.0, start, length })
}

/// The likeliest bar at `beat`, whose meter is not the one that was known there.
fn estimate(bars: &Bars, beat: f64, length: f64) -> Bar {
    let (known, run) = bars.in_meter_at(beat + TOLERANCE);
    let since = match known.number - run.last_seen {
        // It has been played, so the meter has been edited.
        ..=0.0 => run.first,
        1.0 => known,
        // Far from all that has been seen, it has most likely been this one all along.
        _ => BLANK.first,
    };
    Bar { length, ..since }.at(beat + TOLERANCE)
}

/// The bar at `start`, with its likeliest number.
fn number_at(bars: &Bars, start: f64, length: f64) -> Bar {
    let (known, run) = bars.in_meter_at(start + TOLERANCE);
    let is_far = known.number > run.last_seen.max(-1.0) + 1.0 || known.number < 0.0;
    let counted = known.number + f64::from((start - known.start).abs() >= TOLERANCE);
    Bar { number: whole(start / length).filter(|_| is_far).unwrap_or(counted), start, length }
}

/// Moves a bar whose number is known to where one change of meter would put it, if that holds `beat`.
/// Of several such places it takes the last, since playback mostly starts on a line.
fn place(bars: &Bars, bar: Bar, beat: f64) -> Bar {
    let old = bars.in_meter_at(beat).1.first;
    let (unchanged, step) = (old.start_of(bar.number), bar.length - old.length);
    let since_change = ((beat - unchanged) / step.abs()).floor() * step.signum();
    let start = unchanged + since_change.clamp(0.0, (bar.number - old.number).max(0.0)) * step;
    if (start..start + bar.length).contains(&beat) { Bar { start, ..bar } } else { bar }
}
