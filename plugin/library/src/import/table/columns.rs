//! Which column of a table is which.

use envelope_core::{Point, Segment};

use crate::import::number::{Numbers, Unit, parse};
use crate::text::quoted;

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
    /// The columns that the header names and we do not use: notes, row numbers.
    ignored: Vec<usize>,
}

impl Columns {
    /// By their headings where x and y are named, and else in order from the first that is filled.
    pub fn find(header: &[&str], first_row: &[&str]) -> Result<Self, String> {
        let headings: Vec<Vec<String>> = header.iter().map(|heading| words(heading)).collect();
        let column = |index: usize| {
            let words = headings.get(index).map_or(&[][..], Vec::as_slice);
            Column {
                index,
                unit: words.iter().find_map(|word| Unit::named(word)).unwrap_or_default(),
            }
        };
        let named = |names: &str| {
            let starts = |name: &str| {
                headings.iter().position(|words| words.first().is_some_and(|word| word == name))
            };
            names.split(' ').find_map(starts).map(column)
        };
        let (smoothing, bend) = (named("smoothing smooth s"), named("bend"));
        let x = named("x time t seconds beats beat ms position");
        let y = named("y value level amplitude amp gain volume");
        if let (Some(x), Some(y)) = (x, y) {
            let used = [Some(x), Some(y), smoothing, bend].map(|used| used.map(|used| used.index));
            let ignored: Vec<usize> =
                (0..header.len()).filter(|&index| !used.contains(&Some(index))).collect();
            let third = y.index + 1;
            let holds_number = |cell: &&str| parse(cell, Unit::Plain).is_some();
            if ignored.contains(&third)
                && smoothing.or(bend).is_none()
                && first_row.get(third).is_some_and(holds_number)
            {
                return Err(format!(
                    "the column {} is not understood: name it smoothing or bend, or remove it",
                    quoted(header[third])
                ));
            }
            let unnamed = (third == header.len()).then(|| column(third));
            return Ok(Self { x, y, smoothing: smoothing.or(unnamed), bend, ignored });
        }
        let first = first_row.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
        let [x, y, third] = [first, first + 1, first + 2].map(column);
        let smoothing = bend.is_none_or(|bend| bend.index != third.index).then_some(third);
        Ok(Self { x, y, smoothing, bend, ignored: Vec::new() })
    }

    pub fn read(
        &self,
        line: usize,
        cells: &[&str],
        numbers: &mut Numbers,
        inherited: Segment,
    ) -> Result<Point, String> {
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
            (Some(smoothing), None) => Segment::Smoothing(smoothing),
            (None, Some(bend)) => Segment::Bend(bend),
            (None, None) => inherited,
        };
        match (0..cells.len()).find(|&index| !cells[index].is_empty() && !self.contains(index)) {
            Some(index) => Err(format!(
                "line {line}: {} in column {} is beyond x, y and smoothing: head the columns with \
                 those names, and separate numbers that have decimal commas with semicolons",
                quoted(cells[index]),
                index + 1
            )),
            None => Ok(Point { x, y, segment }),
        }
    }

    fn contains(&self, index: usize) -> bool {
        let used = [Some(self.x), Some(self.y), self.smoothing, self.bend];
        used.iter().flatten().any(|column| column.index == index) || self.ignored.contains(&index)
    }
}

/// "Time (ms)" is `time` and `ms`.
fn words(heading: &str) -> Vec<String> {
    let words = heading.split(|c: char| !c.is_alphanumeric() && c != '%');
    words.filter(|word| !word.is_empty()).take(8).map(str::to_lowercase).collect()
}
