//! The `.modpreset` files of Surge XT that hold an MSEG.

mod segment;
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

/// Controls that act on the MSEG from outside, with the values at which they do nothing.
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
            "it is XML of the kind {}, and only Surge XT's MSEGs are read",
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
        if shape != 8.0 {
            let shape = SHAPES.get(shape as usize).unwrap_or(&"unknown");
            return Err(format!(
                "it is a Surge XT modulator that is {shape}, and only MSEGs are read"
            ));
        }
        let is_synced = self.number("rate", "temposync", 0.0)? != 0.0;
        let unit_length =
            (f64::from(is_synced) - self.number("rate", "v", 0.0)?.clamp(-16.0, 16.0)).exp2();
        let segments = self.segments()?;
        let unit = if is_synced { TimeUnit::Beats } else { TimeUnit::Seconds };
        let mut entry = Entry::foreign(name, Ok(self.draw(&segments, unit_length)?), Some(unit));
        for (control, neutral) in LEFT_OUT {
            if self.number(control, "v", neutral)? != neutral {
                entry.notes.push(format!("the modulator's {control} is left out"));
            }
        }
        if segments.iter().any(MsegSegment::is_random) {
            entry.notes.push("its random segments are drawn as straight lines".to_owned());
        }
        Ok(entry)
    }

    fn segments(&self) -> Result<Vec<MsegSegment>, String> {
        let deform = self.number("deform", "v", 0.0)?;
        let active = self.number("mseg", "activeSegments", f64::MAX)? as usize;
        let elements = self.0.iter().filter(|element| element.name == "segment").take(active);
        let read = |(element, number): (_, usize)| {
            MsegSegment::read(element, deform).map_err(|cause| format!("segment {number}: {cause}"))
        };
        elements.zip(1..).map(read).collect()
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
