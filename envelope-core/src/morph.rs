//! The envelope between two that are alike.

use crate::{Envelope, EnvelopeError, Macros, Point, Segment};

/// How far back [`Morph::replay_to`] goes. Each segment leaves only a share of the shortfall before.
const SEGMENTS_REPLAYED: usize = 32;

/// The envelope that lies between two others, point by point: `x`, `y`, bend and smoothing linearly.
///
/// Its points are worked out as they are needed, so it costs the same for any number of them.
/// Its switches, such as whether it restarts, are those of the nearer envelope.
///
/// ```
/// use envelope_core::{Envelope, Morph};
///
/// let tight: Envelope = "(0, 0) (1, 1, bend:2)".parse()?;
/// let wide: Envelope = "(0, 0) (3, .5, bend:-2)".parse()?;
/// let halfway = Morph::new(&tight, &wide, 0.5).unwrap().to_envelope()?;
/// assert_eq!(halfway, "(0, 0) (2, .75, bend:0)".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Morph<'a> {
    pub(crate) from: &'a Envelope,
    pub(crate) to: &'a Envelope,
    pub(crate) amount: f64,
    /// What the `x` of each is multiplied by.
    pub(crate) stretches: [f64; 2],
    /// `None` while they move no point of either envelope.
    pub(crate) macros: Option<&'a Macros>,
    /// What they multiply the first tied segment of each by.
    pub(crate) factors: [f64; 2],
}

/// The envelope itself.
impl<'a> From<&'a Envelope> for Morph<'a> {
    #[inline]
    fn from(envelope: &'a Envelope) -> Self {
        Self {
            from: envelope,
            to: envelope,
            amount: 0.0,
            stretches: [1.0; 2],
            macros: None,
            factors: [1.0; 2],
        }
    }
}

impl<'a> Morph<'a> {
    /// `amount` is clamped to 0, which is exactly `from`, to 1, which is exactly `to`.
    ///
    /// Returns `None` unless both have the same number of points, stick point, loop point and kinds of
    /// segment: bend, smoothing or infinite smoothing.
    pub fn new(from: &'a Envelope, to: &'a Envelope, amount: f64) -> Option<Self> {
        Self::stretched(from, to, amount, [1.0; 2])
    }

    /// As [`Self::new`], with the `x` of each envelope first multiplied by its stretch, as for two that
    /// are drawn in different units. A stretch outside 1e-6 to 1e6 counts as 1.
    #[inline]
    pub fn stretched(
        from: &'a Envelope,
        to: &'a Envelope,
        amount: f64,
        stretches: [f64; 2],
    ) -> Option<Self> {
        let [first, second] = stretches.map(|it| if (1e-6..=1e6).contains(&it) { it } else { 1.0 });
        from.is_like(to).then(|| match amount {
            1.0.. => Self { stretches: [second; 2], ..to.into() },
            _ if amount > 0.0 && !(first == second && from.is_clone_of(to)) => {
                Self { to, amount, stretches: [first, second], ..from.into() }
            }
            _ => Self { stretches: [first; 2], ..from.into() },
        })
    }

    /// With the points of each envelope first moved as its [ties](crate::Tie) say. Unless all `macros`
    /// are from -1 to 1, they move nothing.
    #[inline(always)]
    #[must_use]
    pub fn with_macros(self, macros: &'a Macros) -> Self {
        if *macros == Macros::default() {
            return Self { macros: None, ..self };
        }
        let [from, to] = [self.from, self.to].map(Envelope::summed_ties);
        let is_moved = from.follow(macros) || (self.amount > 0.0 && to.follow(macros));
        if !(is_moved && macros.iter().all(|value| value.abs() <= 1.0)) {
            return Self { macros: None, ..self };
        }
        let second = if self.amount > 0.0 { to.first_factor(macros) } else { 1.0 };
        Self { macros: Some(macros), factors: [from.first_factor(macros), second], ..self }
    }

    /// All its points at once, without ties. Unlike the rest, this allocates.
    ///
    /// # Errors
    ///
    /// If two points lie so close that rounding makes them meet.
    pub fn to_envelope(self) -> Result<Envelope, EnvelopeError> {
        Envelope::new((0..=self.last_index()).map(|index| self.point(index)))?
            .with_switches_of(self.nearer())
            .with_stick(self.stick())?
            .with_loop(self.loop_point())
    }

    /// As [`Envelope::restarts`].
    #[inline]
    pub fn restarts(self) -> bool {
        self.nearer().restarts()
    }

    /// As [`Envelope::is_steady`].
    #[inline]
    pub fn is_steady(self) -> bool {
        self.nearer().is_steady()
    }

    /// As [`Envelope::attack_duration`].
    pub fn attack_duration(self) -> f64 {
        self.x(self.stick().unwrap_or(self.last_index())) - self.x(0)
    }

    /// As [`Envelope::loop_duration`].
    pub fn loop_duration(self) -> Option<f64> {
        Some(self.x(self.stick()?) - self.x(self.loop_point()?))
    }

    /// `x` moved by whole passes into the loop, if there is one and `x` lies past it.
    pub(crate) fn wrap(self, x: f64) -> f64 {
        let (Some(first), Some(stick)) = (self.loop_point(), self.stick()) else { return x };
        let (start, end) = (self.x(first), self.x(stick));
        if x >= end && end > start { start + (x - start) % (end - start) } else { x }
    }

    /// As [`Envelope::resting_value`].
    pub fn resting_value(self) -> f64 {
        match self.last() {
            Point { segment: Segment::Smoothing(f64::INFINITY), .. } => {
                self.replay_to(self.last_index(), 1.0)
            }
            last => last.y,
        }
    }

    pub(crate) fn loop_jumps(self) -> bool {
        self.nearer().loop_jumps()
    }

    /// Whether it has that switch, and a last segment that approaches its point.
    pub(crate) fn rings_out(self) -> bool {
        let approaches = |smoothing: f64| smoothing > 0.0 && smoothing.is_finite();
        self.nearer().rings_out()
            && self.last_index() > 0
            && matches!(self.last().segment, Segment::Smoothing(smoothing) if approaches(smoothing))
    }

    /// How many times the last segment `x` lies after its start.
    pub(crate) fn last_fraction(self, x: f64) -> f64 {
        let (start, end) = (self.x(self.last_index() - 1), self.x(self.last_index()));
        (x - start) / (end - start)
    }

    pub(crate) fn stick(self) -> Option<usize> {
        self.from.stick()
    }

    pub(crate) fn loop_point(self) -> Option<usize> {
        self.from.loop_point()
    }

    pub(crate) fn last_index(self) -> usize {
        self.from.points().len() - 1
    }

    pub(crate) fn last(self) -> Point {
        self.point(self.last_index())
    }

    #[inline(always)]
    pub(crate) fn x(self, index: usize) -> f64 {
        let from = self.from.x(index, self.macros, self.factors[0]) * self.stretches[0];
        self.blended(from, || self.to.x(index, self.macros, self.factors[1]) * self.stretches[1])
    }

    #[inline(always)]
    pub(crate) fn y(self, index: usize) -> f64 {
        self.blended(self.from.y(index, self.macros), || self.to.y(index, self.macros))
    }

    /// The segment to point `index`.
    #[inline(always)]
    pub(crate) fn segment(self, index: usize) -> Segment {
        let from = self.from.points()[index].segment;
        if self.amount == 0.0 {
            return from;
        }
        let between = |from: f64, to: f64| blend(from, to, self.amount);
        match (from, self.to.points()[index].segment) {
            (from, to) if from == to => from,
            (Segment::Bend(from), Segment::Bend(to)) => Segment::Bend(between(from, to)),
            (Segment::Smoothing(from), Segment::Smoothing(to)) if (from + to).is_finite() => {
                Segment::Smoothing(between(from, to))
            }
            (from, _) => from,
        }
    }

    #[inline]
    pub(crate) fn point(self, index: usize) -> Point {
        Point { x: self.x(index), y: self.y(index), segment: self.segment(index) }
    }

    /// The value really reached at point `index`; only nearly, where unlike smoothings are blended.
    #[inline]
    pub(crate) fn arrival(self, index: usize) -> f64 {
        self.blended(self.from.arrival(index, self.macros), || self.to.arrival(index, self.macros))
    }

    /// The value really reached at point `index`, with every smoothing multiplied by `smoothing`.
    pub(crate) fn replay_to(self, index: usize, smoothing: f64) -> f64 {
        if self.amount == 0.0 && smoothing == 1.0 {
            return self.arrival(index);
        }
        let falls_short =
            |&index: &usize| matches!(self.from.points()[index].segment, Segment::Smoothing(_));
        let start =
            index - (1..=index).rev().take(SEGMENTS_REPLAYED).take_while(falls_short).count();
        (start + 1..=index).map(|index| self.point(index)).fold(
            self.arrival(start),
            |value, point| {
                blend(value, point.y, point.segment.smoothed_by(smoothing).progress(1.0))
            },
        )
    }

    /// As [`Envelope::lookup_asymptotic`]. See [`Self::count_before`] for `near`.
    pub(crate) fn lookup(self, x: f64, near: usize) -> f64 {
        match self.locate(x, near) {
            (0, _) => self.y(0),
            (index, Some(fraction)) => blend(
                self.arrival(index - 1),
                self.y(index),
                self.segment(index).progress(fraction),
            ),
            (_, None) if self.rings_out() => {
                let progress = self.last().segment.progress(self.last_fraction(x));
                blend(self.arrival(self.last_index() - 1), self.last().y, progress)
            }
            (_, None) => self.resting_value(),
        }
    }

    /// The first point at or after `x` and, if `x` is in a segment, how far along it.
    #[inline]
    pub(crate) fn locate(self, x: f64, near: usize) -> (usize, Option<f64>) {
        let index = self.count_before(near, |point_x| point_x < x);
        let fraction = (1..=self.last_index()).contains(&index).then(|| {
            let start = self.x(index - 1);
            (x - start) / (self.x(index) - start)
        });
        (index, fraction)
    }

    /// How many points have an `x` that `is_before`. It is quickest if that is `near`, or one off.
    #[inline]
    pub(crate) fn count_before(self, near: usize, is_before: impl Fn(f64) -> bool) -> usize {
        let (mut low, mut high) = (0, self.last_index() + 1);
        let mut probe = near.min(self.last_index());
        while low < high {
            let next;
            (low, high, next) = match is_before(self.x(probe)) {
                true => (probe + 1, high, probe + 1),
                false => (low, probe, probe.wrapping_sub(1)),
            };
            probe = if next.abs_diff(near) <= 2 { next } else { low.midpoint(high) };
        }
        low
    }

    /// Whether it is the very same, which takes no comparing of points.
    #[inline(always)]
    pub(crate) fn is_clone_of(self, other: Morph) -> bool {
        (self.amount, self.stretches, self.macros) == (other.amount, other.stretches, other.macros)
            && self.from.is_clone_of(other.from)
            && self.to.is_clone_of(other.to)
    }

    /// Most notes do not morph, and need not look at `to`.
    #[inline(always)]
    fn blended(self, from: f64, to: impl FnOnce() -> f64) -> f64 {
        if self.amount == 0.0 { from } else { blend(from, to(), self.amount) }
    }

    #[inline]
    fn nearer(self) -> &'a Envelope {
        if self.amount < 0.5 { self.from } else { self.to }
    }
}

/// Exact at both ends, and wherever `from` equals `to`.
#[inline]
pub(crate) fn blend(from: f64, to: f64, share: f64) -> f64 {
    if share >= 1.0 { to } else { from + (to - from) * share }
}

#[test]
fn a_search_finds_the_same_from_any_guess() {
    let envelope = Envelope::new((0..12).map(|x| Point::new(f64::from(x), 0.0))).unwrap();
    for count in 0..=12 {
        for near in 0..16 {
            assert_eq!(Morph::from(&envelope).count_before(near, |x| x < count as f64), count);
        }
    }
}
