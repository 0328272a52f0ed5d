//! The envelopes of a `.vital` preset, which stick at their sustain.

use envelope_core::{Envelope, Segment};
use serde_json::Value;

use crate::import::approximate::bend_through;
use crate::import::outline::{Outline, blend};

/// `is_gain` squares it, as Vital does for a voice's amplitude.
pub fn draw(settings: &Value, number: usize, is_gain: bool) -> Result<Envelope, String> {
    let setting = |name: &str, default: f64| {
        settings[format!("env_{number}_{name}")].as_f64().unwrap_or(default)
    };
    // The knobs hold the fourth roots of seconds.
    let seconds = |name: &str, default: f64| setting(name, default).clamp(0.0, 10.0).powi(4);
    let power = |name: &str, default: f64| setting(name, default).clamp(-20.0, 20.0);
    let sustain = setting("sustain", 1.0).clamp(0.0, 1.0);
    let mut outline = Outline::new(0.0, 0.0);
    for (time, [from, to], bend) in [
        (seconds("delay", 0.0), [0.0, 0.0], 0.0),
        (seconds("attack", 0.1495), [0.0, 1.0], -power("attack_power", 0.0)),
        (seconds("hold", 0.0), [1.0, 1.0], 0.0),
        (seconds("decay", 1.0), [1.0, sustain], power("decay_power", -2.0)),
    ] {
        let x = outline.end().x + time;
        match is_gain {
            true => outline.curve_to(x, to * to, |p| {
                let level = blend(from, to, Segment::Bend(bend).progress(p));
                (level * level - from * from) / (to * to - from * from)
            }),
            false => outline.bend_to(x, to, bend),
        }
    }
    // The release stays one segment, since it starts from wherever the note ends.
    let (stick, bend) = (outline.end_index(), power("release_power", -2.0));
    let halfway = 1.0 - Segment::Bend(bend).progress(0.5);
    let bend = if is_gain { bend_through([1.0, halfway * halfway, 0.0]) } else { bend };
    outline.bend_to(outline.end().x + seconds("release", 0.5476).max(1e-6), 0.0, bend);
    Ok(outline.finish(Some(stick), None)?.with_restarts(!is_gain))
}
