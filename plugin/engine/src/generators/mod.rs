//! The three envelopes of one voice, on one clock. They run in their own `y`, unmapped.

use envelope_core::{Accelerando, Clock, Generator, Scaling};
use stickpoint_sound::{FALLBACK_TEMPO, Lane, LaneParams, Param, Retrigger, Settings, TimeUnit};

use super::patch::Patch;
use super::plan_accelerando;
use crate::monitor::Playhead;

/// An amp lane that is off gives `amp1`. The other lanes are ignored while they are off.
const OFF: f64 = 1.0;

pub struct Generators {
    clock: Clock,
    generators: [Generator; 3],
    /// The tempo at the trigger. Seconds that must land on a beat are seconds at this tempo.
    trigger_tempo: f64,
    is_held: bool,
    is_on: [bool; 3],
}

impl Generators {
    pub fn new(sample_rate: f64) -> Self {
        let mut generators = Self {
            clock: Clock::new(Accelerando::STEADY, sample_rate.recip()),
            generators: std::array::from_fn(|_| Generator::new(sample_rate)),
            trigger_tempo: FALLBACK_TEMPO,
            is_held: false,
            is_on: [false; 3],
        };
        generators.clear();
        generators
    }

    /// Stops, and lets go of the envelopes.
    pub fn clear(&mut self) {
        self.generators.iter_mut().for_each(|generator| generator.set_constant(OFF));
        (self.is_held, self.is_on) = (false, [false; 3]);
    }

    /// Takes the patch's envelopes, keeping the place in each.
    pub fn adopt(&mut self, patch: &Patch, settings: &Settings) {
        for (lane, generator) in Lane::ALL.into_iter().zip(&mut self.generators) {
            match &patch.document[lane] {
                None if lane == Lane::Amp => generator.set_constant(OFF),
                // The cutoff stays where it is while the filter fades out.
                None => generator.abort(),
                Some(envelope) if self.is_held && generator.envelope().is_none() => {
                    generator.set_envelope(envelope, scaling(settings, lane));
                    generator.run();
                }
                Some(envelope) => generator.replace_envelope(envelope),
            }
            self.is_on[lane as usize] = patch.document[lane].is_some();
        }
    }

    /// Takes the times, the accelerando and the tempo.
    pub fn configure(&mut self, patch: &Patch, settings: &Settings) {
        for (lane, generator) in Lane::ALL.into_iter().zip(&mut self.generators) {
            generator.set_scaling(scaling(settings, lane));
        }
        self.configure_clock(patch, settings);
    }

    fn configure_clock(&mut self, patch: &Patch, settings: &Settings) {
        let time = &patch.time;
        if patch.song_time().is_some() {
            self.trigger_tempo = time.tempo;
        }
        let tick = match settings.choice(Param::TimeUnit) {
            TimeUnit::Beats => time.beats_a_sample(),
            TimeUnit::Seconds if settings.is_on(Param::AccelLand) => {
                time.tempo / self.trigger_tempo / time.sample_rate
            }
            TimeUnit::Seconds => time.sample_rate.recip(),
        };
        let amp = patch.document[Lane::Amp].as_ref();
        self.clock.configure(plan_accelerando(settings, amp, self.trigger_tempo), tick);
    }

    /// Starts or retriggers the envelopes. In a `connected` phrase, even one that is over goes on
    /// from its value.
    pub fn trigger(&mut self, patch: &Patch, settings: &Settings, is_connected: bool) {
        let restarts = settings.choice::<Retrigger>(Param::Retrigger) == Retrigger::Restart;
        for (lane, generator) in Lane::ALL.into_iter().zip(&mut self.generators) {
            let Some(envelope) = &patch.document[lane] else { continue };
            if restarts || !(is_connected || generator.is_running()) {
                generator.idle();
            }
            generator.reset_envelope(envelope, scaling(settings, lane), None);
            self.is_on[lane as usize] = true;
        }
        (self.is_held, self.trigger_tempo) = (true, patch.time.tempo);
        self.configure_clock(patch, settings);
        self.clock.seek(0.0);
    }

    pub fn release(&mut self) {
        self.is_held = false;
        for generator in &mut self.generators {
            generator.finish();
        }
    }

    /// Holds every lane where it is, and lets go of the envelopes.
    pub fn freeze(&mut self) {
        self.generators.iter_mut().for_each(Generator::abort);
    }

    /// Passes over the first `beats` since a trigger, which lay `age` beats before now.
    pub fn skip(&mut self, patch: &Patch, age: f64, beats: f64) {
        let start = patch.song_time().map_or(0.0, |now| now - patch.in_time_unit(age));
        let end = start + patch.in_time_unit(beats);
        let accelerando = self.clock.accelerando();
        let time = accelerando.travelled(end) - accelerando.travelled(start);
        self.generators.iter_mut().for_each(|generator| generator.skip(time));
        self.clock.seek(end);
    }

    /// Renders each lane that has a buffer. They are of one length. A lane that is on needs one.
    #[inline(always)]
    pub fn render(&mut self, song_time: Option<f64>, buffers: [Option<&mut [f32]>; 3]) {
        if let Some(time) = song_time {
            self.clock.seek(time);
        }
        let mut len = 0;
        for (generator, buffer) in self.generators.iter_mut().zip(buffers) {
            let Some(buffer) = buffer else { continue };
            generator.render_warped(buffer, &self.clock);
            len = buffer.len();
        }
        self.clock.advance(len);
    }

    pub fn is_on(&self, lane: Lane) -> bool {
        self.is_on[lane as usize]
    }

    pub fn is_running(&self, lane: Lane) -> bool {
        self.generators[lane as usize].is_running()
    }

    pub fn is_any_running(&self) -> bool {
        self.generators.iter().any(Generator::is_running)
    }

    /// Each lane's `y`, where it is on.
    pub fn values(&self) -> [Option<f64>; 3] {
        self.generators.each_ref().map(|generator| generator.envelope().map(|_| generator.value()))
    }

    pub fn playheads(&self) -> [Option<Playhead>; 3] {
        let playhead = |generator: &Generator| {
            Some(Playhead {
                slot: stickpoint_sound::SlotId::FIRST,
                x: generator.position()? as f32,
                y: generator.value() as f32,
            })
        };
        self.generators.each_ref().map(playhead)
    }
}

fn scaling(settings: &Settings, lane: Lane) -> Scaling {
    let params = LaneParams::of(lane);
    Scaling::default()
        .with_attack(settings[params.attack])
        .with_release(settings[params.release])
        .with_smoothing(settings[params.smoothing])
}
