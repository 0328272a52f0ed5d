//! Which column of a table is which.

use envelope_core::Segment;
use stickpoint_sound::Lane;

use super::header::Header;
use crate::import::entry::{Entry, ValueUnit};
use crate::import::heading::{self, Heading};
use crate::import::number::{Numbers, Unit, is_number, parse, with_suffix};
use crate::text::quoted;

/// Above the highest key of a piano, hertz are more likely a cutoff than a pitch.
const HIGHEST_PITCH: f64 = 4186.0;

/// The cells of each row.
type Cells<'a> = [Vec<&'a str>];

#[derive(Clone, Copy)]
struct Column {
    index: usize,
    unit: Unit,
}

pub struct Columns {
    x: Column,
    y: Column,
    smoothing: Option<Column>,
    bend: Option<Column>,
    /// A cell from here on belongs to no column.
    count: usize,
}

impl Columns {
    pub fn find(header: &Header, rows: &Cells) -> Self {
        let [x, y] = named(header, rows).unwrap_or_else(|| guessed(header, rows));
        let other = |names| header.named(names).filter(|&index| index != x && index != y);
        let (smoothing, bend) = (other(heading::SMOOTHING), other(heading::BEND));
        let unheaded = Some(y + 1).filter(|&third| third >= header.headings.len() && third != x);
        let smoothing = smoothing.or(unheaded);
        let column = |index: usize, unit: fn(&Heading) -> Unit| Column {
            index,
            unit: header.headings.get(index).map_or(Unit::Plain, unit),
        };
        let [smoothing_column, bend] = [smoothing, bend]
            .map(|index| index.map(|index| column(index, |heading| heading.value_unit())));
        Self {
            x: column(x, |heading| heading.time_unit()),
            y: column(y, |heading| heading.value_unit()),
            smoothing: smoothing_column,
            bend,
            count: header.headings.len().max(x.max(y).max(smoothing.unwrap_or(0)) + 1),
        }
    }

    pub fn read(
        &self,
        line: usize,
        cells: &[&str],
        numbers: &mut Numbers,
    ) -> Result<(f64, f64, Option<Segment>), String> {
        let mut read = |column: Option<Column>| {
            let filled = column.and_then(|column| Some((*cells.get(column.index)?, column.unit)));
            let filled = filled.filter(|(cell, _)| !cell.is_empty());
            filled.map(|(cell, unit)| numbers.read(line, cell, unit)).transpose()
        };
        let missing = |name: &str| format!("line {line}: {name} is missing");
        let x = read(Some(self.x))?.ok_or_else(|| missing("x"))?;
        let y = read(Some(self.y))?.ok_or_else(|| missing("y"))?;
        let segment = match (read(self.smoothing)?, read(self.bend)?) {
            (Some(_), Some(_)) => {
                return Err(format!("line {line}: it has a smoothing and a bend"));
            }
            (smoothing, bend) => smoothing.map(Segment::Smoothing).or(bend.map(Segment::Bend)),
        };
        match (self.count..cells.len()).find(|&index| !cells[index].is_empty()) {
            Some(index) => Err(format!(
                "line {line}: {} in column {} is beyond x, y and smoothing: head the columns with \
                 those names, and separate numbers that have decimal commas with semicolons",
                quoted(cells[index]),
                index + 1
            )),
            None => Ok((x, y, segment)),
        }
    }

    /// Gives `entry` its units and its lane, and a note on each thing that was guessed.
    pub fn describe(&self, entry: &mut Entry, header: &Header, rows: &Cells) {
        let heading = |index: usize| header.headings.get(index).cloned().unwrap_or_default();
        let [x_unit, y_unit] = [self.x, self.y].map(|Column { index, unit }| {
            cells(rows, index).find_map(|cell| with_suffix(cell)?.1).unwrap_or(unit)
        });
        let high = values(rows, self.y).fold(0.0, f64::max);
        let (x_heading, y_heading) = (heading(self.x.index), heading(self.y.index));
        // Lower numbers would be ratios, or MIDI's keys.
        let is_in_hertz = y_heading.mentions(heading::FREQUENCY) && high >= 20.0
            || y_heading.mentions("pitch") && high > 127.0;
        entry.time_unit = x_unit.time();
        entry.unit =
            if y_unit == Unit::Plain && is_in_hertz { ValueUnit::Hertz } else { y_unit.value() };
        entry.lane = match entry.unit {
            ValueUnit::Plain => entry.lane,
            ValueUnit::Gain => Some(Lane::Amp),
            ValueUnit::Hertz if y_heading.mentions("cutoff filter") || high > HIGHEST_PITCH => {
                Some(Lane::Filter)
            }
            ValueUnit::Hertz => {
                entry.lane.filter(|&lane| lane == Lane::Filter).or(Some(Lane::Freq))
            }
            _ => Some(Lane::Freq),
        };

        let label = |index: usize| match heading(index) {
            heading if heading.is_empty() => format!("column {}", index + 1),
            heading => quoted(heading.text),
        };
        let used = [Some(self.x), Some(self.y), self.smoothing, self.bend];
        let is_unused = |index: &usize| !used.iter().flatten().any(|column| column.index == *index);
        let unused: Vec<String> = numeric(rows).filter(is_unused).map(label).collect();
        if !unused.is_empty() {
            let [x, y] = [self.x.index, self.y.index].map(label);
            entry.notes.push(format!(
                "x is {x} and y is {y}, without {}: head columns x, y, smoothing or bend to choose",
                unused.join(", ")
            ));
        }
        if let Some(Column { index, .. }) = self.smoothing
            && heading(index).is_empty()
            && cells(rows, index).next().is_some()
        {
            entry
                .notes
                .push(format!("column {} has no heading, and is read as smoothing", index + 1));
        }
        if x_unit == Unit::Plain
            && x_heading.mentions("sample samples frame frames tick ticks bar bars")
        {
            entry
                .notes
                .push(format!("{} is not converted to seconds or beats", quoted(x_heading.text)));
        }
        if let (Some(line), Unit::Plain, Unit::Plain) = (header.unit_line, x_unit, y_unit) {
            entry
                .notes
                .push(format!("line {line} names a unit but is no header, so none is applied"));
        }
    }
}

/// The columns of x and y, if the header names both.
fn named(header: &Header, rows: &Cells) -> Option<[usize; 2]> {
    let x = header.named(heading::X)?;
    // R heads the numbers of its rows with an X.
    let time = header.named("time").filter(|_| counts_up(rows, x));
    Some([time.unwrap_or(x), header.named(heading::Y)?])
}

/// The first two columns of numbers, after those of the rows, unless a heading says better.
fn guessed(header: &Header, rows: &Cells) -> [usize; 2] {
    let heading = |index: usize| header.headings.get(index);
    let mut columns: Vec<usize> = numeric(rows).collect();
    while let Some(place) = columns.iter().skip(1).position(|&index| {
        heading(index)
            .is_some_and(|heading| heading.is(heading::SMOOTHING) || heading.is(heading::BEND))
    }) && columns.len() > 2
    {
        columns.remove(place + 1);
    }
    if let [first, second, _, ..] = columns[..]
        && let Some(first_heading) = heading(first).filter(|_| heading(second).is_some())
        && !first_heading.is(heading::TIME)
        && (first_heading.is_empty()
            && values(rows, plain(first)).all(|value| value.fract() == 0.0)
            || first_heading.is(heading::ROW_NUMBER)
            || counts_up(rows, first)
                && values(rows, plain(second)).is_sorted()
                && !first_heading.is("x"))
    {
        columns.remove(0);
    }
    let called = |names: &str, other: Option<usize>| {
        let fits = |index: &usize| heading(*index).is_some_and(|heading| heading.is(names));
        columns
            .iter()
            .copied()
            .filter(|&index| Some(index) != other && !header.may_be_prose)
            .find(fits)
    };
    let x = called(heading::TIME, None).or(columns.first().copied()).unwrap_or(0);
    let y = [heading::Y, heading::FREQUENCY, heading::MEASURE]
        .iter()
        .find_map(|names| called(names, Some(x)));
    let others = || columns.iter().copied().filter(|&index| index != x);
    let before = others().rfind(|&index| heading(index).is_some_and(|heading| !heading.is_empty()));
    [x, y.or(others().find(|&index| index > x)).or(before).unwrap_or(x + 1)]
}

fn plain(index: usize) -> Column {
    Column { index, unit: Unit::Plain }
}

/// Those that are not empty.
fn cells<'a>(rows: &'a Cells, index: usize) -> impl Iterator<Item = &'a str> {
    rows.iter().filter_map(move |row| row.get(index).copied()).filter(|cell| !cell.is_empty())
}

fn values(rows: &Cells, column: Column) -> impl Iterator<Item = f64> {
    cells(rows, column.index).filter_map(move |cell| parse(cell, column.unit))
}

/// The columns in which there is a number.
fn numeric(rows: &Cells) -> impl Iterator<Item = usize> {
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    (0..width).filter(|&index| cells(rows, index).any(is_number))
}

/// Whether the column is 0, 1, 2… or 1, 2, 3…
fn counts_up(rows: &Cells, index: usize) -> bool {
    (0..2).any(|start| values(rows, plain(index)).eq((start..).take(rows.len()).map(f64::from)))
}
