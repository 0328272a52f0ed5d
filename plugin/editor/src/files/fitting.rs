//! What the editor asks of a fit, and what it says of one.

use std::sync::Arc;

use stickpoint_library::fit::{Fit, Options};
use stickpoint_sound::{Param, Product};

use super::placing::sentence;
use crate::model::{Recording, format_note};
use crate::scene::Scene;

/// More than can be edited by hand.
const FINEST_POINTS: usize = 256;

/// The effect takes only the level: its freq lane shifts a pitch that it does not know.
pub fn options(scene: &Scene) -> Options {
    let scale = scene.settings.choice(Param::FreqScale);
    let scale = (scene.product == Product::Instrument).then_some(scale);
    Options { finest_points: FINEST_POINTS, scale, in_tune: true, ..Options::default() }
}

/// Draws `fit` into the edited slot, as one step.
pub fn take(scene: &mut Scene, fit: Fit) {
    let recording = Arc::new(Recording::new(fit));
    scene.change(|change| change.fit(recording.clone()));
    scene.view.fit();
    scene.tell(summary(scene, &recording.fit));
}

pub fn summary(scene: &Scene, fit: &Fit) -> String {
    let result = match (scene.product, fit.recorded_key()) {
        (Product::Effect, _) => ", as a duck".to_owned(),
        _ if !scene.tracks_keys() => ". Pitch tracking is off, so every key plays it".to_owned(),
        (_, Some(key)) => format!(". It was {}, and is in tune on every key", format_note(key)),
        (_, None) => String::new(),
    };
    let notes = fit.notes.iter().map(|note| format!(" {}", sentence(note)));
    format!("Fitted to {}{result}.{}", fit.name, notes.collect::<String>())
}
