//! REAPER's automation items, and the envelopes in its projects, templates and state chunks.

use envelope_core::Envelope;
use stickpoint_sound::{Lane, TimeUnit};

use super::{Found, MAX_ENTRIES, distinct, too_many_entries};
use crate::import::entry::{Entry, ValueUnit};
use crate::import::heading::{FREQUENCY, Heading};
use crate::import::number::plain;
use crate::import::outline::{Outline, blend};
use crate::import::thin::{MAX_READ_POINTS, too_many};
use crate::text::{one_line, quoted};

/// By a part of their tags, as in `AUXVOLENV` and `VOLENV2`.
const KINDS: [(&str, &str, Option<Lane>, ValueUnit); 6] = [
    ("VOLENV", "Volume", Some(Lane::Amp), ValueUnit::Plain),
    ("MUTEENV", "Mute", Some(Lane::Amp), ValueUnit::Plain),
    ("PANENV", "Pan", Some(Lane::Pan), ValueUnit::Pan),
    ("PITCHENV", "Pitch", Some(Lane::Freq), ValueUnit::Semitones),
    ("WIDTHENV", "Width", None, ValueUnit::Plain),
    ("SPEEDENV", "Play rate", None, ValueUnit::Plain),
];

/// A point, and the segment that leaves it.
#[derive(Clone, Copy)]
struct Corner {
    x: f64,
    y: f64,
    shape: u8,
    tension: f64,
}

/// The lines of one envelope.
#[derive(Default)]
struct Chunk {
    name: String,
    /// Its lane and its unit, if its tag tells what it controls.
    kind: Option<(Option<Lane>, ValueUnit)>,
    is_tempo: bool,
    corners: Vec<Corner>,
    /// An automation item is in beats, and has a length.
    is_item: bool,
    length: Option<f64>,
    notes: Vec<String>,
    fault: Option<String>,
}

pub fn read(text: &str, name: &str) -> Found {
    let is_mark = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().take(3).collect();
        match words[..] {
            ["PT" | "PPT", x, y] => plain(x).and(plain(y)).is_some(),
            ["SRCLEN", length] => plain(length).is_some(),
            ["<REAPER_PROJECT", ..] => true,
            _ => false,
        }
    };
    let mut lines = text.lines().map(str::trim_start);
    if !lines.any(|line| line.starts_with(['P', 'S', '<']) && is_mark(line)) {
        return None;
    }
    let (mut entries, mut has_tempo_map) = (Vec::new(), false);
    let mut chunk = Chunk { name: name.to_owned(), ..Chunk::default() };
    for (number, line) in (1..).zip(text.lines().map(str::trim).chain([">"])) {
        if !line.starts_with(['<', '>']) {
            if chunk.is_tempo {
                has_tempo_map |= line.starts_with("PT");
            } else if let Err(cause) = chunk.take(line) {
                chunk.fault.get_or_insert(format!("line {number}: {cause}"));
            }
            continue;
        }
        entries.extend(std::mem::replace(&mut chunk, Chunk::opened_by(&line[1..], name)).finish());
        if entries.len() > MAX_ENTRIES {
            return Some(Err(too_many_entries(number)));
        }
    }
    // The volume has the first claim on the amp lane.
    entries.sort_by_key(|entry| (entry.lane.is_none(), entry.name == "Mute"));
    let Some(first) = entries.first_mut() else {
        let more = if has_tempo_map { ", but for its tempo map" } else { "" };
        return Some(Err(format!("it is a REAPER file without automation points{more}")));
    };
    first.notes.extend(has_tempo_map.then(|| "the project's tempo map is left out".to_owned()));
    Some(Ok(distinct(entries)))
}

impl Chunk {
    fn opened_by(line: &str, fallback_name: &str) -> Self {
        let mut words = line.split_whitespace();
        let tag = words.next().unwrap_or(fallback_name);
        let (name, kind) = match KINDS.iter().find(|kind| tag.contains(kind.0)) {
            Some(&(_, name, lane, unit)) => (name, Some((lane, unit))),
            // As in `PARMENV 2:_Pan 0 1 0.5 "Pan / The Plugin"`, of which the end may be missing.
            None if tag == "PARMENV" => {
                let id =
                    words.next().and_then(|id| id.split_once(':')).map(|id| id.1.trim_matches('_'));
                let id = id.filter(|id| id.contains(char::is_alphabetic));
                let title = line.split('"').nth(1).and_then(|title| title.split(" / ").next());
                let name = title.or(id).unwrap_or(tag);
                // An effect's frequency is that of a filter.
                let heading = Heading::new(name);
                let lane = heading
                    .lane()
                    .map(|lane| if heading.mentions(FREQUENCY) { Lane::Filter } else { lane });
                (name, Some((lane, ValueUnit::Plain)))
            }
            None => (tag, None),
        };
        Self {
            name: one_line(name),
            kind,
            is_tempo: tag.starts_with("TEMPOENV"),
            ..Self::default()
        }
    }

    fn take(&mut self, line: &str) -> Result<(), String> {
        let (key, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let numbers = || {
            let number =
                |word| plain(word).ok_or_else(|| format!("{} is not a number", quoted(word)));
            rest.split_whitespace().take(7).map(number).collect::<Result<Vec<f64>, String>>()
        };
        let note = match key {
            "PT" | "PPT" => return self.take_point(key == "PPT", &numbers()?),
            "SRCLEN" => {
                self.length = numbers()?.first().copied();
                None
            }
            "NAME" if !rest.trim_matches('"').is_empty() => {
                self.name = one_line(rest.trim_matches('"'));
                None
            }
            "LFO" if numbers()?.iter().any(|&number| number != 0.0) => Some("its LFO is left out"),
            "VOLTYPE" if rest == "1" => Some("its segments follow the gain, not REAPER's fader"),
            "ACT" if rest.starts_with('0') => Some("it is switched off in REAPER"),
            "POOLEDENVINST" => {
                Some("the automation items in it are left out, and only its points are read")
            }
            _ => None,
        };
        self.notes.extend(note.map(str::to_owned).filter(|note| !self.notes.contains(note)));
        Ok(())
    }

    fn take_point(&mut self, is_item: bool, numbers: &[f64]) -> Result<(), String> {
        let &[x, y, ..] = numbers else {
            return Err("a point needs a time and a value".to_owned());
        };
        let [shape, tension] =
            [2, if is_item { 3 } else { 6 }].map(|at| numbers.get(at).map_or(0.0, |&n| n));
        if let Some(last) = self.corners.last().filter(|last| x < last.x) {
            return Err(format!("x is {x}, which is less than the {} before it", last.x));
        } else if shape.fract() != 0.0 || !(0.0..=5.0).contains(&shape) {
            return Err(format!("the shape is {shape}, but must be 0 to 5"));
        } else if self.corners.len() == MAX_READ_POINTS {
            return Err(too_many(MAX_READ_POINTS));
        }
        self.is_item = is_item;
        self.corners.push(Corner { x, y, shape: shape as u8, tension: tension.clamp(-1.0, 1.0) });
        Ok(())
    }

    fn finish(self) -> Option<Entry> {
        let envelope = match &self.fault {
            Some(fault) => Err(fault.clone()),
            None if self.corners.is_empty() => return None,
            None => self.draw(),
        };
        let unit = if self.is_item { TimeUnit::Beats } else { TimeUnit::Seconds };
        let entry = Entry { notes: self.notes, ..Entry::foreign(&self.name, envelope, Some(unit)) };
        Some(match self.kind {
            // In its pan envelopes, 1 is left.
            Some((lane, unit @ ValueUnit::Pan)) => {
                Entry { lane, unit, ..entry.with_values(|y| 0.0 - y) }
            }
            Some((lane, unit)) => Entry { lane, unit, ..entry }.with_lane_told(),
            None => entry,
        })
    }

    fn draw(&self) -> Result<Envelope, String> {
        let (first, last) = (self.corners[0], self.corners.len() - 1);
        // An item is flat before its first point and after its last.
        let mut outline =
            Outline::new(if self.is_item { first.x.min(0.0) } else { first.x }, first.y);
        outline.bend_to(first.x, first.y, 0.0);
        for index in 0..last {
            let around = [index.saturating_sub(1), index, index + 1, last.min(index + 2)];
            let around @ [_, from, Corner { x, y, .. }, _] =
                around.map(|index| self.corners[index]);
            match from.shape {
                0 => outline.bend_to(x, y, 0.0),
                1 => outline.hold_to(x, y),
                2 => outline.curve_to(x, y, |p| p * p * (3.0 - 2.0 * p)),
                3 => outline.curve_to(x, y, |p| 1.0 - (1.0 - p).powi(3)),
                4 => outline.curve_to(x, y, |p| p.powi(3)),
                _ if x == from.x => outline.jump_to(y),
                _ => outline.trace_to(x, y, bezier(around, self.is_item)),
            }
        }
        if let Some(length) = self.length.filter(|&length| length > 0.0) {
            outline.bend_to(length, outline.end().y, 0.0);
            if outline.end().x > length || first.x < 0.0 {
                outline = outline.part(0.0, length);
            }
        }
        Ok(outline.finish(None, None)?.with_restarts(true))
    }
}

/// The values of the segment between the middle two points.
///
/// Each handle starts a quarter of the way in, on the slope between its point's neighbours. Tension
/// draws both toward a corner of the segment.
fn bezier([before, from, to, after]: [Corner; 4], is_item: bool) -> impl Fn(f64) -> f64 {
    let rise = |a: Corner, b: Corner| (b.y - a.y) / (b.x - a.x) * (to.x - from.x) / 4.0;
    let (corner_x, corner_y) = if from.tension > 0.0 { (1.0, from.y) } else { (0.0, to.y) };
    let [x1, x2] = [0.25, 0.75].map(|x| blend(x, corner_x, from.tension.abs()));
    let [y1, y2] = [from.y + rise(before, to), to.y - rise(from, after)].map(|y| {
        let y = blend(y, corner_y, from.tension.abs());
        if is_item { y.clamp(from.y.min(to.y).min(0.0), from.y.max(to.y).max(1.0)) } else { y }
    });
    let cubic = |[a, b, c, d]: [f64; 4], t: f64| {
        let [ab, bc, cd] = [(a, b), (b, c), (c, d)].map(|(from, to)| blend(from, to, t));
        blend(blend(ab, bc, t), blend(bc, cd, t), t)
    };
    move |fraction| {
        let halve = |(low, high): (f64, f64), _| {
            let middle = low.midpoint(high);
            if cubic([0.0, x1, x2, 1.0], middle) < fraction {
                (middle, high)
            } else {
                (low, middle)
            }
        };
        cubic([from.y, y1, y2, to.y], (0..24).fold((0.0, 1.0), halve).0)
    }
}
