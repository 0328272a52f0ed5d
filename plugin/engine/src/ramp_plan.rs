//! The accelerando that the parameters ask for.

use envelope_core::{Accelerando, Envelope, Morph};
use stickpoint_sound::{Param, Settings, TimeUnit};

/// The accelerando for `settings`, with elapsed time in the time unit (seconds or beats).
///
/// `amp` and `tempo` (beats a minute) matter only when it lands on the beat.
pub fn plan_accelerando(settings: &Settings, amp: Option<&Envelope>, tempo: f64) -> Accelerando {
    plan_morphed_accelerando(settings, amp.map(Morph::from), tempo)
}

pub fn plan_morphed_accelerando(
    settings: &Settings,
    amp: Option<Morph>,
    tempo: f64,
) -> Accelerando {
    let [start, end, length] =
        [Param::AccelStart, Param::AccelEnd, Param::AccelLength].map(|param| settings[param]);
    let [start, end] = [start, end].map(|speed| speed * settings[Param::Speed]);
    let plain = Accelerando::new(start, end, length).unwrap_or_default();
    if !settings.is_on(Param::AccelLand) {
        return plain;
    }
    let duration = match settings.choice(Param::TimeUnit) {
        TimeUnit::Beats => length,
        TimeUnit::Seconds => length * 60.0 / tempo,
    };
    // A ramp's duration is in proportion to its length, and in inverse proportion to its speeds.
    let natural_length = length * duration / plain.duration();
    let fitted_length = amp
        .and_then(|amp| fit_passes(amp, settings[Param::AmpAttack], natural_length))
        .unwrap_or(natural_length);
    let factor = fitted_length / natural_length;
    Accelerando::new(start * factor, end * factor, fitted_length).unwrap_or(plain)
}

/// The envelope time nearest to `length` at which a pass of the loop ends.
fn fit_passes(amp: Morph, stretch: f64, length: f64) -> Option<f64> {
    let pass = amp.loop_duration()? * stretch;
    let first_end = amp.attack_duration() * stretch;
    Some(first_end + ((length - first_end) / pass).round().max(0.0) * pass)
}
