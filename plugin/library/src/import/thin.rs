//! Thins an envelope that has more points than a lane holds.
//!
//! A pass is the fan algorithm of data compression: each line goes on for as long as some slope
//! keeps it near all that it passes. A fixed number of passes finds the least tolerance that
//! leaves few enough points, so the time is linear.

use envelope_core::{Envelope, Point, Segment};
use stickpoint_sound::MAX_POINTS;

use super::entry::{Entry, ValueUnit};
use super::outline::{JUMP_WIDTH, blend};

/// The most points that a file may list for one envelope.
pub const MAX_READ_POINTS: usize = 1_000_000;

/// The most points that a few signs may ask for, as the bends of curves or a repeated list.
pub const MAX_MADE_POINTS: usize = 50_000;

/// The least and the greatest tolerance, as shares of the height.
const TOLERANCES: [f64; 2] = [1e-9, 2.0];

/// With these, the tolerance is found to a tenth of a per cent.
const PASSES: usize = 15;

/// Where a curved segment is compared with the line that takes its place.
const FRACTIONS: [f64; 7] = [0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99];

const JUMP: Segment = Segment::Smoothing(0.0);

pub fn too_many(limit: usize) -> String {
    format!("there are more points than the limit of {limit}")
}

/// A place that the result must stay near.
struct Sample {
    x: f64,
    y: f64,
    /// The point at which its segment ends.
    index: usize,
    is_point: bool,
}

/// A sample that is kept, and the segment to it if that is not the file's own.
type Kept = (usize, Option<Segment>);

impl Entry {
    /// With at most [`MAX_POINTS`] of its own points, and a note if it had more.
    pub(super) fn thinned(self) -> Self {
        let entry = self.with_both(Self::thinned);
        let count = entry.ys().count();
        if count <= MAX_POINTS {
            return entry;
        }
        let is_pitch = entry.unit == ValueUnit::Hertz && entry.span()[0] > 0.0;
        let mut entry = entry.with_lines();
        let Ok(envelope) = &entry.envelope else { return entry };
        if !envelope.ties().is_empty() {
            let cause = format!(
                "{}, and ties to macros keep them from being thinned",
                too_many(MAX_POINTS)
            );
            return Self { envelope: Err(cause), ..entry };
        }
        let measure = |y: f64| if is_pitch { 1200.0 * y.log2() } else { y };
        let [low, high] = entry.span().map(measure);
        let Some((thin, error)) = Thinner::new(envelope, measure).thin(high - low) else {
            let cause = "its values lie too far apart to be thinned".to_owned();
            return Self { envelope: Err(cause), ..entry };
        };
        let unit = match entry.unit {
            _ if is_pitch => " cents".to_owned(),
            ValueUnit::Cents => " cents".to_owned(),
            ValueUnit::Semitones | ValueUnit::Keys => " semitones".to_owned(),
            _ if error == 0.0 => String::new(),
            _ => format!(", or {} % of its height", rounded_up(100.0 * error / (high - low))),
        };
        entry.notes.push(format!(
            "a lane holds {MAX_POINTS} points, so its {count} are thinned to {}, joined by lines: \
             the largest error is {}{unit}",
            thin.points().len(),
            rounded_up(error)
        ));
        Self { envelope: Ok(thin), ..entry }
    }
}

struct Thinner<'a> {
    envelope: &'a Envelope,
    samples: Vec<Sample>,
}

impl<'a> Thinner<'a> {
    /// `measure` gives the scale on which errors count.
    fn new(envelope: &'a Envelope, measure: impl Fn(f64) -> f64) -> Self {
        let (mut samples, mut from) = (Vec::new(), envelope.first());
        for (index, &to) in envelope.points().iter().enumerate() {
            if to.segment != Segment::Bend(0.0) && to.x - from.x > 2.0 * JUMP_WIDTH {
                samples.extend(FRACTIONS.map(|fraction| Sample {
                    x: blend(from.x, to.x, fraction),
                    y: measure(blend(from.y, to.y, to.segment.progress(fraction))),
                    index,
                    is_point: false,
                }));
            }
            samples.push(Sample { x: to.x, y: measure(to.y), index, is_point: true });
            from = to;
        }
        Self { envelope, samples }
    }

    /// The thinner envelope, and its largest error.
    fn thin(&self, height: f64) -> Option<(Envelope, f64)> {
        let [least, greatest] = TOLERANCES.map(|share| share * height);
        let kept = self.pass(|_| least).or_else(|| {
            let (mut fine, mut coarse) = (least, greatest);
            let mut best = self.pass(|_| coarse)?;
            for _ in 0..PASSES {
                let middle = fine.sqrt() * coarse.sqrt();
                match self.pass(|_| middle) {
                    Some(kept) => (best, coarse) = (kept, middle),
                    None => fine = middle,
                }
            }
            // Like steps all go at one tolerance. The points that this frees keep the first ones.
            let spare = (MAX_POINTS - best.len()).saturating_sub(2);
            self.pass(|count| if count < spare { least } else { coarse }).or(Some(best))
        })?;
        let index = |&(at, _): &Kept| self.samples[at].index;
        let points = kept.iter().map(|own| {
            let point = self.envelope.points()[index(own)];
            Point { segment: own.1.unwrap_or(point.segment), ..point }
        });
        let place = |mark: Option<usize>| kept.iter().position(|own| Some(index(own)) == mark);
        let thin = Envelope::new(points).ok()?.with_stick(place(self.envelope.stick())).ok()?;
        let thin = thin.with_loop(place(self.envelope.loop_point())).ok()?;
        let error = kept.windows(2).map(|pair| self.error(pair[0].0, pair[1])).fold(0.0, f64::max);
        Some((
            thin.with_switches_of(self.envelope),
            if error < 1e-12 * height { 0.0 } else { error },
        ))
    }

    /// `None` if too many are kept. `tolerance` is told how many there are so far.
    fn pass(&self, tolerance: impl Fn(usize) -> f64) -> Option<Vec<Kept>> {
        let mut kept = vec![(0, None)];
        while kept[kept.len() - 1].0 + 1 < self.samples.len() && kept.len() <= MAX_POINTS {
            kept.push(self.reach(kept[kept.len() - 1].0, tolerance(kept.len())));
        }
        (kept.len() <= MAX_POINTS).then_some(kept)
    }

    /// The farthest point to which one segment leads from `start`. It passes no stick or loop point.
    fn reach(&self, start: usize, tolerance: f64) -> Kept {
        let from = &self.samples[start];
        let marks = [self.envelope.stick(), self.envelope.loop_point()];
        // A jump and the hold after it can be one segment.
        let may_jump = self.envelope.points()[from.index + 1].segment == JUMP;
        let [mut slopes, mut levels] = [[f64::NEG_INFINITY, f64::INFINITY]; 2];
        let holds = |[low, high]: [f64; 2], value: f64| low <= value && value <= high;
        let mut end = (start, None);
        for (at, sample) in (start + 1..).zip(&self.samples[start + 1..]) {
            let (run, rise) = (sample.x - from.x, sample.y - from.y);
            match sample.is_point {
                true if end.0 == start => end = (at, None),
                true if may_jump && holds(levels, rise) => end = (at, Some(JUMP)),
                true if holds(slopes, rise / run) => end = (at, Some(Segment::Bend(0.0))),
                _ => {}
            }
            let [low, high] = [rise - tolerance, rise + tolerance];
            slopes = [slopes[0].max(low / run), slopes[1].min(high / run)];
            levels = [levels[0].max(low), levels[1].min(high)];
            // Looking no farther ahead than it has come keeps a pass linear.
            let is_lost = at - end.0 > end.0 - start + 16;
            if is_lost && end.0 > start || sample.is_point && marks.contains(&Some(sample.index)) {
                break;
            }
        }
        end
    }

    fn error(&self, start: usize, (end, segment): Kept) -> f64 {
        let Some(segment) = segment else { return 0.0 };
        let (from, to) = (&self.samples[start], &self.samples[end]);
        let miss = |sample: &Sample| {
            let share = segment.progress((sample.x - from.x) / (to.x - from.x));
            (blend(from.y, to.y, share) - sample.y).abs()
        };
        self.samples[start + 1..end].iter().map(miss).fold(0.0, f64::max)
    }
}

/// To two digits, so that the error that is told is never less than the true one.
fn rounded_up(value: f64) -> f64 {
    let digit = 10_f64.powf(value.log10().floor() - 1.0);
    let rounded = format!("{:.1e}", (value / digit - 1e-9).ceil() * digit).parse();
    rounded.ok().filter(|rounded: &f64| rounded.is_finite()).unwrap_or(value)
}
