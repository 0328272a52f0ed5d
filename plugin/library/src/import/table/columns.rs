//! Which column of a table is which.

use stickpoint_sound::Lane;

use super::cells::is_failed;
use super::header::Header;
use super::pitches::{Notes, has_confidence, track_among};
use super::regions::REGIONS;
use crate::import::heading::{self, Role};
use crate::import::number::{Unit, is_number, parse, with_suffix};
use crate::text::listed;

const NO_PITCH: &str = "it is like a pitch track in which no frame has a pitch: for levels, head \
    the columns x, y and smoothing";

/// The cells of each row.
pub type Cells<'a> = [Vec<&'a str>];

#[derive(Clone, Copy)]
pub struct Column {
    pub index: usize,
    pub unit: Unit,
}

pub struct Columns {
    pub x: Column,
    /// Whether x is the length of each row's segment.
    pub adds_up: bool,
    /// At least one.
    pub values: Vec<Column>,
    pub smoothing: Option<usize>,
    pub bend: Option<usize>,
    /// The first column of numbers past the headings and the values. It may be halves of decimals.
    pub beyond: Option<usize>,
    /// Set if each row is a note.
    pub tune: Option<Notes>,
    /// What was guessed or left out.
    pub notes: Vec<String>,
}

impl Columns {
    pub fn find(header: &Header, rows: &Cells) -> Result<Self, String> {
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        let filled = (0..width).filter(|&index| cells(rows, index).next().is_some());
        // One slip in a column that is headed as numbers must be an error, not make it labels.
        let (numeric, labels): (Vec<usize>, Vec<usize>) = filled.partition(|&index| {
            let numbers = cells(rows, index).filter(|cell| is_number(cell) || is_failed(cell));
            let needed = if header.role(index).is_some() { 1 } else { cells(rows, index).count() };
            2 * numbers.count() >= needed
        });
        let (mut x, mut values) = choose(header, rows, &numeric);
        let (mut tune, mut is_tracked) = (Notes::headed(header, rows, x, &values), false);
        let mut is_hertz = false;
        if let Some(notes) = tune {
            // Further pitches are the bends within a note.
            values.retain(|&at| at == notes.pitch || header.heading(at).lane() != Some(Lane::Freq));
        } else if !header.is_trusted && header.named(heading::SMOOTHING).is_none() {
            if let Some((start, notes)) = Notes::guessed(rows, &numeric) {
                (x, values, tune) = (start, vec![notes.pitch], Some(notes));
            } else if let Some(pitch) = track_among(rows, &numeric) {
                (values, is_tracked) = (vec![pitch], true);
            } else if has_confidence(rows, &numeric) {
                if self::values(rows, values[0]).all(|hertz| hertz <= 0.0) {
                    return Err(NO_PITCH.to_owned());
                }
                (is_tracked, is_hertz) = (true, true);
            }
        }
        let is_pitch = is_tracked || tune.is_some();
        let is_free = |index: &usize| {
            *index != x && !values.contains(index) && tune.is_none_or(|tune| tune.length != *index)
        };
        let [smoothing, bend] =
            [heading::SMOOTHING, heading::BEND].map(|names| header.named(names).filter(is_free));
        let third = Some(values[0] + 1).filter(|&third| third >= header.headings.len());
        let unheaded = third.filter(|third| is_free(third) && numeric.contains(third) && !is_pitch);
        let mut columns = Self {
            x: Column { index: x, unit: Unit::Plain },
            adds_up: header.role(x) == Some(Role::Duration),
            values: Vec::new(),
            smoothing: smoothing.or(unheaded),
            bend,
            beyond: None,
            tune,
            notes: Vec::new(),
        };
        columns.x.unit = columns.unit(header, rows, x, true);
        for &index in &values {
            let unit =
                if is_hertz { Unit::Hertz } else { columns.unit(header, rows, index, false) };
            columns.values.push(Column { index, unit });
        }
        columns.check_time(header, rows)?;

        let names = |indices: &[usize]| listed(indices.iter().map(|&index| header.label(index)));
        let is_unused = |index: &usize| {
            is_free(index) && ![columns.smoothing, columns.bend].contains(&Some(*index))
        };
        let [unused, labels] =
            [numeric, labels].map(|indices| Vec::from_iter(indices.into_iter().filter(is_unused)));
        let count =
            values.iter().fold(header.headings.len().max(x + 1), |count, y| count.max(y + 1));
        columns.beyond = unused.iter().copied().find(|&index| index >= count && !is_pitch);
        columns.notes.extend(tune.map(|tune| tune.told(header, x)));
        let is_guessed = |&index: &usize| header.has_heading(index) && header.role(index).is_none();
        let taken = format!("x is {} and y is {}", header.label(x), names(&values));
        if !unused.is_empty() && tune.is_some() {
            columns.notes.push(format!("it is read without {}", names(&unused)));
        } else if !unused.is_empty() {
            let advice =
                "head columns time, level, pitch, cutoff, pan, smoothing or bend to choose";
            columns.notes.push(format!("{taken}, without {}: {advice}", names(&unused)));
        } else if header.is_trusted && [x, values[0]].iter().any(is_guessed) {
            columns.notes.push(taken);
        }
        if !labels.is_empty() {
            columns.notes.push(format!("the labels in {} are left out", names(&labels)));
        }
        if let (None, Some(index)) = (smoothing, unheaded) {
            let number = index + 1;
            columns.notes.push(format!("column {number} has no heading, and is read as smoothing"));
        }
        if columns.x.unit == Unit::Plain
            && header.heading(x).mentions("sample samples frame frames tick ticks bar bars")
        {
            columns.notes.push(format!("{} is not converted to seconds or beats", header.label(x)));
        }
        Ok(columns)
    }

    /// The unit of the column's heading, or else the one that the titles have for it.
    fn unit(&mut self, header: &Header, rows: &Cells, index: usize, is_x: bool) -> Unit {
        let heading = header.heading(index);
        let own = if is_x { heading.time_unit() } else { heading.value_unit() };
        let suits = |unit: Unit| match (is_x, heading.lane(), unit) {
            (true, ..) => unit.time().is_some(),
            (_, _, Unit::Percent) | (_, None, _) => unit.time().is_none(),
            (_, Some(Lane::Filter), Unit::Hertz | Unit::Kilohertz) => true,
            (_, lane, _) => lane == unit.lane(),
        };
        let mut offered = header.title_units.iter().filter(|(_, unit)| suits(*unit));
        let label = header.label(index);
        let (line, unit) = match offered.next() {
            _ if own != Unit::Plain || suffix(rows, index).is_some() => return own,
            Some(&offer) => offer,
            None if heading.lane() == Some(Lane::Amp)
                && values(rows, index).all(|level| level <= 0.0)
                && values(rows, index).any(|level| level < -1.0) =>
            {
                self.notes.push(format!("{label} is read as decibels"));
                return Unit::Decibels;
            }
            None => return own,
        };
        let is_share = !is_x && values(rows, index).all(|value| (0.0..=1.0).contains(&value));
        if is_share || offered.any(|other| other.1 != unit) {
            self.notes.push(format!("line {line} names a unit, which is not applied to {label}"));
            return Unit::Plain;
        }
        self.notes.push(format!("{label} is in the unit that line {line} names"));
        unit
    }

    /// Refuses a table of something over frequency, or of regions.
    fn check_time(&self, header: &Header, rows: &Cells) -> Result<(), String> {
        let (x, y) = (self.x.index, self.values[0].index);
        let unit = suffix(rows, x).unwrap_or(header.heading(x).value_unit());
        let is_value = |index: usize| header.role(index) == Some(Role::Value);
        let is_spectrum = header.role(x).is_none()
            && (header.titles_mention("spectrum spektrum")
                || header.titles_mention("frequency") && header.titles_mention("response"));
        let is_quantity = header.heading(x).is(heading::NO_TIME)
            && header.role(x) != Some(Role::Time)
            && !self.adds_up
            || is_value(x) && is_value(y);
        if unit.lane().is_some() || is_quantity || is_spectrum {
            return Err(format!(
                "its x, {}, is no time, as in a spectrum: an envelope needs a column headed time \
                 or duration",
                header.label(x)
            ));
        }
        if header.role(y) == Some(Role::End) { Err(REGIONS.to_owned()) } else { Ok(()) }
    }
}

/// The columns of x and of the values: by their headings, or else the first two that have numbers.
fn choose(header: &Header, rows: &Cells, numeric: &[usize]) -> (usize, Vec<usize>) {
    let is_shape = |index: usize| {
        let names = [heading::SMOOTHING, heading::BEND];
        header.headings.get(index).is_some_and(|heading| names.iter().any(|name| heading.is(name)))
    };
    let mut columns = numeric.to_vec();
    while let Some(place) = columns.iter().skip(1).position(|&index| is_shape(index))
        && columns.len() > 2
    {
        columns.remove(place + 1);
    }
    if columns.len() > 2 && numbers_rows(header, rows, columns[0], columns[1]) {
        columns.remove(0);
    }
    let with =
        |role: Role| columns.iter().copied().filter(move |&at| header.role(at) == Some(role));
    let rank = |&index: &usize| {
        let mut names = heading::TIME.split(' ');
        names.position(|name| header.heading(index).is(name)).unwrap_or(usize::MAX)
    };
    let x = with(Role::Time).min_by_key(rank).or(with(Role::Duration).next());
    let x = x.or(columns.first().copied()).unwrap_or(0);
    let others = || columns.iter().copied().filter(|&index| index != x);
    let is_value = |&index: &usize| header.role(index) == Some(Role::Value);
    let mut values: Vec<usize> = others().filter(is_value).collect();
    if values.is_empty() {
        let headed = (0..header.headings.len()).find(|index| *index != x && is_value(index));
        let before = others().rfind(|&index| header.has_heading(index));
        values.push(others().find(|&index| index > x).or(headed).or(before).unwrap_or(x + 1));
    }
    (x, values)
}

/// Whether the column `first` only numbers the rows.
fn numbers_rows(header: &Header, rows: &Cells, first: usize, second: usize) -> bool {
    let Some(heading) = header.headings.get(first).filter(|_| second < header.headings.len())
    else {
        return false;
    };
    let counts_up =
        || (0..2).any(|start| values(rows, first).eq((start..).take(rows.len()).map(f64::from)));
    match heading.role() {
        // R heads them with an X.
        Some(_) => heading.is("x") && header.named("time").is_some() && counts_up(),
        None if heading.is_empty() => values(rows, first).all(|value| value.fract() == 0.0),
        None => heading.is(heading::ROW_NUMBER) || counts_up() && values(rows, second).is_sorted(),
    }
}

/// Those that are not empty.
pub fn cells<'a>(rows: &'a Cells, index: usize) -> impl Iterator<Item = &'a str> {
    rows.iter().filter_map(move |row| row.get(index).copied()).filter(|cell| !cell.is_empty())
}

/// The first unit that follows a number of the column.
pub fn suffix(rows: &Cells, index: usize) -> Option<Unit> {
    cells(rows, index).find_map(|cell| with_suffix(cell)?.1)
}

pub fn values(rows: &Cells, index: usize) -> impl Iterator<Item = f64> {
    cells(rows, index).filter_map(|cell| parse(cell, Unit::Plain))
}
