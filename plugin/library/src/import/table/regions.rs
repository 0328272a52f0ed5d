//! Tells a list of labelled regions from a table of values.

use super::Table;
use crate::import::number::{Unit, parse};

pub const REGIONS: &str = "it lists the starts and ends of labels, and no values: an envelope \
    needs a column of times and one of levels";

impl Table<'_> {
    /// Audacity's labels are a start and an end with six decimals each, and a text that may be empty.
    pub(super) fn lists_regions(&self) -> bool {
        let time = |cell: &&str| {
            let is_exact = cell.rsplit(['.', ',']).next().is_some_and(|end| end.len() == 6);
            parse(cell, Unit::Plain).filter(|_| is_exact)
        };
        // A backslash starts the frequencies of the label above.
        let rows = self.cells.iter().zip(&self.lines).filter(|(row, _)| row.first() != Some(&"\\"));
        let regions = rows.map(|(row, (_, line))| {
            let [start, end, text] = [0, 1, 2].map(|index| row.get(index).and_then(time));
            let has_text = line.matches('\t').count() > 1;
            Some(([start?, end?], has_text)).filter(|_| start <= end && text.is_none())
        });
        let Some(regions) = regions.collect::<Option<Vec<_>>>() else { return false };
        let times = regions.iter().flat_map(|(times, _)| times);
        self.separator == '\t'
            && (regions.iter().all(|&(_, has_text)| has_text)
                || regions.len() > 1 && times.is_sorted_by(|a, b| a < b))
    }
}
