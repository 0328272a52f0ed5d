//! Plays lanes for the editor's pictures, with the code that plays them for the ear.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use stickpoint_sound::{Document, Lane, Param, Role, Settings, SlotId};

use crate::context::Context;
use crate::dsp::vector::CHUNK;
use crate::lanes::{Lanes, Pivot, SlotBlend};

/// `lane`'s `y` at `points` even steps over `times`, for a note that is released at `release`.
///
/// Times are those of the canvas: in the time unit, and without the accelerando. A lane that the morph
/// fades out is drawn toward its neutral value.
pub fn plot_lane(
    document: &Document,
    settings: &Settings,
    (blend, lane): (SlotBlend, Lane),
    release: f64,
    times: Range<f64>,
    points: usize,
) -> Vec<f32> {
    let rate = (points as f64 / (times.end - times.start)).clamp(1.0, 1e9);
    let mut context = Context::new(Document::default(), rate);
    let [first, second, ..] = SlotId::ALL;
    context.document[first][lane] = document[blend.slot][lane].clone();
    context.document[second][lane] = document[blend.morph_slot][lane].clone();
    let mut settings = settings.clone();
    settings.reset(Role::Undrawn);
    for param in [Param::MorphSlot, Param::TimeUnit] {
        settings.set(param, param.spec().default);
    }
    settings.set(Param::Morph, blend.morph);
    context.set_settings(&settings, &settings);

    let level = Level::new();
    let mut lanes = Lanes::new(level, rate, Pivot::Silence);
    let skip = |lanes: &mut Lanes, seconds: f64| {
        let beats = seconds * context.time.tempo / 60.0;
        lanes.skip(&context, beats, beats);
    };
    lanes.trigger(&context, false, 0.0);
    skip(&mut lanes, times.start.min(release));
    if times.start > release {
        lanes.release();
        skip(&mut lanes, times.start - release);
    }
    let mut ys = vec![0.0; points];
    let (held, released) = ys.split_at_mut((((release - times.start) * rate) as usize).min(points));
    for part in [held, released] {
        for chunk in part.chunks_mut(CHUNK) {
            dispatch!(level, simd => lanes.render(simd, lane, chunk));
            lanes.advance(chunk.len());
        }
        lanes.release();
    }
    let depth = lanes.mapping(lane).depth.target();
    if let Some(neutral) = settings.range(lane).neutral_y().map(|y| y as f32) {
        ys.iter_mut().for_each(|y| *y = neutral + (*y - neutral) * depth);
    }
    ys
}
