//! The LFOs that are in use in a `.vital` preset, with their rates, sustain and loops.

use envelope_core::Envelope;
use serde_json::Value;
use stickpoint_sound::{Lane, TimeUnit};

use super::{distinct, vital_lfo};
use crate::import::entry::Entry;
use crate::import::scale::MIDDLE_C;
use crate::text::one_line;

/// Vital has 8, and its relatives a few more.
const MAX_LFOS: usize = 64;

pub fn read(settings: &Value) -> Result<Vec<Entry>, String> {
    let list = |key: &str| settings[key].as_array().ok_or(format!("\"{key}\" must be a list"));
    let (shapes, modulations) = (list("lfos")?, list("modulations")?);
    let mut entries = Vec::new();
    for (number, shape) in (1..=MAX_LFOS).zip(shapes) {
        let source = format!("lfo_{number}");
        // An amount of 0 counts, since it may itself be modulated.
        let uses = (1..).zip(modulations).filter(|(slot, modulation): &(usize, _)| {
            modulation["source"] == source
                && settings[format!("modulation_{slot}_bypass")].as_f64().unwrap_or(0.0) == 0.0
        });
        let destinations: Vec<&str> =
            uses.map(|(_, modulation)| modulation["destination"].as_str().unwrap_or("")).collect();
        if !destinations.is_empty() {
            let lane = destinations.into_iter().find_map(lane_for);
            entries.push(Entry { lane, ..Lfo { settings, shape, number }.read() });
        }
    }
    if entries.is_empty() {
        return Err("it is a Vital preset in which no LFO is in use".to_owned());
    }
    Ok(distinct(entries))
}

fn lane_for(destination: &str) -> Option<Lane> {
    match destination.rsplit('_').next()? {
        "level" | "volume" | "amplitude" => Some(Lane::Amp),
        "transpose" | "tune" => Some(Lane::Freq),
        "cutoff" => Some(Lane::Filter),
        _ => None,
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
        let own_name = one_line(self.shape["name"].as_str().unwrap_or_default());
        let place = format!("LFO {}", self.number);
        let name = Some(own_name.trim()).filter(|name| !name.is_empty()).unwrap_or(&place);
        let (length, unit, note) = self.cycle();
        let envelope = self.draw(length).map_err(|cause| format!("{place}: {cause}"));
        let mut entry = Entry::foreign(name, envelope, Some(unit));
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
