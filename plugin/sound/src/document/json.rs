//! The document as JSON: the form that projects and presets store.

use envelope_core::{Envelope, Moves, Point, Segment, Tie};
use serde_json::{Map, Value, json};

use super::{Cue, Cues, Document, FORMAT, Label, MAX_POINTS, OwnValues, Slot, SlotId};
use crate::{Lane, PerLane, Role, parse_json, read_values, write_values};

/// Before this format, `own`, `label`, `cues` and `macros` were unknown keys, which are ignored.
const FIRST_WITH_OWN: u64 = 4;

/// A lane's key that is false when absent, and how to read and set it.
type Switch = (&'static str, fn(&Envelope) -> bool, fn(Envelope, bool) -> Envelope);

const SWITCHES: [Switch; 4] = [
    ("restarts", Envelope::restarts, Envelope::with_restarts),
    ("loop_jumps", Envelope::loop_jumps, Envelope::with_loop_jumps),
    ("rings_out", Envelope::rings_out, Envelope::with_rings_out),
    ("steady", Envelope::is_steady, Envelope::with_steady),
];

impl Document {
    /// Reads a document from a JSON object, whose other keys are ignored.
    ///
    /// The error names the cue or the slot, the lane and point or the parameter, and the cause.
    pub fn from_json(value: &Value) -> Result<Self, String> {
        let object = value.as_object().ok_or("the envelopes are not a JSON object")?;
        let format = match object.get("format").and_then(Value::as_u64) {
            Some(format @ 1..=FORMAT) => format,
            Some(format) if format > FORMAT => {
                return Err(format!(
                    "format {format} is from a newer Stickpoint; this one reads up to format {FORMAT}"
                ));
            }
            _ => return Err(format!("\"format\" must be a number from 1 to {FORMAT}")),
        };
        let mut document = Self::default();
        document[SlotId::FIRST] = read_slot(value, SlotId::FIRST, format)?;
        if let Some(cues) = present(value, "cues").filter(|_| format >= FIRST_WITH_OWN) {
            document.cues = read_cues(cues)?;
        }
        let Some(slots) = present(value, "slots") else { return Ok(document) };
        for (key, slot) in slots.as_object().ok_or("\"slots\" must be an object")? {
            let id = SlotId::ALL[1..].iter().find(|id| id.number().to_string() == *key);
            let &id = id.ok_or_else(|| {
                let key: String = key.chars().take(20).collect();
                format!("\"slots\" has the key {key:?}, but holds 2 to 12; slot 1 is the top level")
            })?;
            document[id] = read_slot(slot, id, format)?;
        }
        Ok(document)
    }

    /// Reads the text that a project stored.
    pub fn from_text(text: &str) -> Result<Self, String> {
        Self::from_json(&parse_json(text)?)
    }

    /// The text for a project to store.
    pub fn to_text(&self) -> String {
        self.to_json().to_string()
    }

    /// The document as a JSON object, to which a preset adds its own keys.
    pub fn to_json(&self) -> Value {
        let mut object = write_slot(&self[SlotId::FIRST]);
        object["format"] = json!(FORMAT);
        let slots: Map<String, Value> = (SlotId::ALL[1..].iter())
            .filter(|&&id| !self[id].is_empty())
            .map(|&id| (id.number().to_string(), write_slot(&self[id])))
            .collect();
        if !slots.is_empty() {
            object["slots"] = Value::Object(slots);
        }
        if !self.cues.is_empty() {
            object["cues"] = self.cues.as_slice().iter().map(write_cue).collect();
        }
        object
    }
}

fn read_cues(cues: &Value) -> Result<Cues, String> {
    let cues = cues.as_array().ok_or("\"cues\" must be a list")?.iter().zip(1..);
    let read = |(cue, number): (&Value, usize)| {
        read_cue(cue).map_err(|cause| format!("cue {number}: {cause}"))
    };
    Cues::new(cues.map(read).collect::<Result<Vec<Cue>, String>>()?)
}

fn read_cue(cue: &Value) -> Result<Cue, String> {
    if !cue.is_object() {
        return Err("it must be an object with \"slot\", \"start\" and \"end\"".to_owned());
    }
    let is_meant = |slot: &SlotId| cue["slot"].as_f64() == Some(slot.number() as f64);
    let slot =
        SlotId::ALL.into_iter().find(is_meant).ok_or("\"slot\" must be a number from 1 to 12")?;
    let every = present(cue, "every").map(|_| read_number(cue, "every")).transpose()?;
    Cue::new(slot, read_number(cue, "start")?..read_number(cue, "end")?, every)
}

fn write_cue(cue: &Cue) -> Value {
    let mut object =
        json!({"slot": cue.slot().number(), "start": cue.beats().start, "end": cue.beats().end});
    if let Some(every) = cue.every() {
        object["every"] = json!(every);
    }
    object
}

fn read_slot(value: &Value, id: SlotId, format: u64) -> Result<Slot, String> {
    let in_slot = |cause: String| format!("slot {}: {cause}", id.number());
    // Most documents have one slot, and there the lane is place enough.
    let lanes = read_lanes(value, format)
        .map_err(|cause| if id == SlotId::FIRST { cause } else { in_slot(cause) })?;
    let mut slot = Slot { lanes, ..Slot::default() };
    if format >= FIRST_WITH_OWN {
        (slot.own, slot.label) = read_own_and_label(value).map_err(in_slot)?;
    }
    Ok(slot)
}

fn read_lanes(slot: &Value, format: u64) -> Result<PerLane<Option<Envelope>>, String> {
    if !(slot.is_object() || slot.is_null()) {
        return Err("it must be an object with lanes, or null".to_owned());
    }
    let read = if format >= FIRST_WITH_OWN { read_lane } else { read_untied_lane };
    let mut lanes = PerLane::default();
    for lane in Lane::ALL {
        lanes[lane] = present(slot, lane.id())
            .map(read)
            .transpose()
            .map_err(|cause| format!("{} lane: {cause}", lane.id()))?;
    }
    Ok(lanes)
}

fn write_slot(slot: &Slot) -> Value {
    let entry = |lane: Lane| (lane.id(), slot[lane].as_ref().map_or(Value::Null, write_lane));
    let mut object = Value::from_iter(Lane::ALL.map(entry));
    write_own_and_label(&mut object, &slot.own, &slot.label);
    object
}

/// Reads an object's keys `own` and `label`, which are empty when absent.
pub fn read_own_and_label(object: &Value) -> Result<(OwnValues, Label), String> {
    let values = read_values(object, "own")?;
    if let Some((param, _)) = values.iter().find(|(param, _)| !param.is(Role::Ownable)) {
        return Err(format!(
            "the parameter \"{}\" is shared by all slots, so it cannot be in \"own\"",
            param.spec().id
        ));
    }
    let label = present(object, "label").map_or(Some(""), Value::as_str);
    Ok((values.into_iter().collect(), label.ok_or("\"label\" must be a string")?.parse()?))
}

/// Adds to an object those of the two that are not empty.
pub fn write_own_and_label(object: &mut Value, own: &OwnValues, label: &Label) {
    if !own.is_empty() {
        object["own"] = write_values(own.iter());
    }
    if !label.is_empty() {
        object["label"] = json!(label.as_str());
    }
}

/// Reads one lane's object.
pub fn read_lane(lane: &Value) -> Result<Envelope, String> {
    let envelope = read_untied_lane(lane)?;
    let Some(ties) = present(lane, "macros") else { return Ok(envelope) };
    let ties = ties.as_array().ok_or("\"macros\" must be a list")?.iter().zip(1..);
    let read = |(tie, number): (&Value, usize)| {
        read_tie(tie).map_err(|cause| format!("\"macros\", tie {number}: {cause}"))
    };
    let ties = ties.map(read).collect::<Result<Vec<Tie>, String>>()?;
    envelope.with_ties(ties).map_err(|error| format!("\"macros\", {error}"))
}

fn read_untied_lane(lane: &Value) -> Result<Envelope, String> {
    let points = lane.get("points").and_then(Value::as_array).ok_or("\"points\" must be a list")?;
    if points.len() > MAX_POINTS {
        return Err(format!("{} points are more than the limit of {MAX_POINTS}", points.len()));
    }
    let points = points
        .iter()
        .zip(1..)
        .map(|(point, number): (&Value, usize)| {
            read_point(point).map_err(|cause| format!("point {number}: {cause}"))
        })
        .collect::<Result<Vec<Point>, String>>()?;
    let (stick, loop_point) = (read_index(lane, "stick")?, read_index(lane, "loop")?);
    let mut envelope = Envelope::new(points)
        .and_then(|envelope| envelope.with_stick(stick)?.with_loop(loop_point))
        .map_err(|error| error.to_string())?;
    for (key, _, set) in SWITCHES {
        envelope = set(envelope, read_flag(lane, key)?);
    }
    Ok(envelope)
}

/// One lane's object.
pub fn write_lane(envelope: &Envelope) -> Value {
    let points = envelope.points().iter().map(|&Point { x, y, segment }| match segment {
        Segment::Smoothing(f64::INFINITY) => json!({"x": x, "y": y, "smoothing": "inf"}),
        Segment::Smoothing(smoothing) => json!({"x": x, "y": y, "smoothing": smoothing}),
        Segment::Bend(bend) => json!({"x": x, "y": y, "bend": bend}),
    });
    let mut lane = json!({"stick": envelope.stick(), "loop": envelope.loop_point()});
    lane["points"] = points.collect();
    for (key, is_set, _) in SWITCHES {
        if is_set(envelope) {
            lane[key] = Value::Bool(true);
        }
    }
    if !envelope.ties().is_empty() {
        lane["macros"] = envelope.ties().iter().map(write_tie).collect();
    }
    lane
}

fn read_tie(tie: &Value) -> Result<Tie, String> {
    let is_meant = |index: &usize| tie["macro"].as_f64() == Some((index + 1) as f64);
    let macro_index = (0..Tie::MACROS).find(is_meant);
    let moves = Moves::ALL.into_iter().find(|moves| tie["moves"] == moves.id());
    let index = |key: &str| {
        let index = read_index(tie, key).ok().flatten();
        index.ok_or_else(|| format!("\"{key}\" must be a point's index from 0"))
    };
    Ok(Tie {
        macro_index: macro_index.ok_or("\"macro\" must be a number from 1 to 4")?,
        moves: moves.ok_or("\"moves\" must be \"time\" or \"level\"")?,
        first: index("first")?,
        last: index("last")?,
        amount: read_number(tie, "amount")?,
    })
}

fn write_tie(&Tie { macro_index, moves, first, last, amount }: &Tie) -> Value {
    let number = macro_index + 1;
    json!({"macro": number, "moves": moves.id(), "first": first, "last": last, "amount": amount})
}

fn read_point(point: &Value) -> Result<Point, String> {
    let number = |key: &str| read_number(point, key);
    let segment = match (present(point, "smoothing"), present(point, "bend")) {
        (Some(_), Some(_)) => return Err("it has both \"smoothing\" and \"bend\"".to_owned()),
        (Some(smoothing), None) if smoothing == "inf" => Segment::Smoothing(f64::INFINITY),
        (Some(_), None) => Segment::Smoothing(number("smoothing")?),
        (None, Some(_)) => Segment::Bend(number("bend")?),
        (None, None) => Segment::default(),
    };
    Ok(Point { x: number("x")?, y: number("y")?, segment })
}

fn read_number(object: &Value, key: &str) -> Result<f64, String> {
    object.get(key).and_then(Value::as_f64).ok_or_else(|| format!("\"{key}\" must be a number"))
}

fn read_index(lane: &Value, key: &str) -> Result<Option<usize>, String> {
    let read = |value: &Value| {
        let index = value.as_u64().and_then(|index| usize::try_from(index).ok());
        index.ok_or_else(|| format!("\"{key}\" must be a point's index from 0, or null"))
    };
    present(lane, key).map(read).transpose()
}

fn read_flag(lane: &Value, key: &str) -> Result<bool, String> {
    let flag = present(lane, key).map_or(Some(false), Value::as_bool);
    flag.ok_or_else(|| format!("\"{key}\" must be true or false"))
}

fn present<'a>(object: &'a Value, key: &str) -> Option<&'a Value> {
    object.get(key).filter(|value| !value.is_null())
}
