//! Puts imported envelopes into lanes and slots.

use envelope_core::{Envelope, Point};
use stickpoint_sound::{Label, Lane, OwnValues, Param, Product, SlotId, TimeUnit};

use super::entry::{Entry, Origin, ValueUnit, redrawn};
use super::scale::{Rescaling, in_terms_of};
use crate::preset::product_id;
use crate::text::listed;

/// Where the envelopes are to go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    pub product: Product,
    /// Several envelopes for one lane fill the slots from this one on.
    pub slot: SlotId,
    /// With `None`, each goes to the lane and slot that it proposes, or else to the amp lane.
    pub lane: Option<Lane>,
    /// The unit that the plugin is to keep. With `None`, it takes the file's.
    pub time_unit: Option<TimeUnit>,
    /// Beats a minute, for an envelope in the other unit.
    pub tempo: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arrangement {
    pub lanes: Vec<(SlotId, Lane, Envelope)>,
    /// The ranges and the time unit with which the lanes play what the file means.
    pub values: Vec<(Param, f64)>,
    /// The own values and labels that come with exported slots, in place of those that are there.
    pub slots: Vec<(SlotId, OwnValues, Label)>,
    pub notes: Vec<String>,
}

/// Places the entries that could be read, with `y` scaled to 0…1.
///
/// The amp lane's top is never set above 1, so that no import passes full level.
pub fn arrange(entries: &[Entry], target: &Target) -> Arrangement {
    arrange_unscaled_if(entries, target, |_, _| false)
}

/// The same, but a lane is not scaled if all of its entries pass `stays_as_written`.
pub fn arrange_unscaled_if(
    entries: &[Entry],
    target: &Target,
    stays_as_written: impl Fn(&Entry, Lane) -> bool,
) -> Arrangement {
    let mut arrangement = Arrangement::default();
    let placed = place(entries, target, &mut arrangement.notes);
    // Whoever names the lane wants only the drawing.
    for Placed { slot, entry, .. } in placed.iter().filter(|_| target.lane.is_none()) {
        if entry.describes_slot() {
            arrangement.slots.push((*slot, entry.own.clone(), entry.label.clone()));
        }
    }
    let told_unit = placed.iter().find_map(|placed| placed.entry.time_unit);
    let time_unit = target.time_unit.or(told_unit);
    if let (None, Some(unit)) = (target.time_unit, told_unit) {
        arrangement.values.push((Param::TimeUnit, f64::from(unit as u8)));
    }
    if target.product == Product::Instrument {
        arrangement.values.extend(placed.iter().flat_map(|placed| &placed.entry.values));
    }
    for lane in Lane::ALL {
        let mut own: Vec<(&Placed, Entry)> = Vec::new();
        for placed in placed.iter().filter(|placed| placed.lane == lane) {
            let (entry, guess) = in_terms_of(lane, placed.entry);
            arrangement.notes.extend(guess);
            own.push((placed, entry));
        }
        // The first unit sets the lane's range.
        let mut has_range = false;
        while let Some(unit) = own.first().map(|(_, entry)| entry.unit) {
            let alike: Vec<_> = own.extract_if(.., |(_, entry)| entry.unit == unit).collect();
            let entries: Vec<&Entry> = alike.iter().map(|(_, entry)| entry).collect();
            let stays = alike.iter().all(|(placed, _)| stays_as_written(placed.entry, lane));
            let scale = match stays && unit == ValueUnit::Plain {
                true => Rescaling::default(),
                false => Rescaling::new(&entries, lane, target.product),
            };
            for (placed, entry) in &alike {
                arrangement.draw(placed, entry, &scale, &Target { time_unit, ..*target });
            }
            if has_range && !scale.values.is_empty() {
                let names = listed(entries.iter().map(|entry| &entry.name));
                arrangement
                    .notes
                    .push(format!("the range of an earlier slot also holds for {names}"));
            } else {
                has_range |= !scale.values.is_empty();
                arrangement.values.extend(scale.values);
                arrangement.notes.extend(scale.note);
            }
        }
    }
    arrangement
}

impl Arrangement {
    fn draw(&mut self, placed: &Placed, entry: &Entry, scale: &Rescaling, target: &Target) {
        let (&Placed { slot, lane, .. }, name) = (placed, &entry.name);
        let stretch = match (entry.time_unit, target.time_unit) {
            (Some(TimeUnit::Seconds), Some(TimeUnit::Beats)) => target.tempo / 60.0,
            (Some(TimeUnit::Beats), Some(TimeUnit::Seconds)) => 60.0 / target.tempo,
            _ => 1.0,
        };
        if stretch != 1.0 {
            self.notes.push(format!("{name} keeps its timing at {:.0} bpm", target.tempo));
        }
        // A voice that is played again must not click.
        let joins = (target.product, lane) == (Product::Instrument, Lane::Amp)
            && entry.origin != Origin::Own;
        let drawn = entry.clone().changed(|old| {
            let points = scale.apply(&old).map(|point| Point { x: point.x * stretch, ..point });
            let new = redrawn(&old, points)?.with_restarts(old.restarts() && !joins);
            new.with_ties(scale.ties(&old))
        });
        match drawn.envelope {
            Ok(envelope) => self.lanes.push((slot, lane, envelope)),
            Err(cause) => self.notes.push(format!("{name} is left out: {cause}")),
        }
    }
}

struct Placed<'a> {
    slot: SlotId,
    lane: Lane,
    entry: &'a Entry,
}

fn place<'a>(entries: &'a [Entry], target: &Target, notes: &mut Vec<String>) -> Vec<Placed<'a>> {
    let own_slot = |entry: &Entry| entry.slot.filter(|_| target.lane.is_none());
    // In an export of several slots, what names none is from the first.
    let has_slots = entries.iter().any(|entry| own_slot(entry).is_some());
    let first = if has_slots { SlotId::FIRST } else { target.slot };
    let (mut placed, mut left_out) = (Vec::<Placed>::new(), 0);
    let lane_of = |entry: &Entry| target.lane.or(entry.lane).unwrap_or(Lane::Amp);
    let readable = || entries.iter().filter(|entry| entry.envelope.is_ok());
    let is_played = |lane: Lane| Lane::of(target.product).any(|own| own == lane);
    for lane in Lane::ALL.into_iter().filter(|&lane| !is_played(lane)) {
        let names =
            listed(readable().filter(|entry| lane_of(entry) == lane).map(|entry| &entry.name));
        if !names.is_empty() {
            let (product, lane) = (product_id(target.product), lane.spec().name);
            notes.push(format!("the {product} has no {lane} lane, which leaves out {names}"));
        }
    }
    for entry in readable().filter(|entry| is_played(lane_of(entry))) {
        let lane = lane_of(entry);
        let is_free =
            |slot: &&SlotId| !placed.iter().any(|other| (other.slot, other.lane) == (**slot, lane));
        match SlotId::ALL[own_slot(entry).unwrap_or(first).index()..].iter().find(is_free) {
            Some(&slot) => placed.push(Placed { slot, lane, entry: entry.for_lane(lane) }),
            None => left_out += 1,
        }
    }
    if left_out > 0 {
        notes.push(format!("the slots end at 12, so {left_out} of the envelopes are left out"));
    }
    placed
}
