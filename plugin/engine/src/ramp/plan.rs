//! The ramp that the parameters ask for.

use envelope_core::{Accelerando, Envelope, Morph};
use stickpoint_sound::{Param, Settings, TimeUnit};

use super::{Inside, MOST_STEPS, Ramp};
use crate::Tempo;

/// A length this close to whole bars or beats is that many.
const WHOLE: f64 = 1e-4;

/// The amp loop whose passes a ramp that lands must hold a whole number of.
#[derive(Clone, Copy, Debug)]
pub struct Landing<'a> {
    pub amp: Option<Morph<'a>>,
    /// The time for which it has run when the ramp starts, in the time unit.
    pub lead: f64,
}

/// Whether `accel_length` is in the host's time, whatever the time unit.
pub fn counts_beats(settings: &Settings) -> bool {
    [Param::AccelLand, Param::AccelInBars, Param::AccelSteps].iter().any(|&of| settings.is_on(of))
}

impl Ramp {
    /// The ramp of a note that starts with it, at a steady tempo and meter.
    pub fn plan(settings: &Settings, amp: Option<&Envelope>, tempo: Tempo) -> Self {
        let landing = Landing { amp: amp.map(Morph::from), lead: 0.0 };
        Self::plan_in_song(settings, landing, tempo.bpm.into(), |bars| {
            bars * f64::from(tempo.beats_per_bar)
        })
    }

    /// `beats_in` gives the beats in so many bars from the ramp's start.
    pub(crate) fn plan_in_song(
        settings: &Settings,
        landing: Landing,
        bpm: f64,
        beats_in: impl Fn(f64) -> f64,
    ) -> Self {
        let [start, end] =
            [Param::AccelStart, Param::AccelEnd].map(|of| settings[of] * settings[Param::Speed]);
        let length = settings[Param::AccelLength];
        let plain = Accelerando::new(start, end, length).unwrap_or_default();
        if !counts_beats(settings) {
            return Self::new(start, Inside::Smooth(plain), end);
        }
        let beat = match settings.choice(Param::TimeUnit) {
            TimeUnit::Beats => 1.0,
            TimeUnit::Seconds => 60.0 / bpm,
        };
        let is_in_bars = settings.is_on(Param::AccelInBars);
        let beats = if is_in_bars { beats_in(length) } else { length };
        let inside = if settings.is_on(Param::AccelSteps) {
            let count = ((end / start).log2().abs().round() as usize + 1).min(MOST_STEPS);
            let bars = if is_in_bars { length } else { beats / beats_in(1.0) };
            let ends = step_ends(count, beats, bars, beats_in).map(|end| end * beat);
            Inside::Steps {
                first_speed: start,
                ratio: if end > start { 2.0 } else { 0.5 },
                count,
                ends,
            }
        } else {
            // A ramp's duration is in proportion to its length.
            let length = length * beats * beat / plain.duration();
            Inside::Smooth(Accelerando::new(start, end, length).unwrap_or(plain))
        };
        let natural = Self::new(start, inside, end);
        let fitted = landing.fit(settings, start, natural.length);
        fitted.map_or(natural, |length| {
            Self::new(start, inside.hastened(length / natural.length), end)
        })
    }
}

impl Landing<'_> {
    /// The envelope time nearest to `length` after which a pass ends, if the ramp is to land.
    fn fit(self, settings: &Settings, start_speed: f64, length: f64) -> Option<f64> {
        let amp = self.amp.filter(|amp| settings.is_on(Param::AccelLand) && !amp.is_steady())?;
        let pass = amp.loop_duration()? * settings[Param::AmpAttack];
        let mut first_end =
            amp.attack_duration() * settings[Param::AmpAttack] - self.lead * start_speed;
        if first_end <= WHOLE * pass {
            first_end += ((WHOLE - first_end / pass).floor() + 1.0) * pass;
        }
        Some(first_end + ((length - first_end) / pass).round().max(0.0) * pass)
            .filter(|length| length.is_normal())
    }
}

/// The beats at which `count` steps end. They are as equal as whole bars allow, or else whole beats,
/// and the earlier ones are the longer.
fn step_ends(
    count: usize,
    beats: f64,
    bars: f64,
    beats_in: impl Fn(f64) -> f64,
) -> [f64; MOST_STEPS] {
    let (count, whole_beats) = (count as f64, (beats + WHOLE).floor());
    let is_in_bars = (bars - bars.round()).abs() < WHOLE && bars.round() >= count;
    std::array::from_fn(|index| {
        let steps = (index + 1) as f64;
        let share_of = |units: f64| steps * (units / count).floor() + steps.min(units % count);
        match () {
            _ if steps >= count => beats,
            _ if is_in_bars => beats_in(share_of(bars.round())),
            _ if whole_beats >= count => share_of(whole_beats),
            _ => beats * steps / count,
        }
    })
}
