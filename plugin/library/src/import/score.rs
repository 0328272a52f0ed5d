//! The sounds of a MusicKit score: which envelopes its notes play together, and how.

use std::collections::{BTreeSet, HashMap, HashSet};

use envelope_core::text::{NoteStatement, Parameter};
use envelope_core::{Envelope, Point};
use stickpoint_sound::{Lane, Param, PerLane, SlotId, Wave};

use super::entry::{Entry, ValueUnit, redrawn, tidied};
use super::heading::Heading;
use super::meaning::describe_by_name;
use super::scale::{LOWEST_TONE, MIDDLE_C, hertz_of_key, short};
use crate::text::listed;

/// The lanes of the MusicKit's patches. Each has the parameters for its envelope, its values at 0
/// and at 1, and the durations of its attack and its release.
const LANES: [(Lane, [&str; 5]); 3] = [
    (Lane::Amp, ["ampEnv", "amp0", "amp1", "ampAtt", "ampRel"]),
    (Lane::Freq, ["freqEnv", "freq0", "freq1", "freqAtt", "freqRel"]),
    (Lane::Fm, ["m1IndEnv", "m1Ind0", "m1Ind1", "m1IndAtt", "m1IndRel"]),
];

/// The other parameters that are read.
const OTHERS: [&str; 4] = ["m1Ratio", "cRatio", "bright", "synthPatch"];

const DEFAULT_PITCH: f64 = 440.0;
const DEFAULT_INDEX: f64 = 2.0;

/// The most phrases whose parameters are remembered at a time.
const MAX_PHRASES: usize = 10_000;

/// A note's parameters, with those that it inherits.
#[derive(Clone, Default)]
struct Sound<'a>(HashMap<&'a str, Parameter<'a>>);

/// Follows the notes, and keeps the first that plays each set of envelopes.
#[derive(Default)]
pub struct Score<'a> {
    /// By part and tag. Without a tag, what the part's notes start from.
    phrases: HashMap<(&'a str, Option<i64>), Sound<'a>>,
    sounds: Vec<Sound<'a>>,
    sets: HashSet<[Option<usize>; 3]>,
    /// The envelopes that any note names, for whatever purpose.
    named: HashSet<usize>,
    left_out: BTreeSet<&'a str>,
}

impl<'a> Score<'a> {
    pub fn take(&mut self, note: NoteStatement<'a>) {
        let NoteStatement { part, note_type, tag, .. } = note;
        let inherited = self.phrases.get(&(part, tag)).or(self.phrases.get(&(part, None)));
        let mut sound = inherited.cloned().unwrap_or_default();
        // Of the information about a part, only its patch bears on its notes.
        let counts = |(name, _): &(&str, _)| note_type.is_some() || *name == "synthPatch";
        for (name, value) in note.parameters.into_iter().filter(counts) {
            if let Parameter::Envelope(index) = value {
                self.named.insert(index);
            }
            if !sound.set(name, value) {
                self.left_out.insert(name);
            }
        }
        let is_played = matches!(note_type, Some("noteOn" | "noteDur"));
        let set = sound.envelopes();
        if is_played && set != [None; 3] && self.sets.insert(set) && self.has_room() {
            self.sounds.push(sound.clone());
        }
        match (note_type, tag) {
            (Some("noteOff"), Some(_)) => drop(self.phrases.remove(&(part, tag))),
            (None | Some("noteUpdate"), _) | (Some("noteOn" | "noteDur"), Some(_)) => {
                if self.phrases.len() >= MAX_PHRASES {
                    let mut kept = 0..MAX_PHRASES / 2;
                    self.phrases.retain(|(_, tag), _| tag.is_none() && kept.next().is_some());
                }
                self.phrases.insert((part, tag), sound);
            }
            _ => {}
        }
    }

    fn has_room(&self) -> bool {
        self.sounds.len() < SlotId::ALL.len()
    }

    /// Tells each of the score's `envelopes` what it is for, and gives them as they are played, a
    /// sound to a slot. There are none where the envelopes need no more than their lanes.
    pub fn sounds(self, envelopes: &mut [Entry]) -> Vec<Entry> {
        // A lane's id is the name under which it was exported, with `y` from 0 to 1.
        for entry in envelopes.iter_mut().filter(|entry| entry.lane.is_none()) {
            let text = entry.name.clone();
            match Heading::new(&text) {
                name if name.mentions("ind indx index") => entry.lane = Some(Lane::Fm),
                name if name.lane() == Some(Lane::Freq) && is_frequency(&text) => {
                    (entry.lane, entry.unit) = (Some(Lane::Freq), unit_on(Lane::Freq, entry));
                }
                _ => describe_by_name(entry, &text),
            }
        }
        for set in self.sounds.iter().rev().map(Sound::envelopes) {
            for (index, (lane, _)) in set.into_iter().zip(LANES).rev() {
                if let Some(entry) = index.map(|index| &mut envelopes[index]) {
                    (entry.lane, entry.unit) = (Some(lane), unit_on(lane, entry));
                    entry.notes.clear();
                }
            }
        }
        let needs_patch = |entry: &Entry| entry.unit == ValueUnit::Ratio || is_index(entry);
        if self.sounds.is_empty() && !envelopes.iter().any(needs_patch) {
            return Vec::new();
        }
        let mut notes = Vec::new();
        let loudest = self.sounds.iter().filter_map(|sound| sound.number("amp1")).reduce(f64::max);
        let mut played: Vec<Entry> = (self.sounds.iter().zip(SlotId::ALL))
            .flat_map(|(sound, slot)| sound.play(slot, envelopes, loudest.unwrap_or(1.0)))
            .collect();
        let mut is_used: HashSet<usize> =
            self.sounds.iter().flat_map(Sound::envelopes).flatten().collect();
        let by_name = self.by_name(envelopes, &mut is_used);
        if !by_name.is_empty() {
            let names = listed(by_name.iter().map(|entry| &entry.name));
            notes.push(format!("no note plays {names}, so the lane goes by the name"));
        }
        let unused = (0..envelopes.len()).filter(|index| !is_used.contains(index));
        let more_sounds = self.sets.len() - self.sounds.len();
        for (what, names) in [
            ("envelopes", listed(unused.map(|index| &envelopes[index].name))),
            ("parameters", listed(&self.left_out)),
        ] {
            notes.extend((!names.is_empty()).then(|| format!("{what} left out: {names}")));
        }
        if more_sounds > 0 {
            notes.push(format!("the slots end at 12, so {more_sounds} sounds are left out"));
        }
        if !self.sounds.is_empty() {
            notes.push("each sound is as its first note plays it, on a sine".to_owned());
        }
        let mut values = vec![(Param::Wave, f64::from(Wave::Sine as u8))];
        values.extend(share_level(&mut played));
        values.extend(self.share_ratio(&mut notes));
        played.extend(by_name);
        if let Some(first) = played.first_mut() {
            first.values = values;
            first.notes.extend(notes);
        }
        played
    }

    /// The envelopes that no note names, in the slots after those of the sounds.
    fn by_name(&self, envelopes: &[Entry], is_used: &mut HashSet<usize>) -> Vec<Entry> {
        let latest: HashMap<&str, usize> =
            envelopes.iter().enumerate().map(|(index, entry)| (&*entry.name, index)).collect();
        let mut free = PerLane::from_fn(|_| SlotId::ALL[self.sounds.len()..].iter());
        let unnamed = envelopes
            .iter()
            .enumerate()
            .filter(|(index, entry)| !self.named.contains(index) && latest[&*entry.name] == *index);
        let place = |(index, entry): (usize, &Entry)| {
            let slot = *free[entry.lane.unwrap_or(Lane::Amp)].next()?;
            is_used.insert(index);
            let (top, unit) = match is_index(entry) {
                true => (DEFAULT_INDEX, ValueUnit::Index),
                false => (1.0, entry.unit),
            };
            Some(Entry { unit, ..placed(entry, slot, [0.0, top], [None; 2]) })
        };
        unnamed.filter_map(place).collect()
    }

    /// The slots share one ratio, which is that of the first sound with a modulator.
    fn share_ratio(&self, notes: &mut Vec<String>) -> Option<(Param, f64)> {
        let modulated = || (1..).zip(&self.sounds).filter(|(_, sound)| sound.is_modulated());
        let ratio = Param::FmRatio.spec().clamp(modulated().next()?.1.ratio());
        let others = modulated().filter(|(_, sound)| sound.ratio() != ratio);
        let others =
            listed(others.map(|(slot, sound)| format!("{} in slot {slot}", short(sound.ratio()))));
        if !others.is_empty() {
            notes.push(format!("all slots have the FM ratio {}, not {others}", short(ratio)));
        }
        Some((Param::FmRatio, ratio))
    }
}

impl<'a> Sound<'a> {
    /// Whether the parameter is one that is read.
    fn set(&mut self, name: &'a str, value: Parameter<'a>) -> bool {
        let (name, value) = match (name, value) {
            ("amp", _) => ("amp1", value),
            ("keyNum", Parameter::Number(key)) => ("freq1", Parameter::Number(hertz_of_key(key))),
            ("freq" | "keyNum", _) => ("freq1", value),
            ("m1Ind", _) => ("m1Ind1", value),
            ("c1Ratio", _) => ("cRatio", value),
            other => other,
        };
        let is_read = LANES.iter().flat_map(|lane| lane.1).chain(OTHERS).any(|read| read == name);
        if is_read {
            self.0.insert(name, value);
        }
        is_read
    }

    fn number(&self, name: &str) -> Option<f64> {
        match self.0.get(name)? {
            Parameter::Number(number) => Some(*number),
            _ => None,
        }
    }

    fn envelopes(&self) -> [Option<usize>; 3] {
        LANES.map(|(_, [name, ..])| match self.0.get(name)? {
            Parameter::Envelope(index) => Some(*index),
            _ => None,
        })
    }

    /// An FM patch has a modulator even if the note says nothing of it.
    fn is_modulated(&self) -> bool {
        let is_fm = |name: &str| name.to_lowercase().contains("fm");
        matches!(self.0.get("synthPatch"), Some(Parameter::Other(name)) if is_fm(name))
            || ["m1IndEnv", "m1Ind1"].iter().any(|name| self.0.contains_key(name))
    }

    /// The carrier's frequency, as a multiple of the note's.
    fn carrier(&self) -> f64 {
        self.number("cRatio").filter(|&ratio| ratio > 0.0).unwrap_or(1.0)
    }

    /// The modulator's frequency, as a multiple of the carrier's.
    fn ratio(&self) -> f64 {
        self.number("m1Ratio").unwrap_or(1.0) / self.carrier()
    }

    /// Its lanes as gains, ratios and indices. `level` is for a note that gives none.
    fn play(&self, slot: SlotId, envelopes: &[Entry], level: f64) -> Vec<Entry> {
        let play = |(index, (lane, names)): (Option<usize>, (Lane, [&str; 5]))| {
            let [_, bottom, top, attack, release] = names.map(|name| self.number(name));
            let is_in_hertz =
                lane == Lane::Freq && index.is_some_and(|at| envelopes[at].is_audible());
            let (unit, top, factor) = match lane {
                Lane::Amp => (ValueUnit::Plain, top.unwrap_or(level), 1.0),
                // The note's pitch is then only a factor, such as 1.
                Lane::Freq if is_in_hertz => {
                    let factor = top.filter(|&top| top < LOWEST_TONE).unwrap_or(1.0);
                    (ValueUnit::Ratio, factor, self.carrier() / MIDDLE_C)
                }
                Lane::Freq => {
                    let pitch = top.filter(|&pitch| pitch > 0.0).unwrap_or(DEFAULT_PITCH);
                    (ValueUnit::Ratio, pitch, self.carrier() / pitch)
                }
                _ if !self.is_modulated() => return None,
                _ => {
                    let brightness = self.number("bright").unwrap_or(1.0);
                    (ValueUnit::Index, top.unwrap_or(DEFAULT_INDEX), brightness)
                }
            };
            // Without an envelope, the value at 1 holds.
            let steady =
                Entry::new(lane.id(), Ok(Envelope::new([Point::bent(0.0, 1.0, 0.0)]).ok()?));
            let entry = match (index, lane) {
                (Some(index), _) => &envelopes[index],
                (None, Lane::Amp) => return None,
                (None, Lane::Freq) if self.carrier() == 1.0 => return None,
                (None, _) => &steady,
            };
            let ends = [bottom.unwrap_or(0.0), top].map(|end| end * factor);
            let mut played = placed(entry, slot, ends, [attack, release]);
            // The note's pitch only matters beside a `freq0`.
            let is_unknown = |name: &&str| {
                matches!(self.0.get(name), Some(Parameter::Other(_)))
                    && (*name != "freq1" || ends[0] != 0.0)
            };
            let number = slot.number();
            played.notes.extend(names.into_iter().filter(is_unknown).map(|name| {
                format!("{name} of slot {number} has no certain value, and is left out")
            }));
            if is_in_hertz {
                played.notes.push(format!("{} is in hertz, which the key C4 plays", entry.name));
            }
            Some(Entry { lane: Some(lane), unit, ..played })
        };
        self.envelopes().into_iter().zip(LANES).filter_map(play).collect()
    }
}

/// `entry` with `y` mapped to `ends`, and with its attack and release lasting `durations`.
fn placed(entry: &Entry, slot: SlotId, ends: [f64; 2], durations: [Option<f64>; 2]) -> Entry {
    let placed = entry.clone().changed(|old| {
        let own = [old.attack_duration(), old.release_duration()];
        let [attack, release] = [0, 1].map(|part| match durations[part] {
            // Points must stay apart.
            Some(duration) if own[part] > 0.0 => duration.max(1e-6) / own[part],
            _ => 1.0,
        });
        let (start, turn) = (old.first().x, old.first().x + own[0]);
        let points = old.points().iter().map(|&Point { x, y, segment }| Point {
            x: start + (x.min(turn) - start) * attack + (x - turn).max(0.0) * release,
            y: ends[0] + (ends[1] - ends[0]) * y,
            segment,
        });
        Ok(tidied(redrawn(&old, points)?).with_rings_out(true))
    });
    Entry { slot: Some(slot).filter(|&slot| slot != SlotId::FIRST), ..placed }
}

/// Moves the level of the loudest sound from the amp lanes to their range, unless it is above 1.
fn share_level(played: &mut [Entry]) -> Option<(Param, f64)> {
    let mut amps: Vec<&mut Entry> =
        played.iter_mut().filter(|entry| entry.lane == Some(Lane::Amp)).collect();
    let peak = amps.iter().map(|amp| amp.span()[1]).reduce(f64::max);
    let peak = peak.filter(|&peak| peak > 0.0 && peak < 1.0)?;
    for amp in &mut amps {
        **amp = amp.clone().with_values(|gain| gain / peak);
    }
    Some((Param::Amp1, peak))
}

/// A frequency envelope is a multiple of the note's pitch, unless it is audible by itself.
fn unit_on(lane: Lane, entry: &Entry) -> ValueUnit {
    match lane {
        Lane::Freq if entry.is_audible() => ValueUnit::Hertz,
        Lane::Freq => ValueUnit::Ratio,
        _ => ValueUnit::Plain,
    }
}

fn is_frequency(name: &str) -> bool {
    ["freq", "frq"].iter().any(|word| name.to_lowercase().contains(word))
}

/// Whether it is an index envelope by its name, and no exported lane.
fn is_index(entry: &Entry) -> bool {
    entry.lane == Some(Lane::Fm) && !entry.name.ends_with(Lane::Fm.id())
}
