//! The shape that a generator plays.

use std::hash::{DefaultHasher, Hasher};
use std::sync::Arc;

use crate::morph::blend;
use crate::tie::Ties;
use crate::{EnvelopeError, Macros, Morph, Point, PointStatus, Segment, Tie};

/// Breakpoints in order of time, with an optional stick point and loop point.
///
/// An `Envelope` that exists is valid and never changes. Clones share their points, so a clone
/// neither allocates nor copies, and only dropping the last one frees memory.
#[derive(Clone, Debug)]
pub struct Envelope {
    shared: Arc<Shared>,
    stick: Option<usize>,
    loop_point: Option<usize>,
    switches: Switches,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Switches {
    restarts: bool,
    loop_jumps: bool,
    rings_out: bool,
    is_steady: bool,
}

/// The points, and what is worked out from them once so that playing need not walk through them.
#[derive(Debug)]
struct Shared {
    points: Box<[Point]>,
    /// The value really reached at each point.
    arrivals: Box<[f64]>,
    /// A hash of the segments' kinds.
    kinds: u64,
    ties: Ties,
}

impl Envelope {
    /// An envelope through `points`, with no stick point.
    ///
    /// # Errors
    ///
    /// If there is no point, `x` does not strictly increase, or a number is out of range.
    pub fn new(points: impl IntoIterator<Item = Point>) -> Result<Self, EnvelopeError> {
        let points: Box<[Point]> = points.into_iter().collect();
        let mut value = points.first().ok_or(EnvelopeError::Empty)?.y;
        check(&points)?;
        let arrivals = points.iter().map(|point| {
            value = blend(value, point.y, point.segment.progress(1.0));
            value
        });
        let (arrivals, kinds) = (arrivals.collect(), kinds(&points));
        let shared = Arc::new(Shared { points, arrivals, kinds, ties: Ties::default() });
        Ok(Self { shared, stick: None, loop_point: None, switches: Switches::default() })
    }

    /// An envelope through `values`, one every `period` from 0, all with the same `smoothing`.
    ///
    /// # Errors
    ///
    /// As [`Envelope::new`].
    pub fn sampled(values: &[f64], period: f64, smoothing: f64) -> Result<Self, EnvelopeError> {
        let point =
            |(index, &y): (usize, &f64)| Point::smoothed(index as f64 * period, y, smoothing);
        Self::new(values.iter().enumerate().map(point))
    }

    /// Sets the point at which the envelope waits for the note's end. `None` also clears the loop.
    ///
    /// # Errors
    ///
    /// If there is no such point, or it does not lie after the loop point.
    pub fn with_stick(self, stick: Option<usize>) -> Result<Self, EnvelopeError> {
        let count = self.points().len();
        if let Some(index) = stick.filter(|&index| index >= count) {
            return Err(EnvelopeError::Stick { index, count });
        }
        let loop_point = stick.and(self.loop_point);
        Self { stick, ..self }.with_loop(loop_point)
    }

    /// Sets the point from which the envelope repeats, in place of waiting at the stick point.
    ///
    /// # Errors
    ///
    /// If it does not lie before a stick point.
    pub fn with_loop(self, loop_point: Option<usize>) -> Result<Self, EnvelopeError> {
        match loop_point {
            Some(index) if self.stick.is_none_or(|stick| index >= stick) => {
                Err(EnvelopeError::Loop { index })
            }
            _ => Ok(Self { loop_point, ..self }),
        }
    }

    /// Sets the ties through which [macros](Morph::with_macros) move its points.
    ///
    /// # Errors
    ///
    /// If there are too many, or one's macro, points or amount are out of range.
    pub fn with_ties(self, ties: impl IntoIterator<Item = Tie>) -> Result<Self, EnvelopeError> {
        let ties = Ties::new(ties.into_iter().collect(), self.points())?;
        if *ties.list == *self.ties() {
            return Ok(self);
        }
        let (points, arrivals) = (self.shared.points.clone(), self.shared.arrivals.clone());
        let shared = Arc::new(Shared { points, arrivals, kinds: self.shared.kinds, ties });
        Ok(Self { shared, ..self })
    }

    /// Sets whether a retrigger starts from the first `y`, in place of going on from the present value.
    #[must_use]
    pub fn with_restarts(self, restarts: bool) -> Self {
        Self { switches: Switches { restarts, ..self.switches }, ..self }
    }

    /// Sets whether each pass of the loop starts from what [`Self::lookup_asymptotic`] gives at the
    /// loop point, in place of going on from the present value.
    #[must_use]
    pub fn with_loop_jumps(self, loop_jumps: bool) -> Self {
        Self { switches: Switches { loop_jumps, ..self.switches }, ..self }
    }

    /// Sets whether a last segment with smoothing goes on approaching at its own rate after its point,
    /// until it is within -100 dB. Otherwise it settles in the generator's preempt duration.
    #[must_use]
    pub fn with_rings_out(self, rings_out: bool) -> Self {
        Self { switches: Switches { rings_out, ..self.switches }, ..self }
    }

    /// Marks it as one that is to keep out of an accelerando. The mark is stored, written and morphed
    /// like the others; it is for whoever chooses the [`Clock`](crate::Clock) to follow it.
    #[must_use]
    pub fn with_steady(self, is_steady: bool) -> Self {
        Self { switches: Switches { is_steady, ..self.switches }, ..self }
    }

    /// Restarts, jumps, rings out and is steady as `other` does.
    #[must_use]
    pub fn with_switches_of(self, other: &Self) -> Self {
        Self { switches: other.switches, ..self }
    }

    /// See [`Self::with_restarts`]. At first it is false.
    pub fn restarts(&self) -> bool {
        self.switches.restarts
    }

    /// See [`Self::with_loop_jumps`]. At first it is false.
    pub fn loop_jumps(&self) -> bool {
        self.switches.loop_jumps
    }

    /// See [`Self::with_rings_out`]. At first it is false.
    pub fn rings_out(&self) -> bool {
        self.switches.rings_out
    }

    /// See [`Self::with_steady`]. At first it is false.
    pub fn is_steady(&self) -> bool {
        self.switches.is_steady
    }

    /// The points. There is at least one.
    #[inline]
    pub fn points(&self) -> &[Point] {
        &self.shared.points
    }

    /// See [`Self::with_ties`]. At first there are none.
    #[inline]
    pub fn ties(&self) -> &[Tie] {
        &self.shared.ties.list
    }

    /// A point with its role, or `None` past the end.
    pub fn point(&self, index: usize) -> Option<(Point, PointStatus)> {
        let point = *self.points().get(index)?;
        let status = if self.stick == Some(index) {
            PointStatus::Stick
        } else if index + 1 == self.points().len() {
            PointStatus::Last
        } else {
            PointStatus::Ordinary
        };
        Some((point, status))
    }

    /// The first point.
    pub fn first(&self) -> Point {
        self.points()[0]
    }

    /// The last point.
    pub fn last(&self) -> Point {
        self.points()[self.points().len() - 1]
    }

    /// The stick point's index.
    pub fn stick(&self) -> Option<usize> {
        self.stick
    }

    /// The loop point's index.
    pub fn loop_point(&self) -> Option<usize> {
        self.loop_point
    }

    /// The time from the first point to the stick point, or to the last where there is none.
    pub fn attack_duration(&self) -> f64 {
        self.attack_end() - self.first().x
    }

    /// The time from the stick point to the last point, or 0 where there is none.
    pub fn release_duration(&self) -> f64 {
        self.last().x - self.attack_end()
    }

    /// The time from the loop point to the stick point: one pass of the loop.
    pub fn loop_duration(&self) -> Option<f64> {
        Some(self.attack_end() - self.points()[self.loop_point?].x)
    }

    /// The value that a generator holds in the end: the last `y`, unless infinite smoothing keeps
    /// it from going there.
    pub fn resting_value(&self) -> f64 {
        Morph::from(self).resting_value()
    }

    /// The value at `x` on straight lines between the points, or the first or last `y` outside them.
    pub fn lookup_linear(&self, x: f64) -> f64 {
        match Morph::from(self).locate(x, 0) {
            (0, _) => self.first().y,
            (index, Some(fraction)) => {
                blend(self.points()[index - 1].y, self.points()[index].y, fraction)
            }
            (_, None) => self.last().y,
        }
    }

    /// The value that a generator plays at `x` if it is finished just as it reaches the stick point.
    ///
    /// Shortfalls carry from segment to segment. Outside the points this is the first `y` or the
    /// [resting value](Self::resting_value), unless it [rings out](Self::with_rings_out).
    pub fn lookup_asymptotic(&self, x: f64) -> f64 {
        Morph::from(self).lookup(x, 0)
    }

    #[inline(always)]
    pub(crate) fn summed_ties(&self) -> &Ties {
        &self.shared.ties
    }

    /// `first_factor` is that of [`Ties::first_factor`].
    #[inline(always)]
    pub(crate) fn x(&self, index: usize, macros: Option<&Macros>, first_factor: f64) -> f64 {
        match macros {
            Some(macros) => self.shared.ties.x(self.points(), index, macros, first_factor),
            None => self.points()[index].x,
        }
    }

    #[inline(always)]
    pub(crate) fn y(&self, index: usize, macros: Option<&Macros>) -> f64 {
        let y = self.points()[index].y;
        macros.map_or(y, |macros| y + self.shared.ties.y_rise(index, macros))
    }

    /// The value really reached at point `index`.
    #[inline(always)]
    pub(crate) fn arrival(&self, index: usize, macros: Option<&Macros>) -> f64 {
        let arrival = self.shared.arrivals[index];
        macros.map_or(arrival, |macros| arrival + self.shared.ties.arrival_rise(index, macros))
    }

    /// Unlike `==`, this takes the same time for any number of points.
    #[inline]
    pub(crate) fn is_clone_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared) && self.marks() == other.marks()
    }

    /// Whether each point has its like in `other`.
    #[inline]
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let build = |of: &Self| (of.points().len(), of.shared.kinds, of.stick, of.loop_point);
        build(self) == build(other)
    }

    fn marks(&self) -> (Option<usize>, Option<usize>, Switches) {
        (self.stick, self.loop_point, self.switches)
    }

    fn attack_end(&self) -> f64 {
        self.stick.map_or(self.last().x, |stick| self.points()[stick].x)
    }
}

impl PartialEq for Envelope {
    fn eq(&self, other: &Self) -> bool {
        self.is_clone_of(other)
            || (self.marks(), self.ties(), self.points())
                == (other.marks(), other.ties(), other.points())
    }
}

fn kinds(points: &[Point]) -> u64 {
    let mut hasher = DefaultHasher::new();
    // The first point's segment is never played.
    for point in &points[1..] {
        hasher.write_u8(match point.segment {
            Segment::Smoothing(f64::INFINITY) => 0,
            Segment::Smoothing(_) => 1,
            Segment::Bend(_) => 2,
        });
    }
    hasher.finish()
}

fn check(points: &[Point]) -> Result<(), EnvelopeError> {
    let mut previous = f64::NEG_INFINITY;
    for (index, &Point { x, y, segment }) in points.iter().enumerate() {
        if !(x.abs() <= Point::MAX_COORDINATE && y.abs() <= Point::MAX_COORDINATE) {
            return Err(EnvelopeError::Coordinate { index });
        }
        if x <= previous {
            return Err(EnvelopeError::Order { index, x, previous });
        }
        match segment {
            Segment::Smoothing(smoothing) if smoothing.is_nan() || smoothing < 0.0 => {
                return Err(EnvelopeError::Smoothing { index, smoothing });
            }
            Segment::Bend(bend) if bend.is_nan() || bend.abs() > Segment::MAX_BEND => {
                return Err(EnvelopeError::Bend { index, bend });
            }
            _ => previous = x,
        }
    }
    Ok(())
}
