//! An envelope as it sounds, once its lane's multipliers have acted on it. Macros do not count.

use envelope_core::{Envelope, Point, Segment, Tie};
use stickpoint_sound::{Lane, Param, Settings};

use super::Span;

/// A point in played time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Knot {
    pub time: f64,
    pub y: f64,
    /// The value really reached, which may fall short of `y`.
    pub arrival: f64,
    pub segment: Segment,
}

impl Knot {
    /// The value at `fraction` of the segment that leads here from `previous`.
    pub fn value(&self, previous: &Self, fraction: f64) -> f64 {
        previous.arrival + (self.y - previous.arrival) * self.segment.progress(fraction)
    }

    /// `knots` as they are played from `value`, in place of the first one's arrival.
    pub fn replay(knots: &[Self], value: f64) -> Vec<Self> {
        let mut replayed: Vec<Self> = Vec::with_capacity(knots.len());
        for &knot in knots {
            let first = Self { arrival: value, ..knot };
            replayed.push(replayed.last().map_or(first, |previous| knot.after(previous)));
        }
        replayed
    }

    fn after(self, previous: &Self) -> Self {
        Self { arrival: self.value(previous, 1.0), ..self }
    }
}

/// Played time is 0 at the first point, and follows the attack and release multipliers and the speed.
#[derive(Clone, Debug)]
pub struct Played {
    /// One for each point.
    pub knots: Vec<Knot>,
    pub stick: Option<usize>,
    pub loop_point: Option<usize>,
    pub loop_jumps: bool,
    pub ties: Vec<Tie>,
    rings_out: bool,
    /// The lane's multiplier, which the knots' segments already include.
    pub smoothing: f64,
    first_x: f64,
    stick_x: f64,
    attack: f64,
    release: f64,
}

impl Played {
    pub fn new(envelope: &Envelope, lane: Lane, settings: &Settings) -> Self {
        let (params, speed) = (lane.spec(), settings[Param::Speed]);
        let stick = envelope.stick().and_then(|index| envelope.points().get(index));
        let mut played = Self {
            knots: Vec::with_capacity(envelope.points().len()),
            stick: envelope.stick(),
            loop_point: envelope.loop_point(),
            loop_jumps: envelope.loop_jumps(),
            ties: envelope.ties().to_vec(),
            rings_out: envelope.rings_out(),
            smoothing: settings[params.smoothing],
            first_x: envelope.first().x,
            stick_x: stick.map_or(f64::INFINITY, |point| point.x),
            attack: settings[params.attack] / speed,
            release: settings[params.release] / speed,
        };
        for &Point { x, y, segment } in envelope.points() {
            let segment = match segment {
                Segment::Smoothing(smoothing) => Segment::Smoothing(smoothing * played.smoothing),
                bend => bend,
            };
            let knot = Knot { time: played.time(x), y, arrival: y, segment };
            played.knots.push(played.knots.last().map_or(knot, |previous| knot.after(previous)));
        }
        played
    }

    pub fn time(&self, x: f64) -> f64 {
        (x.min(self.stick_x) - self.first_x) * self.attack
            + (x - self.stick_x).max(0.0) * self.release
    }

    /// The inverse of [`Self::time`].
    pub fn x(&self, time: f64) -> f64 {
        let stick_time = (self.stick_x - self.first_x) * self.attack;
        self.first_x
            + time.min(stick_time) / self.attack
            + (time - stick_time).max(0.0) / self.release
    }

    /// As [`Self::x`], were the stick point to come later than `time`.
    pub fn held_x(&self, time: f64) -> f64 {
        self.first_x + time / self.attack
    }

    /// How far in x the point at `index` must move to be played at `time`.
    pub fn distance(&self, index: usize, time: f64) -> f64 {
        let is_released = self.stick.is_some_and(|stick| index > stick);
        let multiplier = if is_released { self.release } else { self.attack };
        self.knots.get(index).map_or(0.0, |knot| (time - knot.time) / multiplier)
    }

    pub fn duration(&self) -> f64 {
        self.knots.last().map_or(0.0, |knot| knot.time)
    }

    /// The last segment, going on past its point until less than a pixel is left, if it rings out.
    pub fn tail(&self) -> Option<[Knot; 2]> {
        let last = self.knots.len() - 1;
        let (from, to) =
            self.segment(last).filter(|_| self.rings_out && self.stick != Some(last))?;
        let Segment::Smoothing(smoothing) = to.segment else { return None };
        // So many more times the segment's duration. A smoothing of 1 is as good as there.
        let more = Some(smoothing - 1.0).filter(|more| *more > 0.0 && more.is_finite())?;
        let (time, segment) =
            (to.time + (to.time - from.time) * more, Segment::Smoothing(smoothing / more));
        Some([*to, Knot { time, segment, ..*to }.after(to)])
    }

    /// When it has rung out.
    pub fn end(&self) -> f64 {
        self.tail().map_or(self.duration(), |[_, end]| end.time)
    }

    /// The time of the stick point, or else of the last.
    pub fn held(&self) -> f64 {
        self.stick.and_then(|stick| self.knots.get(stick)).map_or(self.duration(), |knot| knot.time)
    }

    /// The time that one pass of the loop takes.
    pub fn pass(&self) -> Option<f64> {
        Some(self.held() - self.knots.get(self.loop_point?)?.time)
    }

    /// The lowest and the highest point.
    pub fn height(&self) -> Span {
        Span::around(self.knots.iter().map(|knot| knot.y))
    }

    /// The two ends of the segment that leads to `index`.
    pub fn segment(&self, index: usize) -> Option<(&Knot, &Knot)> {
        self.knots.get(index.checked_sub(1)?).zip(self.knots.get(index))
    }

    /// The loop's second pass, laid over the first. Unless it jumps, it starts where that ended.
    pub fn repeat(&self) -> Option<Vec<Knot>> {
        let pass = self.knots.get(self.loop_point?..=self.stick?)?;
        let start = if self.loop_jumps { pass.first() } else { pass.last() };
        Some(Knot::replay(pass, start?.arrival))
    }
}

/// The curve through `knots` at `time`. After the last one it is at rest.
pub fn value_at(knots: &[Knot], time: f64) -> f64 {
    let index = knots.partition_point(|knot| knot.time < time);
    match (index.checked_sub(1).and_then(|before| knots.get(before)), knots.get(index)) {
        (Some(from), Some(to)) => to.value(from, (time - from.time) / (to.time - from.time)),
        (Some(last), None) if last.segment == Segment::Smoothing(f64::INFINITY) => last.arrival,
        (Some(last), None) => last.y,
        (None, first) => first.map_or(0.0, |knot| knot.arrival),
    }
}

/// The segment of the same kind as `like` that has covered `progress` at its handle.
pub fn segment_through(like: Segment, progress: f64) -> Segment {
    match like {
        Segment::Smoothing(_) if progress >= 1.0 => Segment::Smoothing(0.0),
        Segment::Smoothing(_) if progress <= 0.0 => Segment::Smoothing(f64::INFINITY),
        Segment::Smoothing(_) => {
            let at_1 = Segment::default().progress(Knot::handle(like));
            Segment::Smoothing((-at_1).ln_1p() / (-progress).ln_1p())
        }
        Segment::Bend(_) => {
            let bend = 2.0 * (progress.clamp(0.0, 1.0).recip() - 1.0).ln();
            Segment::Bend(bend.clamp(-Segment::MAX_BEND, Segment::MAX_BEND))
        }
    }
}

impl Knot {
    /// How far along a segment its handle sits. A smoothing is all but done by its middle.
    pub fn handle(segment: Segment) -> f64 {
        match segment {
            Segment::Smoothing(_) => 0.25,
            Segment::Bend(_) => 0.5,
        }
    }

    /// The segment of the other kind that curves as `segment` does.
    pub fn other_kind(segment: Segment) -> Segment {
        match segment {
            Segment::Smoothing(_) => Segment::Bend(as_bend(segment)),
            Segment::Bend(bend) if bend < -1.0 => {
                Segment::Smoothing(as_bend(Segment::default()) / bend)
            }
            Segment::Bend(_) => Segment::default(),
        }
    }
}

/// The bend with the same time constant.
pub(super) fn as_bend(segment: Segment) -> f64 {
    match segment {
        Segment::Bend(bend) => bend,
        Segment::Smoothing(_) => (-segment.progress(1.0)).ln_1p().max(-Segment::MAX_BEND),
    }
}
