//! Plays lanes for the editor's pictures, with the code that plays them for the ear.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use stickpoint_sound::{
    Cue, Document, Lane, MACROS, Param, PerLane, Product, Role, Settings, SlotId,
};

use crate::context::Context;
use crate::dsp::vector::CHUNK;
use crate::effect::{CueSpan, Player, Sequencer};
use crate::lanes::{Lanes, Passes, Pivot};
use crate::slot::{DerivedSlot, SlotBlend};
use crate::{Event, Note, Tempo, TimeMap, Transport, Triggers};

/// The share of the ramp's length that is shown on each side of it.
const MARGIN: f64 = 0.125;

/// Of a ramp that lasts for days, only the start is played.
const MOST_POINTS: usize = 1 << 18;

/// So many points share one speed and one level.
const POINTS_AT_ONCE: usize = 4;

/// What a sound plays through its ramp. Each list of values has one for each point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plot {
    /// The song's beats that the points cover, and those of the ramp. In note scope that starts at 0.
    pub beats: Range<f64>,
    pub ramp: Range<f64>,
    /// The `y` of each lane that is on.
    pub lanes: PerLane<Option<Vec<f32>>>,
    pub speeds: Vec<f32>,
    /// The swell as a gain, and 0 in the gap.
    pub levels: Vec<f32>,
    /// False where the effect passes its input, or the voice is not sounding.
    pub is_shaped: Vec<bool>,
    /// The beats of the triggers.
    pub triggers: Vec<f64>,
    /// The beats of the triggers and of all further passes of the amp loop.
    pub onsets: Vec<f64>,
    /// How many onsets the ramp holds, unless some are too close together for the points.
    pub hits: Option<usize>,
}

/// Plays `slot` through its ramp at a steady `tempo`. Unless the transport triggers, a key is held
/// from the ramp's start. `settings` are the shared ones.
pub fn plot(
    product: Product,
    document: &Document,
    settings: &Settings,
    slot: SlotId,
    tempo: Tempo,
    points: usize,
) -> Plot {
    plot_ramp(product, document, settings, (slot, None), tempo, points)
}

/// Plays the first time of `cue`, and nothing around it.
pub fn plot_cue(
    document: &Document,
    settings: &Settings,
    cue: Cue,
    tempo: Tempo,
    points: usize,
) -> Plot {
    plot_ramp(Product::Effect, document, settings, (cue.slot(), Some(cue.beats())), tempo, points)
}

fn plot_ramp(
    product: Product,
    document: &Document,
    settings: &Settings,
    (slot, cue): (SlotId, Option<Range<f64>>),
    tempo: Tempo,
    points: usize,
) -> Plot {
    let settings = {
        let mut own = Settings::default();
        Param::of(product).for_each(|param| own.set(param, settings[param]));
        own.reset(Role::Live);
        own.set(Param::Slot, slot.number() as f64);
        own
    };
    let (bpm, own) = (f64::from(tempo.bpm), document.settings_of(slot, &settings));
    let map = TimeMap::fitted(product, &document[slot], &own, tempo, cue.clone());
    let in_song = cue.as_ref().map(|beats| beats.start).or(map.start());
    let (start, length) =
        (in_song.unwrap_or(0.0), cue.as_ref().map_or(map.beats(), |it| it.end - it.start));
    let lead = in_song.map_or(0.0, |_| MARGIN);
    // The engine runs at a point a sample, but at one a second at least.
    let seconds = length * (lead + 1.0 + MARGIN) * 60.0 / bpm;
    let rate = (points.max(1) as f64 / seconds).clamp(1.0, 1e9);
    let (step, points) =
        (bpm / 60.0 / rate, points.max(((seconds * rate).round() as usize).min(MOST_POINTS)));
    let key_point = ((lead * length / step) as usize).min(points / 2);
    let first = start - key_point as f64 * step;

    let mut context = Context::new(product, document.clone(), rate);
    context.set_settings(&settings, &settings);
    context.reset();
    context.time.update(Transport::steady(tempo, first));
    let beats = first..first + points as f64 * step;
    let mut plot = Plot { beats, ramp: start..start + length, ..Plot::default() };
    let has_key = Triggers::of(product, &own, tempo.beats_per_bar.into()).is_none();
    let cue = cue.map(|beats| CueSpan { slot, beats });
    plot.play(context, (has_key || cue.is_some()).then_some(key_point), cue, points);
    let is_resolved = plot.onsets.windows(2).all(|pair| pair[1] - pair[0] > 1.5 * step);
    let is_hit = |beat: &&f64| plot.ramp.contains(&(**beat + 1e-6));
    plot.hits = is_resolved.then(|| plot.onsets.iter().filter(is_hit).count());
    plot
}

impl Plot {
    fn play(
        &mut self,
        mut context: Context,
        key_point: Option<usize>,
        cue: Option<CueSpan>,
        points: usize,
    ) {
        let product = context.product;
        let (level, step) = (Level::new(), context.time.beats_a_sample());
        let (mut sequencer, mut passes) = (Sequencer::new(), Passes::default());
        let mut player = Player::new(level, context.time.sample_rate);
        cue.iter().for_each(|cue| player.play_only(cue.slot, None));
        sequencer.update(&mut player, &context);
        let is_on =
            |lane: Lane| player.lanes.is_on(lane) && lane.spec().products.contains(&product);
        self.lanes = PerLane::from_fn(|lane| is_on(lane).then(|| vec![0.0; points]));
        let mut done = 0;
        while done < points {
            let key = Event::NoteOn { note: Note::audition(60), velocity: 1.0 };
            match &cue {
                _ if Some(done) != key_point => {}
                Some(cue) => cue.start(&mut player, &context),
                None => sequencer.handle(&mut player, key, 0.0, &context),
            }
            let until = key_point.filter(|&point| done < point).unwrap_or(points);
            let mut most = (until - done).min(POINTS_AT_ONCE);
            if cue.is_none() {
                most = most.min(sequencer.begin(&mut player, &context));
            }
            most = most.min(player.begin(&context));
            let is_dry = player.is_dry() || (cue.is_some() && !player.is_building);
            let (onset, to_onset) = passes.begin(&player.lanes, player.start.take(), 0, &context);
            if let Some(onset) = onset.filter(|_| !is_dry) {
                let beat = context.time.position - onset.late * step;
                self.onsets.push(beat);
                self.triggers.extend(onset.is_trigger.then_some(beat));
            }
            let (len, lanes) = (most.min(to_onset), &mut player.lanes);
            let is_shaped = match product {
                Product::Effect => !is_dry,
                Product::Instrument => lanes.is_held() || lanes.is_running(Lane::Amp),
            };
            self.is_shaped.resize(done + len, is_shaped);
            self.speeds.resize(
                done + len,
                (lanes.clock.speed() * player.slot.settings[Param::Speed]) as f32,
            );
            self.levels.resize(
                done + len,
                if lanes.is_in_gap() {
                    0.0
                } else {
                    10_f64.powf(lanes.swell_level() / 20.0) as f32
                },
            );
            for (lane, ys) in self.lanes.iter_mut() {
                let Some(ys) = ys else { continue };
                dispatch!(level, simd => lanes.render(simd, lane, &mut ys[done..done + len]));
            }
            lanes.advance(len);
            passes.advance(len);
            player.advance(len);
            context.time.advance(len);
            done += len;
        }
    }
}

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
    let (mut pair, [first, second, ..]) = (Document::default(), SlotId::ALL);
    pair[first][lane] = document[blend.slot][lane].clone();
    pair[second][lane] = document[blend.morph_slot][lane].clone();
    let mut context = Context::new(Product::Instrument, pair, rate);
    let mut settings = settings.clone();
    settings.reset(Role::Undrawn);
    for param in [Param::MorphSlot, Param::TimeUnit] {
        settings.set(param, param.spec().default);
    }
    settings.set(Param::Morph, blend.morph);
    MACROS.into_iter().zip(blend.macros).for_each(|(param, value)| settings.set(param, value));
    context.set_settings(&settings, &settings);

    let level = Level::new();
    let mut lanes = Lanes::new(level, rate, Pivot::Silence);
    let held_beats = times.start.min(release) * context.time.tempo / 60.0;
    let mut slot = DerivedSlot::new();
    slot.update(lanes.note.blend(&context), &[], &context);
    lanes.trigger(&slot, &context, false, 0.0);
    lanes.follow_song(&slot, &context, held_beats);
    if times.start > release {
        lanes.release();
        lanes.pass_over((times.start - release) * settings[Param::Speed]);
    }
    let mut ys = vec![0.0; points];
    let (held, released) = ys.split_at_mut((((release - times.start) * rate) as usize).min(points));
    for part in [held, released] {
        for chunk in part.chunks_mut(CHUNK) {
            // Without a ramp, nothing cuts a chunk short.
            lanes.clock.begin(&context.time);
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
