//! The envelopes and LFOs that are in use in a `.vital` preset, by what they modulate.

use envelope_core::Envelope;
use serde_json::Value;
use stickpoint_sound::{Lane, TimeUnit};

use super::{distinct, vital_envelope, vital_lfo};
use crate::import::entry::{Entry, ValueUnit};
use crate::import::scale::MIDDLE_C;
use crate::text::one_line;

/// Vital has 8 LFOs, 6 envelopes and 64 modulations, and its relatives a few more.
const MAX_SOURCES: usize = 64;
const MAX_MODULATIONS: usize = 256;

pub fn read(settings: &Value) -> Result<Vec<Entry>, String> {
    let list = |key: &str| settings[key].as_array().ok_or(format!("\"{key}\" must be a list"));
    let (shapes, modulations) = (list("lfos")?, list("modulations")?);
    let modulations = (1..=MAX_MODULATIONS).zip(modulations);
    let modulations = modulations.map(|(slot, route)| Modulation { settings, route, slot });
    // An amount of 0 counts, since it may itself be modulated.
    let modulations: Vec<Modulation> =
        modulations.filter(|it| it.setting("bypass") == 0.0).collect();
    let envelope = |number: usize, is_gain: bool| {
        let envelope = vital_envelope::draw(settings, number, is_gain);
        Entry::foreign("Amplitude", envelope, Some(TimeUnit::Seconds))
    };
    let mut entries = Vec::new();
    if ["attack", "decay", "sustain", "release"]
        .iter()
        .any(|key| settings[format!("env_1_{key}")].is_number())
    {
        let notes = vec!["it is envelope 1 squared, as Vital plays it".to_owned()];
        entries.push(Entry { lane: Some(Lane::Amp), notes, ..envelope(1, true) });
    }
    let mut take = |source: String, read: &dyn Fn() -> Entry| {
        // One for each lane that it bears on.
        let mut uses: Vec<&Modulation> =
            modulations.iter().filter(|modulation| modulation.route["source"] == source).collect();
        if uses.iter().any(|modulation| modulation.lane().is_some()) {
            uses.retain(|modulation| modulation.lane().is_some());
        }
        uses.sort_by_key(|it| (it.lane().map(|lane| lane as u8), it.setting("amount") == 0.0));
        uses.dedup_by_key(|modulation| modulation.lane());
        entries.extend(uses.into_iter().map(|modulation| modulation.apply(read())));
    };
    for (number, shape) in (1..=MAX_SOURCES).zip(shapes) {
        take(format!("lfo_{number}"), &|| Lfo { settings, shape, number }.read());
    }
    for number in 1..=MAX_SOURCES {
        take(format!("env_{number}"), &|| envelope(number, false));
    }
    if entries.is_empty() {
        return Err("it is a Vital preset in which no LFO or envelope is in use".to_owned());
    }
    entries.sort_by_key(|entry| entry.lane.is_none());
    Ok(distinct(entries))
}

struct Modulation<'a> {
    settings: &'a Value,
    route: &'a Value,
    slot: usize,
}

impl Modulation<'_> {
    fn setting(&self, name: &str) -> f64 {
        self.settings[format!("modulation_{}_{name}", self.slot)].as_f64().unwrap_or(0.0)
    }

    fn destination(&self) -> &str {
        self.route["destination"].as_str().unwrap_or_default()
    }

    fn lane(&self) -> Option<Lane> {
        // Filters and LFOs can be transposed too.
        let is_heard =
            ["osc", "sample", "voice"].iter().any(|part| self.destination().starts_with(part));
        match self.destination().rsplit('_').next()? {
            "level" | "volume" | "amplitude" => Some(Lane::Amp),
            "transpose" | "tune" if is_heard => Some(Lane::Freq),
            "cutoff" => Some(Lane::Filter),
            "pan" => Some(Lane::Pan),
            _ => None,
        }
    }

    /// Names `shape` after its destination, and gives a pitch or a pan its range.
    fn apply(&self, mut shape: Entry) -> Entry {
        let (lane, amount) = (self.lane(), self.setting("amount").clamp(-1.0, 1.0));
        // A full amount spans the destination's whole range.
        let range = match lane {
            _ if amount == 0.0 => None,
            Some(Lane::Freq) if self.destination().ends_with("tune") => {
                Some((ValueUnit::Semitones, 2.0))
            }
            Some(Lane::Freq) => Some((ValueUnit::Semitones, 96.0)),
            Some(Lane::Pan) => Some((ValueUnit::Pan, 2.0)),
            _ => None,
        };
        if let Some((unit, range)) = range {
            let rest = if self.setting("bipolar") == 0.0 { 0.0 } else { 0.5 };
            shape = Entry { unit, ..shape.with_values(|y| (y - rest) * amount * range + 0.0) };
        }
        let is_remapped = self.setting("power") != 0.0 || self.route.get("line_mapping").is_some();
        let notes = [
            (
                amount == 0.0 && lane == Some(Lane::Freq),
                "its amount is 0, so its range is not known",
            ),
            (
                amount < 0.0 && range.is_none(),
                "its amount is negative, so Vital plays it upside down",
            ),
            (is_remapped, "the remapping of its modulation is left out"),
        ];
        shape.notes.extend(notes.iter().filter(|note| note.0).map(|note| note.1.to_owned()));
        let mut name = one_line(self.destination()).replace('_', " ");
        if let Some(initial) = name.get_mut(..1) {
            initial.make_ascii_uppercase();
        }
        Entry { name, lane, slot: None, ..shape }.with_lane_told()
    }
}

struct Lfo<'a> {
    settings: &'a Value,
    shape: &'a Value,
    number: usize,
}

impl Lfo<'_> {
    fn setting(&self, name: &str, default: f64) -> f64 {
        self.settings[format!("lfo_{}_{name}", self.number)].as_f64().unwrap_or(default)
    }

    fn read(&self) -> Entry {
        let place = format!("LFO {}", self.number);
        let (length, unit, note) = self.cycle();
        let envelope = self.draw(length).map_err(|cause| format!("{place}: {cause}"));
        let mut entry = Entry::foreign(&place, envelope, Some(unit));
        entry.notes.extend(note.map(str::to_owned));
        if self.setting("delay_time", 0.0) > 0.0 || self.setting("fade_time", 0.0) > 0.0 {
            entry.notes.push("its delay and its fade-in are left out".to_owned());
        }
        entry
    }

    /// The length of one cycle, and what that does not capture.
    fn cycle(&self) -> (f64, TimeUnit, Option<&'static str>) {
        let tempo = self.setting("tempo", 7.0).round();
        let beats = |factor: f64| (factor * (8.0 - tempo).exp2(), TimeUnit::Beats, None);
        match self.setting("sync", 1.0).round() as i32 {
            0 => ((-self.setting("frequency", 1.0)).exp2(), TimeUnit::Seconds, None),
            4 => {
                let semitones =
                    self.setting("keytrack_transpose", -12.0) + self.setting("keytrack_tune", 0.0);
                let note = "its rate follows the key in Vital, and here is that of C4";
                ((-semitones / 12.0).exp2() / MIDDLE_C, TimeUnit::Seconds, Some(note))
            }
            _ if tempo < 1.0 => {
                (1.0, TimeUnit::Beats, Some("it is frozen in Vital, and here lasts a beat"))
            }
            2 => beats(3.0 / 2.0),
            3 => beats(2.0 / 3.0),
            _ => beats(1.0),
        }
    }

    fn draw(&self, length: f64) -> Result<Envelope, String> {
        let phase = self.setting("phase", 0.0).clamp(0.0, 1.0);
        let mode = self.setting("sync_type", 0.0).round() as i32;
        if !(1e-6..1e6).contains(&length) {
            return Err("its rate is out of range".to_owned());
        }
        let (from, to) = match mode {
            0 | 1 => (phase, phase + 1.0),
            2 => (phase, 1.0),
            _ => (0.0, 1.0),
        };
        let mut outline = vital_lfo::draw(self.shape, if to > 1.0 { 2 } else { 1 })?;
        // What plays once ends where it is drawn to, even by a jump.
        let last = outline.end().y;
        outline = outline.part(from, to);
        if matches!(mode, 2 | 3 | 5) {
            outline.jump_to(last);
        }
        let (stick, loop_point) = match mode {
            0 | 1 => (Some(outline.end_index()), Some(0)),
            2 => (None, None),
            3 => (Some(*outline.split_at(phase).start()), None),
            4 => {
                let start = *outline.split_at(phase).end();
                (Some(outline.end_index()), Some(start))
            }
            5 => (Some(*outline.split_at(phase).start()), Some(0)),
            _ => return Err(format!("its mode, {mode}, is not known")),
        };
        outline.stretch(length);
        Ok(outline.finish(stick, loop_point)?.with_restarts(true).with_loop_jumps(true))
    }
}
