//! The tables that pitch trackers write: lists of notes, frames with further columns, and frames
//! without their times.

use envelope_core::Segment;
use stickpoint_sound::Lane;

use super::cells::is_missing;
use super::columns::{Cells, Column, Columns, cells, values};
use super::header::Header;
use super::{Line, Table, read_cells};
use crate::import::entry::Entry;
use crate::import::heading::Role;
use crate::import::number::{Numbers, Unit, parse, plain};
use crate::import::pitch::{TONES, is_dense, is_track};
use crate::import::rows::Rows;

/// Which of three columns are the start, the length and the pitch: as pYIN and most data sets
/// write notes, as Sonic Visualiser does, and as aubio does.
const NOTE_ORDERS: [[usize; 3]; 3] = [[0, 1, 2], [0, 2, 1], [1, 2, 0]];

/// How far rounding lets a note run into the next, in seconds.
const OVERLAP: f64 = 0.011;

/// How many columns after the times are tried as a pitch.
const MAX_TRACKS: usize = 8;

/// The columns that make each row a note.
#[derive(Clone, Copy)]
pub struct Notes {
    pub pitch: usize,
    pub length: usize,
    /// Whether the length is given as the time at which it ends.
    pub is_end: bool,
}

impl Notes {
    /// For a table with headings, whose times are in column `x`.
    pub fn headed(header: &Header, rows: &Cells, x: usize, ys: &[usize]) -> Option<Self> {
        let is_end =
            |at: usize| header.role(at) == Some(Role::End) || header.heading(at).is("offset");
        let length = (0..header.headings.len()).find(|&at| {
            (is_end(at) || header.role(at) == Some(Role::Duration))
                && !ys.contains(&at)
                && cells(rows, at).next().is_some()
        });
        let pitch = ys.iter().copied().find(|&at| {
            let heading = header.heading(at);
            match heading.lane().or(heading.value_unit().lane()) {
                Some(lane) => lane == Lane::Freq,
                None => are_hertz(values(rows, at)),
            }
        });
        let length = length.filter(|_| header.role(x) == Some(Role::Time))?;
        Some(Self { pitch: pitch?, length, is_end: is_end(length) })
    }

    /// For a table without headings. It also gives the column of the starts.
    pub fn guessed(rows: &Cells, numeric: &[usize]) -> Option<(usize, Self)> {
        let columns = numeric.first_chunk::<3>()?;
        NOTE_ORDERS.into_iter().find_map(|order| {
            let indices @ [start, length, pitch] = order.map(|place| columns[place]);
            // aubio lists the time of a silence alone.
            let rows = rows.iter().filter(|row| row.len() > 1);
            let note = |row: &Vec<&str>| {
                let [a, b, c] = indices.map(|at| parse(row.get(at)?, Unit::Plain));
                Some([a?, b?, c?]).filter(|note| note[1] > 0.0)
            };
            let mut notes: Vec<[f64; 3]> = rows.map(note).collect::<Option<_>>()?;
            // Notes may come as evenly as frames, but not as closely.
            let is_framed =
                is_dense(&Vec::from_iter(notes.iter().take(50).map(|it| [it[0], it[2]])));
            // Among hertz, 0 or less is a rest.
            if are_hertz(notes.iter().map(|note| note[2]).filter(|&pitch| pitch > 0.0)) {
                notes.retain(|note| note[2] > 0.0);
            }
            if is_framed || !notes.iter().all(|note| TONES.contains(&note[2])) {
                return None;
            }
            let is_end = notes.iter().all(|note| note[1] > note[0]);
            let end = |note: &[f64; 3]| if is_end { note[1] } else { note[0] + note[1] };
            let is_one_voice = notes.windows(2).all(|two| end(&two[0]) <= two[1][0] + OVERLAP);
            let fits = match order {
                // Several voices' hertz would pass for ends.
                [0, 1, 2] => notes.iter().any(|note| note[1] - note[0] < *TONES.start()),
                // Here the third may as well be a smoothing or a confidence.
                [0, 2, 1] => {
                    are_hertz(notes.iter().map(|note| note[2]))
                        && notes.iter().any(|note| note[1] != notes[0][1])
                        && notes.iter().all(|note| note[1].fract() != 0.0)
                        && is_one_voice
                }
                _ => {
                    is_end
                        && notes.iter().all(|note| note[2].fract() == 0.0 && note[2] <= 127.0)
                        && notes.iter().any(|note| note[0].fract() != 0.0)
                        && is_one_voice
                }
            };
            fits.then_some((start, Self { pitch, length, is_end }))
        })
    }

    /// Says how the columns were taken.
    pub fn told(self, header: &Header, x: usize) -> String {
        let [start, length, pitch] = [x, self.length, self.pitch].map(|at| header.label(at));
        let kind = if self.is_end { "end" } else { "duration" };
        format!(
            "each row is read as a note, with {start} as its start, {length} as its {kind} and \
             {pitch} as its pitch: to choose otherwise, head the columns start, duration or end, \
             and pitch, or else x, y and smoothing"
        )
    }
}

/// Whether they can only be measured frequencies, and no keys or percentages.
fn are_hertz(values: impl Iterator<Item = f64>) -> bool {
    let values = Vec::from_iter(values);
    values.iter().all(|value| TONES.contains(value))
        && values.iter().any(|value| *value > 100.0)
        && values.iter().any(|value| value.fract() != 0.0)
}

/// Of three or more columns without headings, the first that is a tracker's pitch.
pub fn track_among(rows: &Cells, numeric: &[usize]) -> Option<usize> {
    let [x, others @ ..] = numeric else { return None };
    others.iter().copied().take(MAX_TRACKS).filter(|_| others.len() > 1).find(|&y| {
        let number = |row: &[&str], at: usize| parse(row.get(at)?, Unit::Plain);
        let frames =
            rows.iter().filter_map(|row| Some([number(row, *x)?, number(row, y).unwrap_or(0.0)]));
        let frames = Vec::from_iter(frames);
        is_dense(&frames) && is_track(&frames)
    })
}

/// Whether three columns without headings are frames of a time, hertz and a confidence. That tells
/// a pitch even where its values would not.
pub fn has_confidence(rows: &Cells, numeric: &[usize]) -> bool {
    let &[x, y, third] = numeric else { return false };
    let frames = Vec::from_iter(values(rows, x).zip(values(rows, y)).map(<[f64; 2]>::from));
    let shares = Vec::from_iter(values(rows, third));
    is_dense(&frames)
        && frames.iter().all(|[_, y]| *y == 0.0 || TONES.contains(&y.abs()))
        && frames.iter().any(|[_, y]| y.fract() != 0.0)
        && shares.iter().all(|share| (0.0..=1.0).contains(share))
        && shares.iter().any(|share| (share * 100.0).fract() != 0.0 && *share != shares[0])
}

/// Reads a value a line, if those are a pitch. A line `above` may give the time between them.
pub fn read_untimed(
    lines: &[Line],
    above: &[Line],
    name: &str,
) -> Option<Result<Vec<Entry>, String>> {
    let value = |line: &str| if is_missing(line.trim()) { Some(0.0) } else { plain(line.trim()) };
    let values: Vec<f64> = lines.iter().map(|line| value(line.1)).collect::<Option<_>>()?;
    let frames = Vec::from_iter((0..).zip(&values).map(|(at, &y)| [0.01 * f64::from(at), y]));
    if frames.len() < 2 || !is_track(&frames) {
        return None;
    }
    // MIR-1K's keys are 20 ms apart, and most trackers' hertz 10 ms.
    let are_keys = values.iter().all(|&value| value <= 100.0);
    let (heading, usual_hop) = if are_keys { ("MIDI note", 0.02) } else { ("pitch", 0.01) };
    let told_hop = above.iter().find_map(|(_, line)| {
        let line = line.trim().to_lowercase();
        parse(line.strip_prefix("hop")?.trim_start_matches([' ', ':', '=']), Unit::Plain)
    });
    let hop = told_hop.filter(|hop| (1e-6..=1e3).contains(hop));
    let text = |(at, y): (u32, &f64)| {
        [format!("{:.9}", hop.unwrap_or(usual_hop) * f64::from(at)), format!("{y:e}")]
    };
    let texts = Vec::from_iter((0..).zip(&values).map(text));
    let cells = texts.iter().map(|row| row.iter().map(String::as_str).collect()).collect();
    let headed = above.iter().map(|line| line.1).find(|line| line.to_lowercase().contains("hz"));
    let mut entries = read_cells(&["seconds", headed.map_or(heading, |_| "Hz")], cells, name);
    if let (Ok(entries), None) = (&mut entries, hop) {
        entries[0].notes.push(format!(
            "it has no times, so its rows are taken to be {} ms apart: to choose otherwise, begin \
             with a line such as \"# hop 5 ms\"",
            usual_hop * 1e3
        ));
    }
    Some(entries)
}

impl Table<'_> {
    /// Each pitch holds until the next note starts. Of notes that start together, the highest counts.
    pub(super) fn read_notes(
        &self,
        columns: &Columns,
        [y, length]: [Column; 2],
        numbers: &Numbers,
        name: &str,
    ) -> Result<Entry, String> {
        let mut readers = [columns.x, length, y].map(|column| {
            (
                column,
                numbers.in_column(cells(&self.cells, column.index), self.separator, column.unit),
            )
        });
        let mut notes = Vec::new();
        for (&(line, _), row) in self.lines.iter().zip(&self.cells) {
            // A row without a pitch is a rest.
            if row.get(y.index).is_none_or(|cell| cell.is_empty() || is_missing(cell))
                || row.len() < 2
            {
                continue;
            }
            let [start, length, pitch] = readers.each_mut().map(|(column, numbers)| {
                numbers.read(line, row.get(column.index).unwrap_or(&""), column.unit)
            });
            let (start, is_end) = (start?, columns.tune.is_some_and(|notes| notes.is_end));
            if !start.is_finite() {
                return Err(format!("line {line}: a note cannot start at {start}"));
            }
            notes.push((line, start, if is_end { length? } else { start + length? }, pitch?));
        }
        let count = notes.len();
        notes.sort_by(|a, b| a.1.total_cmp(&b.1).then(b.3.total_cmp(&a.3)));
        notes.dedup_by_key(|note| note.1);
        let (mut rows, line) = (Rows::default(), Some(Segment::Bend(0.0)));
        for (index, &(number, start, end, pitch)) in notes.iter().enumerate() {
            let from = if index == 0 { start.min(0.0) } else { start };
            let until = notes.get(index + 1).map_or(end.max(start), |next| next.1);
            rows.push(number, from, pitch, line)?;
            rows.push(number, until, pitch, line)?;
        }
        let mut entry = rows.finish(name)?;
        if notes.len() < count {
            entry.notes.push("of notes that start together, only the highest is taken".to_owned());
        }
        Ok(entry)
    }
}
