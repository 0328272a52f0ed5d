//! Ties, through which macros move an envelope's points while it plays.

use crate::morph::blend;
use crate::{EnvelopeError, Point};

/// The value of each macro, from -1 to 1.
pub type Macros = [f64; Tie::MACROS];

/// What a [`Tie`] moves, with its macro at `m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moves {
    /// The segments that end at its points last `2^(amount m)` times as long. Later points move along.
    Time,
    /// The `y` of its points rises by `amount m`.
    Level,
}

impl Moves {
    /// Both.
    pub const ALL: [Self; 2] = [Self::Time, Self::Level];

    /// Its word in the [text form](crate::text).
    pub const fn id(self) -> &'static str {
        match self {
            Self::Time => "time",
            Self::Level => "level",
        }
    }

    /// The largest amount, either way. It keeps every product in the generator finite.
    pub const fn max_amount(self) -> f64 {
        match self {
            Self::Time => 16.0,
            Self::Level => Point::MAX_COORDINATE,
        }
    }
}

/// Lets a macro move the points from `first` to `last`. Ties add up.
///
/// ```
/// use envelope_core::{Envelope, Morph, Moves, Tie};
///
/// let drawn: Envelope = "(0, 0) (1, 1) (3, .5) | (5, 0)".parse()?;
/// let decay = Tie { macro_index: 0, moves: Moves::Time, first: 2, last: 2, amount: 2.0 };
/// let tied = drawn.with_ties([decay])?;
/// let played = Morph::from(&tied).with_macros(&[0.5, 0.0, 0.0, 0.0]).to_envelope()?;
/// assert_eq!(played, "(0, 0) (1, 1) (5, .5) | (7, 0)".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tie {
    /// Which macro, from 0.
    pub macro_index: usize,
    /// Times or levels.
    pub moves: Moves,
    /// The index of its first point.
    pub first: usize,
    /// The index of its last point.
    pub last: usize,
    /// How far they move with the macro at 1: in octaves of time, or in `y`.
    pub amount: f64,
}

impl Tie {
    /// How many macros there are.
    pub const MACROS: usize = 4;

    /// The most that one envelope has.
    pub const MAX_COUNT: usize = 8;

    /// `index` is its place among the ties of an envelope with `count` points.
    fn check(self, index: usize, count: usize) -> Result<(), EnvelopeError> {
        let Self { macro_index, moves, first, last, amount } = self;
        match () {
            _ if index >= Self::MAX_COUNT => Err(EnvelopeError::TieCount),
            _ if macro_index >= Self::MACROS => Err(EnvelopeError::TieMacro { index }),
            _ if first > last || last >= count => {
                Err(EnvelopeError::TiePoints { index, first, last, count })
            }
            _ if amount.abs() <= moves.max_amount() => Ok(()),
            _ => Err(EnvelopeError::TieAmount { index, amount, most: moves.max_amount() }),
        }
    }
}

/// An envelope's ties, summed up once, so that a moved point takes the same work for any number of
/// points.
#[derive(Debug, Default)]
pub(crate) struct Ties {
    pub list: Box<[Tie]>,
    /// The tied segments, in order.
    runs: Box<[Run]>,
    /// One for each point. Empty where no level is tied.
    rises: Box<[Rise]>,
}

/// Segments that stretch alike, from one point to another.
#[derive(Debug)]
struct Run {
    from: usize,
    to: usize,
    /// For each macro.
    octaves: Macros,
}

impl Run {
    fn factor(&self, macros: &Macros) -> f64 {
        dot(&self.octaves, macros).exp2()
    }
}

/// How far each macro lifts a point, and the value that is really reached there.
#[derive(Debug)]
struct Rise {
    y: Macros,
    arrival: Macros,
}

impl Ties {
    pub fn new(list: Box<[Tie]>, points: &[Point]) -> Result<Self, EnvelopeError> {
        list.iter().enumerate().try_for_each(|(index, tie)| tie.check(index, points.len()))?;
        let of = |moves: Moves| list.iter().filter(move |tie| tie.moves == moves);
        let amounts = |moves: Moves, point: usize| {
            let mut sums = Macros::default();
            for tie in of(moves).filter(|tie| (tie.first..=tie.last).contains(&point)) {
                sums[tie.macro_index] += tie.amount;
            }
            sums
        };
        let edges = |tie: &Tie| [tie.first.saturating_sub(1), tie.last];
        let mut ends: Vec<usize> = of(Moves::Time).flat_map(edges).collect();
        ends.sort_unstable();
        ends.dedup();
        let run = |&[from, to]: &[usize; 2]| Run { from, to, octaves: amounts(Moves::Time, to) };
        let runs = ends.array_windows().map(run).filter(|run| run.octaves != Macros::default());
        let runs = runs.collect();

        let mut arrival = amounts(Moves::Level, 0);
        let rise = |(index, point): (usize, &Point)| {
            let (y, progress) = (amounts(Moves::Level, index), point.segment.progress(1.0));
            arrival = std::array::from_fn(|it| blend(arrival[it], y[it], progress));
            Rise { y, arrival }
        };
        let lifted = if of(Moves::Level).next().is_some() { points } else { &[] };
        Ok(Self { runs, rises: lifted.iter().enumerate().map(rise).collect(), list })
    }

    /// Whether `macros` move any point.
    #[inline]
    pub fn follow(&self, macros: &Macros) -> bool {
        self.list.iter().any(|tie| macros[tie.macro_index] != 0.0)
    }

    /// By how much `macros` stretch the first tied segment. Most lanes need no other power.
    #[inline]
    pub fn first_factor(&self, macros: &Macros) -> f64 {
        self.runs.first().map_or(1.0, |run| run.factor(macros))
    }

    /// Where `macros` put point `index`.
    #[inline(always)]
    pub fn x(&self, points: &[Point], index: usize, macros: &Macros, first_factor: f64) -> f64 {
        let x = points[index].x;
        match &*self.runs {
            [first, ..] if index <= first.from => x,
            [first, ..] if index <= first.to => {
                let start = points[first.from].x;
                start + (x - start) * first_factor
            }
            [] => x,
            _ => self.later_x(points, index, macros, first_factor),
        }
    }

    #[inline(never)]
    fn later_x(&self, points: &[Point], index: usize, macros: &Macros, first_factor: f64) -> f64 {
        // Summed from the start, so that rounding cannot bring the points out of order.
        let (mut x, mut at) = (points[self.runs[0].from].x, self.runs[0].from);
        for (count, run) in self.runs.iter().take_while(|run| run.from < index).enumerate() {
            let factor = if count == 0 { first_factor } else { run.factor(macros) };
            let to = index.min(run.to);
            x += points[run.from].x - points[at].x;
            (x, at) = (x + (points[to].x - points[run.from].x) * factor, to);
        }
        x + (points[index].x - points[at].x)
    }

    /// How far `macros` lift point `index`.
    #[inline]
    pub fn y_rise(&self, index: usize, macros: &Macros) -> f64 {
        self.rises.get(index).map_or(0.0, |rise| dot(&rise.y, macros))
    }

    /// The same for the value that is really reached there.
    #[inline]
    pub fn arrival_rise(&self, index: usize, macros: &Macros) -> f64 {
        self.rises.get(index).map_or(0.0, |rise| dot(&rise.arrival, macros))
    }
}

#[inline(always)]
fn dot([a, b, c, d]: &Macros, macros: &Macros) -> f64 {
    (a * macros[0] + c * macros[2]) + (b * macros[1] + d * macros[3])
}
