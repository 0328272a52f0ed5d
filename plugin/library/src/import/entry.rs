//! One envelope of a file, with what the file tells about it.

use std::collections::HashMap;

use envelope_core::{Envelope, EnvelopeError, Point, Segment};
use stickpoint_sound::{Document, Label, Lane, OwnValues, Param, SlotId, TimeUnit};

use super::scale::LOWEST_TONE;

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub name: String,
    /// The envelope in the file's own units, or why this one could not be read.
    pub envelope: Result<Envelope, String>,
    pub origin: Origin,
    /// The unit of `y`.
    pub unit: ValueUnit,
    /// The unit of `x`, if the file tells it.
    pub time_unit: Option<TimeUnit>,
    /// The lane that its name, its unit or its use suggests.
    pub lane: Option<Lane>,
    /// The slot from which it was exported, unless that was the first.
    pub slot: Option<SlotId>,
    /// The own values and the label of that slot, which its first lane carries.
    pub own: OwnValues,
    pub label: Label,
    /// The parameters with which the instrument plays it as the file means.
    pub values: Vec<(Param, f64)>,
    /// What was left out or guessed, for the user to read.
    pub notes: Vec<String>,
    /// With the rows that were left out of a pitch, which count if it is taken as levels.
    pub as_written: Option<Box<Entry>>,
}

/// How much the file says about the envelope's shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Our JSON or the text form, which say everything.
    Own,
    /// A table or a list of only `x` and `y`.
    PlainTable,
    /// One pass, from `x` = 0 to 1, of something that repeats.
    Cycle,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueUnit {
    Plain,
    /// A factor that the file gave in decibels.
    Gain,
    Hertz,
    Semitones,
    Cents,
    /// MIDI's, where 60 is C4.
    Keys,
    /// A multiple of the note's frequency.
    Ratio,
    /// Of frequency modulation.
    Index,
    /// From -1, which is left, to 1.
    Pan,
}

impl Entry {
    /// An envelope of our own. A name from [`named_lanes`] gives its lane and slot.
    pub fn new(name: &str, envelope: Result<Envelope, String>) -> Self {
        let in_slot = name.strip_prefix("slot").and_then(|rest| rest.split_once('_'));
        let slot = in_slot.and_then(|(number, _)| SlotId::new(number.parse().ok()?));
        let lane_id = slot.and(in_slot).map_or(name, |(_, lane_id)| lane_id);
        let lane = Lane::from_id(lane_id);
        Self {
            name: name.to_owned(),
            envelope,
            origin: Origin::Own,
            unit: ValueUnit::Plain,
            time_unit: None,
            lane,
            slot: lane.and(slot),
            own: OwnValues::default(),
            label: Label::default(),
            values: Vec::new(),
            notes: Vec::new(),
            as_written: None,
        }
    }

    pub(super) fn foreign(
        name: &str,
        envelope: Result<Envelope, String>,
        time_unit: Option<TimeUnit>,
    ) -> Self {
        Self { origin: Origin::Other, time_unit, ..Self::new(name, envelope.map(tidied)) }
    }

    /// Whether it brings own values or a label for its slot.
    pub fn describes_slot(&self) -> bool {
        !(self.own.is_empty() && self.label.is_empty())
    }

    /// As it is read for `lane`.
    pub fn for_lane(&self, lane: Lane) -> &Self {
        let as_written = self.as_written.as_deref();
        as_written.filter(|_| !matches!(lane, Lane::Freq | Lane::Filter)).unwrap_or(self)
    }

    /// Makes the `change` to [`as_written`](Self::as_written) that the caller makes to the entry.
    pub(super) fn with_both(mut self, change: fn(Self) -> Self) -> Self {
        self.as_written = self.as_written.map(|entry| Box::new(change(*entry)));
        self
    }

    /// Joins the points of a plain table with straight lines. Anything else stays as it is.
    pub fn with_lines(self) -> Self {
        let straighten = |point: &Point| match point.segment == Segment::default() {
            true => Point::bent(point.x, point.y, 0.0),
            false => *point,
        };
        match self.origin {
            Origin::PlainTable => (self.with_both(Self::with_lines))
                .changed(|old| redrawn(&old, old.points().iter().map(straighten))),
            _ => self,
        }
    }

    /// Makes a shape from elsewhere behave like a new drawing: each trigger plays it from its
    /// start, and a cycle is looped.
    pub fn as_drawn(self) -> Self {
        let origin = self.origin;
        self.with_both(Self::as_drawn).changed(|envelope| {
            match (origin, envelope.points().len() - 1) {
                (Origin::Own, _) => Ok(envelope),
                (Origin::Cycle, last @ 1..) => {
                    let looped = envelope.with_stick(Some(last))?.with_loop(Some(0))?;
                    Ok(looped.with_restarts(true).with_loop_jumps(true))
                }
                // A loop of its own goes on as it does in the tool that it is from.
                _ if envelope.loop_point().is_some() => Ok(envelope.with_restarts(true)),
                _ => Ok(envelope.with_restarts(true).with_loop_jumps(true)),
            }
        })
    }

    /// Notes it if the file says what the envelope is for, and that is no lane's.
    pub(super) fn with_lane_told(mut self) -> Self {
        if self.lane.is_none() {
            self.notes
                .push("no lane is of its kind, so it is the amp lane's by default".to_owned());
        }
        self
    }

    /// The lowest and the highest `y`, or zeros if it could not be read.
    pub(super) fn span(&self) -> [f64; 2] {
        [f64::min, f64::max].map(|pick| self.ys().reduce(pick).unwrap_or(0.0))
    }

    pub(super) fn ys(&self) -> impl Iterator<Item = f64> + Clone {
        self.envelope.iter().flat_map(Envelope::points).map(|point| point.y)
    }

    /// Whether its values can be frequencies. Pitch trackers write 0 or -1 where they find none.
    pub(super) fn is_audible(&self) -> bool {
        self.span()[1] >= LOWEST_TONE
            && self.ys().all(|y| y >= LOWEST_TONE || y == 0.0 || y == -1.0)
    }

    pub(super) fn with_values(self, value: impl Fn(f64) -> f64) -> Self {
        let map = |point: &Point| Point { y: value(point.y), ..*point };
        self.changed(|old| redrawn(&old, old.points().iter().map(map)))
    }

    pub(super) fn changed(
        self,
        change: impl FnOnce(Envelope) -> Result<Envelope, EnvelopeError>,
    ) -> Self {
        let envelope = self.envelope.and_then(|old| change(old).map_err(|error| error.to_string()));
        Self { envelope, ..self }
    }
}

/// The lanes that are on, named `amp`, `freq` and so on, and from slot 2 on `slot2_amp`.
pub fn named_lanes(document: &Document) -> Vec<(String, &Envelope)> {
    let places = SlotId::ALL.into_iter().flat_map(|slot| Lane::ALL.map(|lane| (slot, lane)));
    let named = places.filter_map(|(slot, lane)| {
        let envelope = document[slot][lane].as_ref()?;
        Some(match slot {
            SlotId::FIRST => (lane.id().to_owned(), envelope),
            _ => (format!("slot{}_{}", slot.number(), lane.id()), envelope),
        })
    });
    named.collect()
}

/// An entry for each of the [`named_lanes`].
pub fn entries_of(document: &Document) -> Vec<Entry> {
    let mut last_slot = None;
    let entry = |(name, envelope): (String, &Envelope)| {
        let entry = Entry::new(&name, Ok(envelope.clone()));
        let id = entry.slot.unwrap_or(SlotId::FIRST);
        if last_slot.replace(id) == Some(id) {
            return entry;
        }
        Entry { own: document[id].own.clone(), label: document[id].label.clone(), ..entry }
    };
    named_lanes(document).into_iter().map(entry).collect()
}

/// Where a flat envelope would be heard or shown first, the first that moves goes before it. Our
/// own formats have the order that their author wants.
pub(super) fn moving_first(mut entries: Vec<Entry>) -> Vec<Entry> {
    for lane in Lane::ALL.map(Some).into_iter().chain([None]) {
        let is_rival = |entry: &Entry| {
            entry.envelope.is_ok()
                && entry.origin != Origin::Own
                && lane.is_none_or(|lane| lane == entry.lane.unwrap_or(Lane::Amp))
        };
        let moves = |entry: &Entry| is_rival(entry) && entry.span()[0] < entry.span()[1];
        if let (Some(first), Some(moving)) =
            (entries.iter().position(is_rival), entries.iter().position(moves))
        {
            entries[first..=moving].rotate_right(1);
        }
    }
    entries
}

/// Numbers the names that repeat, so that each envelope can be chosen by its name.
pub(super) fn distinct(mut entries: Vec<Entry>) -> Vec<Entry> {
    let mut counts = HashMap::new();
    for entry in &mut entries {
        let count = counts.entry(entry.name.clone()).or_insert(0);
        *count += 1;
        if *count > 1 {
            entry.name += &format!(" ({count})");
        }
    }
    entries
}

/// Without what sums leave in the last digits of `x`, so that 0.1 + 0.2 is shown as 0.3.
pub(super) fn tidied(envelope: Envelope) -> Envelope {
    let round = |point: &Point| Point {
        x: format!("{:.14e}", point.x).parse().unwrap_or(point.x),
        ..*point
    };
    redrawn(&envelope, envelope.points().iter().map(round)).unwrap_or(envelope)
}

/// As many other points, with the same marks, switches and ties.
pub(super) fn redrawn(
    old: &Envelope,
    points: impl IntoIterator<Item = Point>,
) -> Result<Envelope, EnvelopeError> {
    let new = Envelope::new(points)?.with_stick(old.stick())?.with_loop(old.loop_point())?;
    new.with_switches_of(old).with_ties(old.ties().iter().copied())
}
