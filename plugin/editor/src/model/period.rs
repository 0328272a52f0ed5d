//! The time between the transport's triggers, and what it cuts off a lane.

use stickpoint_sound::{Choice, Feel, NoteValue, Param, Settings, TriggerGrid};

use super::time::whole;

/// A lane that takes this much of the period was made to fill it.
const FILLED: f64 = 0.85;
const SLACK: f64 = 1.0 + 1e-5;

/// What a held note plays of a lane, in beats.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LaneLength {
    /// Until the stick point, or the last.
    pub held: f64,
    /// One pass of the loop.
    pub pass: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Period {
    value: NoteValue,
    feel: Feel,
    grid: TriggerGrid,
    beats_per_bar: f64,
}

impl Period {
    pub fn new(settings: &Settings, beats_per_bar: f64) -> Self {
        Self {
            value: settings.choice(Param::TriggerRate),
            feel: settings.choice(Param::TriggerFeel),
            grid: settings.choice(Param::TriggerGrid),
            beats_per_bar,
        }
    }

    pub fn store(self, settings: &mut Settings) {
        settings.set(Param::TriggerRate, self.value.index() as f64);
        settings.set(Param::TriggerFeel, self.feel.index() as f64);
        settings.set(Param::TriggerGrid, self.grid.index() as f64);
    }

    pub fn beats(self) -> f64 {
        let counts_bars = self.grid == TriggerGrid::Bar && self.value.beats(Feel::Straight) >= 4.0;
        self.value.beats(self.feel) * if counts_bars { self.beats_per_bar / 4.0 } else { 1.0 }
    }

    /// Where on the lane the next trigger falls, if it breaks something off. A loop that no period
    /// suits runs free, and is not counted as cut.
    pub fn cut(self, length: LaneLength) -> Option<f64> {
        let over = self.beats() - length.held;
        if length.held > self.beats() * SLACK {
            return Some(self.beats());
        }
        let pass = length.pass.filter(|pass| whole(1.0 + over / pass).is_none())?;
        self.exactly(length.held).map(|_| length.held - pass + over % pass)
    }

    /// The period that ends with the lane, or else the shortest plain one that leaves it whole.
    pub fn fitted(self, length: LaneLength) -> Option<Self> {
        let plain =
            self.all().filter(|other| other.feel == Feel::Straight && other.grid == self.grid);
        let long_enough = plain.filter(|other| other.beats() * SLACK >= length.held);
        self.exactly(length.held).or(long_enough.min_by(|a, b| a.beats().total_cmp(&b.beats())))
    }

    /// The period that keeps up with a lane whose length was changed on purpose, if another is
    /// called for. `others` are the lanes that share the trigger.
    pub fn following(
        self,
        before: Option<LaneLength>,
        after: LaneLength,
        others: &[LaneLength],
    ) -> Option<Self> {
        let filled =
            before.filter(|before| (FILLED..SLACK).contains(&(before.held / self.beats())));
        let next = match after.pass {
            Some(_) if filled.is_none() && !others.is_empty() => None,
            Some(_) => self.cut(after).and_then(|_| self.fitted(after)),
            None => {
                let scaled = self.beats() * after.held / filled?.held;
                self.exactly(after.held).or(self.exactly(scaled))
            }
        };
        let harms =
            |next: &Self, other: LaneLength| next.cut(other).is_some() && self.cut(other).is_none();
        next.filter(|next| *next != self && !others.iter().any(|&other| harms(next, other)))
    }

    fn exactly(self, beats: f64) -> Option<Self> {
        self.all().find(|other| whole(beats / other.beats()) == Some(1.0))
    }

    /// The plainest first. Counting bars is the only way to some meters' bars.
    fn all(self) -> impl Iterator<Item = Self> {
        let kinds = Feel::ALL.iter().map(move |&feel| (feel, self.grid));
        kinds.chain([(Feel::Straight, TriggerGrid::Bar)]).flat_map(move |(feel, grid)| {
            NoteValue::ALL.iter().map(move |&value| Self { value, feel, grid, ..self })
        })
    }
}
