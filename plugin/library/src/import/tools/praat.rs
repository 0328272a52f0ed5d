//! Praat's tiers, as a text file, a short text file or a spreadsheet file.

use envelope_core::Segment;
use stickpoint_sound::{Lane, TimeUnit};

use super::Found;
use crate::import::entry::{Entry, Origin, ValueUnit};
use crate::import::number::{Unit, plain};
use crate::import::rows::Rows;
use crate::text::quoted;

pub fn read(text: &str, name: &str) -> Found {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    lines.next().filter(|(_, line)| line.contains("ooTextFile"))?;
    let class = lines.next().map_or("", |(_, line)| line.rsplit('=').next().unwrap_or(line));
    let class = class.split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty());
    Some(read_tier(class.unwrap_or_default(), lines, name).map(|entry| vec![entry]))
}

fn read_tier<'a>(
    class: &str,
    lines: impl Iterator<Item = (usize, &'a str)>,
    name: &str,
) -> Result<Entry, String> {
    let (unit, lane) = match class {
        "PitchTier" => (ValueUnit::Hertz, Some(Lane::Freq)),
        "IntensityTier" => (ValueUnit::Gain, Some(Lane::Amp)),
        "AmplitudeTier" | "DurationTier" | "RealTier" => (ValueUnit::Plain, None),
        _ => {
            let class = quoted(class);
            return Err(format!("it is Praat's {class}: save a PitchTier or an IntensityTier"));
        }
    };
    // Of a line with a label, only what follows its `=` counts. `!` starts a comment.
    let mut numbers = lines.flat_map(|(line, text)| {
        let text = text.split('!').next().unwrap_or(text).trim();
        let values = if text.ends_with(':') { "" } else { text.rsplit('=').next().unwrap_or(text) };
        values.split_whitespace().map(move |word| match plain(word) {
            Some(number) => Ok((line, number)),
            None => Err(format!("line {line}: {} is not a number", quoted(word))),
        })
    });
    let mut next = || numbers.next().unwrap_or_else(|| Err("it is cut off".to_owned()));
    let (_start, _end, (count_line, count)) = (next()?, next()?, next()?);
    let (mut rows, mut previous) = (Rows::default(), None);
    for _ in 0..count as usize {
        let ((line, x), (_, value)) = (next()?, next()?);
        let y = if unit == ValueUnit::Gain { Unit::Decibels.convert(value) } else { value };
        // A straight line in decibels is a bend in gain.
        let bend = previous
            .replace(y)
            .filter(|_| unit == ValueUnit::Gain)
            .map_or(0.0, |from| (y / from).ln());
        rows.push(
            line,
            x,
            y,
            Some(Segment::Bend(bend.clamp(-Segment::MAX_BEND, Segment::MAX_BEND))),
        )?;
    }
    if let Some(Ok((line, _))) = numbers.next() {
        return Err(format!(
            "line {line}: there are more points than the {count} of line {count_line}"
        ));
    }
    let time_unit = Some(TimeUnit::Seconds);
    Ok(Entry { origin: Origin::Other, unit, time_unit, lane, ..rows.finish(name)? })
}
