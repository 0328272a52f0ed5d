//! Puts imported envelopes into lanes and slots.

use envelope_core::{Envelope, Point};
use stickpoint_sound::{Lane, Param, Product, SlotId, TimeUnit};

use super::entry::{Entry, Origin, redrawn};
use super::scale::Rescaling;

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
    pub notes: Vec<String>,
}

/// Places the entries that could be read, with `y` scaled to 0…1.
///
/// The amp lane's range is never among the values, so that no import makes the output louder.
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
    let told_unit = placed.iter().find_map(|placed| placed.entry.time_unit);
    if let (None, Some(unit)) = (target.time_unit, told_unit) {
        arrangement.values.push((Param::TimeUnit, f64::from(unit as u8)));
    }
    for lane in Lane::ALL {
        let own = || placed.iter().filter(|placed| placed.lane == lane);
        let scale = match own().all(|placed| stays_as_written(placed.entry, lane)) {
            true => Rescaling::default(),
            false => Rescaling::new(own().map(|placed| placed.entry), lane, target.product),
        };
        for &Placed { slot, entry, envelope, .. } in own() {
            let stretch = match (entry.time_unit, target.time_unit.or(told_unit)) {
                (Some(TimeUnit::Seconds), Some(TimeUnit::Beats)) => target.tempo / 60.0,
                (Some(TimeUnit::Beats), Some(TimeUnit::Seconds)) => 60.0 / target.tempo,
                _ => 1.0,
            };
            if stretch != 1.0 {
                let (name, tempo) = (&entry.name, target.tempo);
                arrangement.notes.push(format!("{name} keeps its timing at {tempo:.0} bpm"));
            }
            let points = scale.apply(envelope).map(|point| Point { x: point.x * stretch, ..point });
            // A voice that is played again must not click.
            let joins = (target.product, lane) == (Product::Instrument, Lane::Amp)
                && entry.origin != Origin::Own;
            match redrawn(envelope, points) {
                Ok(new) if joins => arrangement.lanes.push((slot, lane, new.with_restarts(false))),
                Ok(new) => arrangement.lanes.push((slot, lane, new)),
                Err(error) => {
                    arrangement.notes.push(format!("{} is left out: {error}", entry.name))
                }
            }
        }
        arrangement.values.extend(scale.values);
        arrangement.notes.extend(scale.note);
    }
    arrangement
}

struct Placed<'a> {
    slot: SlotId,
    lane: Lane,
    entry: &'a Entry,
    envelope: &'a Envelope,
}

fn place<'a>(entries: &'a [Entry], target: &Target, notes: &mut Vec<String>) -> Vec<Placed<'a>> {
    let own_slot = |entry: &Entry| entry.slot.filter(|_| target.lane.is_none());
    // In an export of several slots, what names none is from the first.
    let has_slots = entries.iter().any(|entry| own_slot(entry).is_some());
    let first = if has_slots { SlotId::FIRST } else { target.slot };
    let (mut placed, mut left_out) = (Vec::<Placed>::new(), 0);
    for entry in entries {
        let Ok(envelope) = &entry.envelope else { continue };
        let lane = target.lane.or(entry.lane).unwrap_or(Lane::Amp);
        let is_free =
            |slot: &&SlotId| !placed.iter().any(|other| (other.slot, other.lane) == (**slot, lane));
        match SlotId::ALL[own_slot(entry).unwrap_or(first).index()..].iter().find(is_free) {
            Some(&slot) => placed.push(Placed { slot, lane, entry, envelope }),
            None => left_out += 1,
        }
    }
    if left_out > 0 {
        notes.push(format!("the slots end at 12, so {left_out} of the envelopes are left out"));
    }
    placed
}
