//! Reads a file of envelopes, and makes a preset of it.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, bail};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use stickpoint_library::Preset;
use stickpoint_library::files::stem;
use stickpoint_library::import::{self, Entry, Imported, Origin, Target, ValueUnit};
use stickpoint_sound::{Document, FALLBACK_TEMPO, Lane, Param, Product, Settings, SlotId};

use crate::console::{self, could_not};

/// The most that the engine plays.
const LOUDEST_OWN_GAIN: f64 = 16.0;

/// The top of the amp lane's range. Higher values in others' files are not meant as gains.
const LOUDEST_FOREIGN_GAIN: f64 = 2.0;

/// What `convert` and `render` have in common.
#[derive(Args, Default)]
pub struct Reading {
    /// Take only this one of the file's envelopes
    #[arg(short, long, value_name = "NAME")]
    pub envelope: Option<String>,
    /// Join the points of a plain table or list with straight lines, in place of smoothing 1
    #[arg(long)]
    lines: bool,
    /// The lane for the file's envelopes in a preset or a render [default: by name or unit, or amp]
    #[arg(long, value_parser = lane_parser())]
    lane: Option<Lane>,
}

fn lane_parser() -> impl TypedValueParser<Value = Lane> {
    PossibleValuesParser::new(Lane::ALL.map(Lane::id))
        .try_map(|id| Lane::from_id(&id).ok_or("there is no such lane"))
}

pub fn import_file(path: &Path) -> Result<Imported> {
    (console::read_argument(path).map_err(Error::from))
        .and_then(|bytes| import::read_bytes(&bytes, &name_of(path)).map_err(Error::msg))
        .with_context(|| could_not("read", path))
}

/// For a preset of which only envelopes are taken.
pub fn tell_of_lost_cues(found: &Imported, path: &Path) {
    if matches!(found, Imported::Preset(preset) if !preset.document.cues.is_empty()) {
        let file = path.display();
        console::tell(format_args!(
            "note: {file}: cues are left out; only a whole preset has them"
        ));
    }
}

/// The lane that a note offers in place of a guess. It is also the editor's, so it names no flag.
fn offered_lane(note: &str) -> Option<&str> {
    note.rsplit_once("choose the ")?.1.strip_suffix(" lane")
}

fn name_of(path: &Path) -> String {
    if path == "-" { "input".to_owned() } else { stem(path) }
}

/// The envelopes that were asked for.
pub struct Envelopes {
    path: PathBuf,
    pub entries: Vec<Entry>,
    lane: Option<Lane>,
    /// Whether the entries are those that a score plays, each in the slot of its sound.
    are_sounds: bool,
}

impl Reading {
    /// Whether a preset is to be taken apart.
    pub fn picks(&self) -> bool {
        self.envelope.is_some() || self.lane.is_some()
    }

    /// Also tells their notes. For a preset, a score's envelopes are taken as it plays them.
    pub fn take(&self, found: Imported, path: &Path, is_for_preset: bool) -> Result<Envelopes> {
        let (mut entries, are_sounds) = match found {
            Imported::Score { sounds, .. } if is_for_preset && !self.picks() => (sounds, true),
            _ => (found.into_entries(), false),
        };
        if let Some(name) = &self.envelope {
            let Some(index) = entries.iter().position(|entry| entry.name == *name) else {
                bail!("{} has no envelope {name}, only {}", path.display(), names(&entries));
            };
            // By itself it goes to the amp lane, unless it is a pitch.
            let entry = entries.swap_remove(index);
            let lane = entry.lane.filter(|_| entry.unit != ValueUnit::Plain);
            let (own, label) = Default::default();
            entries = vec![Entry { lane, slot: None, own, label, ..entry }];
        }
        if let Some(lane) = self.lane {
            entries = entries.iter().map(|entry| entry.for_lane(lane).clone()).collect();
        }
        if self.lines {
            entries = entries.into_iter().map(Entry::with_lines).collect();
        }
        for Entry { name, notes, .. } in &entries {
            let place =
                if entries.len() > 1 && !are_sounds { format!("{name}: ") } else { String::new() };
            for note in notes {
                let flag = match offered_lane(note) {
                    Some(_) if self.lane.is_some() => continue,
                    Some(lane) => format!(" (--lane {lane})"),
                    None => String::new(),
                };
                console::tell(format_args!("note: {}: {place}{note}{flag}", path.display()));
            }
        }
        Ok(Envelopes { path: path.to_owned(), entries, lane: self.lane, are_sounds })
    }
}

impl Envelopes {
    /// Several for one lane fill the slots. `settings` tell how loud the amp lane will be.
    pub fn to_preset(&self, product: Product, settings: &Settings, slot: SlotId) -> Preset {
        let target =
            Target { product, slot, lane: self.lane, time_unit: None, tempo: FALLBACK_TEMPO };
        let arrangement = import::arrange_unscaled_if(&self.entries, &target, |entry, lane| {
            let is_in_lanes_terms = matches!(entry.unit, ValueUnit::Plain | ValueUnit::Gain);
            let limit =
                if entry.origin == Origin::Own { LOUDEST_OWN_GAIN } else { LOUDEST_FOREIGN_GAIN };
            let ends = if lane == Lane::Amp {
                [Param::Amp0, Param::Amp1].map(|end| settings[end])
            } else {
                [0.0, 1.0]
            };
            let mut values = entry.envelope.iter().flat_map(|envelope| envelope.points());
            is_in_lanes_terms
                && values.all(|point| (ends[0] + (ends[1] - ends[0]) * point.y).abs() <= limit)
        });
        let (name, document) = (name_of(&self.path), Document::default());
        let mut preset = Preset { name, document, product: None, ..Preset::initial(product) };
        let mut notes = arrangement.notes;
        let amp_lanes = arrangement.lanes.iter().filter(|(_, lane, _)| *lane == Lane::Amp);
        let peak = amp_lanes
            .flat_map(|(.., amp)| amp.points())
            .fold(0.0, |peak, point| point.y.abs().max(peak));
        if peak > 1.0 {
            notes.push(format!(
                "the amp lane goes {:.1} dB above its top, as written",
                20.0 * peak.log10()
            ));
        }
        for note in notes {
            console::tell(format_args!("note: {}: {note}", self.path.display()));
        }
        for (slot, lane, envelope) in arrangement.lanes {
            preset.document[slot][lane] = Some(envelope);
        }
        for (slot, own, label) in arrangement.slots {
            (preset.document[slot].own, preset.document[slot].label) = (own, label);
        }
        for (param, value) in arrangement.values {
            preset.settings.set(param, value);
        }
        preset
    }

    /// A scorefile's envelope gives way to a later one of its name.
    pub fn drop_redeclared(&mut self) {
        let mut later = HashSet::new();
        self.entries.reverse();
        self.entries.retain(|entry| {
            self.are_sounds || entry.origin != Origin::Own || later.insert(entry.name.clone())
        });
        self.entries.reverse();
    }

    /// Refuses what cannot be played. Envelopes whose use nothing tells are seldom meant for one
    /// lane, so they fill the slots only if `uses_slots`.
    pub fn check_playable(&self, uses_slots: bool) -> Result<()> {
        let entries = &self.entries;
        let is_homeless = |entry: &Entry| entry.lane.is_none() && entry.origin == Origin::Own;
        if entries.is_empty() {
            bail!("it has no envelopes");
        } else if entries.len() > 1
            && !uses_slots
            && !self.are_sounds
            && entries.iter().any(is_homeless)
        {
            bail!(
                "fill the slots with --set slot=N, or choose one of its envelopes with --envelope: {}",
                names(entries)
            );
        }
        for Entry { name, envelope, .. } in entries {
            if let Err(cause) = envelope {
                bail!("{name}: {cause}");
            }
        }
        Ok(())
    }
}

pub fn names(entries: &[Entry]) -> String {
    let mut seen = HashSet::new();
    let names = entries.iter().map(|entry| entry.name.as_str()).filter(|name| seen.insert(*name));
    names.collect::<Vec<_>>().join(", ")
}
