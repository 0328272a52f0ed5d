//! Surge XT's step sequencer.

use envelope_core::Envelope;

use super::segment::unipolar;
use super::xml::Element;
use crate::import::outline::Outline;

const STEPS: usize = 16;

/// Each step is `length` long. Above 0, `deform` glides into it; below 0, it decays within it.
pub fn draw(
    sequence: &Element,
    is_unipolar: bool,
    deform: f64,
    length: f64,
) -> Result<Envelope, String> {
    let mark = |key: &str, default: f64| {
        sequence.number(key, Some(default)).map(|step| (step as usize).min(STEPS - 1))
    };
    // Marks that have crossed loop the steps between them.
    let (start, end) = match (mark("loop_start", 0.0)?, mark("loop_end", 15.0)?) {
        (start, end) if end < start => (end + 1, (start - 1).max(end + 1)),
        marks => marks,
    };
    let level = |value: f64| if is_unipolar { value.clamp(0.0, 1.0) } else { unipolar(value) };
    // Steps of 0 are not written.
    let levels = (0..=end).map(|step| sequence.number(&format!("s{step}"), Some(0.0)).map(level));
    let levels = levels.collect::<Result<Vec<f64>, String>>()?;
    let glides = deform > 0.0;
    let (mut outline, mut loop_point) =
        (Outline::new(0.0, levels[if glides { end } else { 0 }]), 0);
    for (step, &y) in levels.iter().enumerate() {
        if step == start {
            loop_point = outline.end_index();
        }
        let x = |share: f64| step as f64 + share.clamp(0.0, 1.0);
        outline.bend_to(x(2.0 * deform), y, 0.0);
        if deform < 0.0 {
            outline.bend_to(x(1.0 + 2.0 * deform), y, 0.0);
            outline.bend_to(x(2.0 + 2.0 * deform), level(0.0), 0.0);
        }
        outline.bend_to(x(1.0), outline.end().y, 0.0);
    }
    outline.stretch(length);
    let stick = outline.end_index();
    Ok(outline.finish(Some(stick), Some(loop_point))?.with_restarts(true).with_loop_jumps(!glides))
}
