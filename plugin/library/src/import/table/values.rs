//! Makes an envelope of each of a table's columns of values.

use envelope_core::Segment;
use stickpoint_sound::Lane;

use super::Table;
use super::cells::is_missing;
use super::columns::{Column, Columns, cells, suffix};
use super::header::Header;
use crate::import::entry::{Entry, ValueUnit, distinct, tidied};
use crate::import::heading::Heading;
use crate::import::meaning::describe_column;
use crate::import::number::{Numbers, Unit};
use crate::import::rows::Rows;
use crate::text::{one_line, quoted};

impl Table<'_> {
    pub(super) fn read_under(&self, header: &Header, name: &str) -> Result<Vec<Entry>, String> {
        let columns = Columns::find(header, &self.cells)?;
        let numbers = Numbers::of(self.cells.iter().flatten().copied());
        let read = |&y: &Column| {
            let (heading, label) = (header.heading(y.index), header.label(y.index));
            let id = Lane::from_id(&heading.text.to_lowercase()).map(Lane::id);
            let name =
                &one_line(if columns.values.len() > 1 { id.unwrap_or(heading.text) } else { name });
            let starts_silent =
                heading.lane().or(y.unit.lane()).is_none_or(|lane| lane == Lane::Amp);
            let tune = columns.tune.filter(|tune| tune.pitch == y.index);
            let (mut entry, gap) = match tune {
                Some(tune) => {
                    let own = Some(header.heading(tune.length).time_unit());
                    let unit = own.filter(|&unit| unit != Unit::Plain).unwrap_or(columns.x.unit);
                    let length = Column { index: tune.length, unit };
                    (self.read_notes(&columns, [y, length], &numbers, name)?, None)
                }
                None => self.read_column(&columns, y, &numbers, starts_silent, name)?,
            };
            let [x_unit, y_unit] = [columns.x, y]
                .map(|column| suffix(&self.cells, column.index).unwrap_or(column.unit));
            entry.time_unit = x_unit.time();
            if y_unit.value() == ValueUnit::Hertz
                && heading.is_empty()
                && header.titles_mention("cutoff filter")
            {
                entry.lane = Some(Lane::Filter);
            }
            let pitch = Heading::new("pitch");
            let heading = if tune.is_some() && heading.lane().is_none() { &pitch } else { heading };
            let entry = describe_column(entry, heading, y_unit, &label);
            gap.filter(|_| !entry.is_pitch()).map_or(Ok(entry), Err)
        };
        let mut entries =
            columns.values.iter().map(read).collect::<Result<Vec<Entry>, String>>()?;
        entries[0].notes.splice(..0, columns.notes);
        Ok(distinct(entries))
    }

    /// A missing value is read as 0, which only a pitch may be. If there is one, the refusal for
    /// anything else comes with the entry.
    fn read_column(
        &self,
        columns: &Columns,
        y: Column,
        numbers: &Numbers,
        starts_silent: bool,
        name: &str,
    ) -> Result<(Entry, Option<String>), String> {
        let shapes = [columns.smoothing, columns.bend]
            .map(|index| index.map(|index| Column { index, unit: Unit::Plain }));
        let mut readers = [Some(columns.x), Some(y), shapes[0], shapes[1]].map(|column| {
            let column = column?;
            Some((
                column,
                numbers.in_column(cells(&self.cells, column.index), self.separator, column.unit),
            ))
        });
        let (mut rows, mut notes, mut sum, mut gap) = (Rows::default(), Vec::new(), None, None);
        let mut refusal = None;
        for (&(line, _), row) in self.lines.iter().zip(&self.cells) {
            let cell = |index: usize| row.get(index).copied().filter(|cell| !cell.is_empty());
            // Lanes need not have their points at the same times.
            let is_absent = cell(y.index).is_none_or(is_missing);
            if columns.values.len() > 1 && !columns.adds_up && is_absent {
                gap.get_or_insert(line);
                continue;
            }
            let [x, y, smoothing, bend] = readers.each_mut().map(|reader| {
                let (column, numbers) = reader.as_mut()?;
                Some(numbers.read(line, cell(column.index)?, column.unit))
            });
            let missing = |name: &str| Err(format!("line {line}: {name} is missing"));
            let mut x = x.unwrap_or_else(|| missing("x"))?;
            let y = match y.unwrap_or_else(|| missing("y")) {
                Err(cause) if is_absent => {
                    refusal.get_or_insert(cause);
                    0.0
                }
                y => y?,
            };
            let segment = match (smoothing.transpose()?, bend.transpose()?) {
                (Some(_), Some(_)) => {
                    return Err(format!("line {line}: it has a smoothing and a bend"));
                }
                (smoothing, bend) => smoothing.map(Segment::Smoothing).or(bend.map(Segment::Bend)),
            };
            if let Some((index, cell)) = columns.beyond.and_then(|at| Some((at, cell(at)?))) {
                return Err(format!(
                    "line {line}: {} in column {} is beyond x, y and smoothing: head the columns \
                     with those names, and separate numbers that have decimal commas with semicolons",
                    quoted(cell),
                    index + 1
                ));
            }
            if columns.adds_up {
                if sum.is_none() && x != 0.0 {
                    let start = if starts_silent { 0.0 } else { y };
                    rows.push(line, 0.0, start, None)?;
                    notes.push(format!(
                        "each duration leads to its row's value, starting from {start}"
                    ));
                }
                x += sum.unwrap_or(0.0);
                sum = Some(x);
            }
            rows.push(line, x, y, segment)?;
        }
        let mut entry = rows.finish(name)?;
        if columns.adds_up {
            entry.envelope = entry.envelope.map(tidied);
        }
        notes.extend(
            gap.map(|line| {
                format!("rows without its value are left out, the first in line {line}")
            }),
        );
        notes.extend(readers.into_iter().flatten().find_map(|(_, numbers)| numbers.note));
        entry.notes.extend(notes);
        Ok((entry, refusal))
    }
}
