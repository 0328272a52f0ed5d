//! The document as JSON: the form that projects and presets store.

use envelope_core::{Envelope, Point, Segment};
use serde_json::{Map, Value, json};

use super::{Document, FORMAT, Lane, MAX_POINTS};
use crate::parse_json;

impl Document {
    /// Reads a document from a JSON object, whose other keys are ignored.
    ///
    /// The error names the lane, the point and the cause.
    pub fn from_json(value: &Value) -> Result<Self, String> {
        let object = value.as_object().ok_or("the envelopes are not a JSON object")?;
        match object.get("format").and_then(Value::as_u64) {
            Some(FORMAT) => {}
            Some(format) if format > FORMAT => {
                return Err(format!(
                    "format {format} is from a newer Stickpoint; this one reads format {FORMAT}"
                ));
            }
            _ => return Err(format!("\"format\" must be the number {FORMAT}")),
        }
        let mut document = Self::default();
        for lane in Lane::ALL {
            document[lane] = present(value, lane.id())
                .map(read_lane)
                .transpose()
                .map_err(|cause| format!("{} lane: {cause}", lane.id()))?;
        }
        Ok(document)
    }

    /// Reads the text that a project stored.
    pub fn from_text(text: &str) -> Result<Self, String> {
        Self::from_json(&parse_json(text)?)
    }

    /// The text for a project to store.
    pub fn to_text(&self) -> String {
        Value::Object(self.to_json()).to_string()
    }

    /// The document as a JSON object, to which a preset adds its own keys.
    pub fn to_json(&self) -> Map<String, Value> {
        let mut object = Map::from_iter([("format".to_owned(), json!(FORMAT))]);
        for lane in Lane::ALL {
            object.insert(lane.id().to_owned(), json!(self[lane].as_ref().map(write_lane)));
        }
        object
    }
}

/// Reads one lane's object.
pub fn read_lane(lane: &Value) -> Result<Envelope, String> {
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
    Envelope::new(points)
        .and_then(|envelope| envelope.with_stick(stick)?.with_loop(loop_point))
        .map_err(|error| error.to_string())
}

/// One lane's object.
pub fn write_lane(envelope: &Envelope) -> Value {
    let points = envelope.points().iter().map(|&Point { x, y, segment }| match segment {
        Segment::Smoothing(f64::INFINITY) => json!({"x": x, "y": y, "smoothing": "inf"}),
        Segment::Smoothing(smoothing) => json!({"x": x, "y": y, "smoothing": smoothing}),
        Segment::Bend(bend) => json!({"x": x, "y": y, "bend": bend}),
    });
    json!({
        "points": points.collect::<Vec<Value>>(),
        "stick": envelope.stick(),
        "loop": envelope.loop_point(),
    })
}

fn read_point(point: &Value) -> Result<Point, String> {
    let number = |key: &str| {
        point.get(key).and_then(Value::as_f64).ok_or_else(|| format!("\"{key}\" must be a number"))
    };
    let segment = match (present(point, "smoothing"), present(point, "bend")) {
        (Some(_), Some(_)) => return Err("it has both \"smoothing\" and \"bend\"".to_owned()),
        (Some(smoothing), None) if smoothing == "inf" => Segment::Smoothing(f64::INFINITY),
        (Some(_), None) => Segment::Smoothing(number("smoothing")?),
        (None, Some(_)) => Segment::Bend(number("bend")?),
        (None, None) => Segment::default(),
    };
    Ok(Point { x: number("x")?, y: number("y")?, segment })
}

fn read_index(lane: &Value, key: &str) -> Result<Option<usize>, String> {
    let read = |value: &Value| {
        let index = value.as_u64().and_then(|index| usize::try_from(index).ok());
        index.ok_or_else(|| format!("\"{key}\" must be a point's index from 0, or null"))
    };
    present(lane, key).map(read).transpose()
}

fn present<'a>(object: &'a Value, key: &str) -> Option<&'a Value> {
    object.get(key).filter(|value| !value.is_null())
}
