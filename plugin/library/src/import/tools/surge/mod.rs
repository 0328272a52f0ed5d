//! The `.modpreset` files of Surge XT that hold an MSEG or a step sequence.

mod segment;
mod steps;
mod xml;

use envelope_core::Envelope;
use stickpoint_sound::TimeUnit;

use self::segment::MsegSegment;
use self::xml::Element;
use super::Found;
use crate::import::entry::Entry;
use crate::import::outline::Outline;
use crate::text::quoted;

/// By their numbers.
const SHAPES: [&str; 10] = [
    "a sine",
    "a triangle",
    "a square",
    "a sawtooth",
    "noise",
    "sample and hold",
    "an ordinary envelope",
    "a step sequence",
    "an MSEG",
    "a formula",
];

/// Controls that act on the shape from outside, with the values at which they do nothing.
const LEFT_OUT: [(&str, f64); 5] =
    [("phase", 0.0), ("magnitude", 1.0), ("delay", -8.0), ("attack", -8.0), ("sustain", 1.0)];

pub fn read(text: &str, name: &str) -> Found {
    Some(match xml::root(text)? {
        "lfo" => xml::elements(text)
            .and_then(|elements| Modulator(elements).read(name))
            .map(|entry| vec![entry]),
        "patch" => Err("it is a Surge XT patch: save its MSEG as a modulator preset".to_owned()),
        "Ableton" => Err("it is an Ableton Live file, whose automation is not read".to_owned()),
        // A REAPER chunk opens like this, but is not closed like it.
        _ if !text.contains("</") && !text.contains("/>") => return None,
        root => Err(format!(
            "it is XML of the kind {}, and only Surge XT's modulators are read",
            quoted(root)
        )),
    })
}

struct Modulator<'a>(Vec<Element<'a>>);

impl Modulator<'_> {
    fn number(&self, element: &str, key: &str, default: f64) -> Result<f64, String> {
        let found = self.0.iter().find(|found| found.name == element);
        let number = found.map_or(Ok(default), |found| found.number(key, Some(default)));
        number.map_err(|cause| format!("<{element}>: {cause}"))
    }

    fn read(&self, name: &str) -> Result<Entry, String> {
        let shape = self.number("lfo", "shape", 8.0)?;
        let is_synced = self.number("rate", "temposync", 0.0)? != 0.0;
        let octaves = f64::from(is_synced) - self.number("rate", "v", 0.0)?.clamp(-16.0, 16.0);
        let length = snapped((octaves - octaves.floor()).exp2(), 2) * octaves.floor().exp2();
        let (envelope, note) = match shape {
            7.0 => self.read_steps(length)?,
            8.0 => {
                let segments = self.segments()?;
                let is_random = segments.iter().any(MsegSegment::is_random);
                let note = is_random.then_some("its random segments are drawn as straight lines");
                (self.draw(&segments, length)?, note)
            }
            _ => {
                let shape = SHAPES.get(shape as usize).unwrap_or(&"unknown");
                return Err(format!(
                    "it is a Surge XT modulator that is {shape}, and only MSEGs and step sequences \
                     are read"
                ));
            }
        };
        let unit = if is_synced { TimeUnit::Beats } else { TimeUnit::Seconds };
        let mut entry = Entry::foreign(name, Ok(envelope), Some(unit));
        for (control, neutral) in LEFT_OUT {
            if self.number(control, "v", neutral)? != neutral {
                let control = if (control, shape) == ("phase", 7.0) { "shuffle" } else { control };
                entry.notes.push(format!("the modulator's {control} is left out"));
            }
        }
        entry.notes.extend(note.map(str::to_owned));
        Ok(entry)
    }

    fn read_steps(&self, length: f64) -> Result<(Envelope, Option<&'static str>), String> {
        let sequence = self.0.iter().find(|element| element.name == "sequence");
        let sequence = sequence.ok_or("it is a step sequence without steps")?;
        let is_unipolar = self.number("unipolar", "i", 0.0)? != 0.0;
        let deform = self.number("deform", "v", 0.0)?;
        let is_rounded =
            deform > 0.5 || deform > 0.0 && self.number("deform", "deform_type", 0.0)? != 0.0;
        let note =
            is_rounded.then_some("its glides are drawn as lines from the start of each step");
        Ok((steps::draw(sequence, is_unipolar, deform, length)?, note))
    }

    fn segments(&self) -> Result<Vec<MsegSegment>, String> {
        let deform = self.number("deform", "v", 0.0)?;
        let active = self.number("mseg", "activeSegments", f64::MAX)? as usize;
        let elements = self.0.iter().filter(|element| element.name == "segment").take(active);
        let read = |(element, number): (_, usize)| {
            MsegSegment::read(element, deform).map_err(|cause| format!("segment {number}: {cause}"))
        };
        let mut segments = elements.zip(1..).map(read).collect::<Result<Vec<_>, _>>()?;
        let (mut written, mut start) = (0.0, 0.0);
        for (segment, count) in segments.iter_mut().zip(1..) {
            written += segment.duration;
            let end =
                if segment.duration > 0.0 { snapped(written, count).max(start) } else { start };
            (segment.duration, start) = (end - start, end);
        }
        Ok(segments)
    }

    fn draw(&self, segments: &[MsegSegment], unit_length: f64) -> Result<Envelope, String> {
        let (Some(first), Some(last)) = (segments.first(), segments.last()) else {
            return Err("its MSEG has no segments".to_owned());
        };
        let setting = |key: &str, default: f64| self.number("mseg", key, default);
        let last_value = if setting("endpointMode", 2.0)? == 1.0 { first.start } else { last.end };
        let ends = segments[1..].iter().map(|next| next.start).chain([last_value]);
        let mut outline = Outline::new(0.0, first.start);
        // The point at which each segment starts, and the last.
        let mut bounds = vec![0];
        for (segment, end) in segments.iter().zip(ends) {
            segment.draw(&mut outline, end);
            bounds.push(outline.end_index());
        }
        // A mark of -1, or past the end, is not set.
        let mark = |key: &str| {
            Ok::<_, String>(
                usize::try_from(setting(key, -1.0)? as i64)
                    .ok()
                    .filter(|&mark| mark < segments.len()),
            )
        };
        let (stick, loop_point) =
            match (setting("editMode", 0.0)? == 1.0, setting("loopMode", 2.0)? == 1.0) {
                (true, _) => (Some(segments.len()), Some(0)),
                (false, true) => (None, None),
                (false, false) => (
                    mark("loopEnd")?.map(|end| end + 1).or(Some(segments.len())),
                    mark("loopStart")?.or(Some(0)),
                ),
            };
        outline.stretch(unit_length);
        let [stick, loop_point] = [stick, loop_point].map(|mark| mark.map(|bound| bounds[bound]));
        Ok(outline.finish(stick, loop_point)?.with_restarts(true).with_loop_jumps(true))
    }
}

/// The simple fraction that a sum of `count` numbers with six decimals stands for, if there is one.
fn snapped(sum: f64, count: u32) -> f64 {
    let mut fractions = (1..=96).map(f64::from).map(|parts| (sum * parts).round() / parts);
    fractions.find(|fraction| (fraction - sum).abs() < 1e-6 * f64::from(count)).unwrap_or(sum)
}
