//! Looks ahead in the freq lane, so that a reversed slice can end on time.

use stickpoint_sound::Lane;

use super::Lanes;
use crate::dsp::tape::FASTEST;

/// The lane is looked at once in so many samples, but only so often.
const STRIDE: f64 = 32.0;
const MOST_LOOKS: f64 = 256.0;

impl Lanes {
    /// The mean of the speeds that the freq lane will give in the next `samples`, by the midpoint rule.
    pub fn mean_speed(&self, samples: f64) -> f64 {
        let mapping = self.mapping(Lane::Freq);
        if !mapping.is_heard() {
            return 1.0;
        }
        let mut player = self.players[Lane::Freq].clone();
        let is_steady = player.is_steady();
        let time_in = |samples: f64| match is_steady {
            true => samples / self.clock.samples_for(1.0, true),
            false => self.clock.travelled_in(samples) - self.clock.travelled_in(0.0),
        };
        let (looks, mut passed, mut sum) =
            ((samples / STRIDE).clamp(1.0, MOST_LOOKS).ceil(), 0.0, 0.0);
        for look in 0..looks as u32 {
            let time = time_in((f64::from(look) + 0.5) / looks * samples * self.clock.rate());
            player.playing().for_each(|generator| generator.skip(time - passed));
            passed = time;
            let value = mapping.value(player.value());
            sum += if mapping.is_ratio() { value } else { value.exp2() }.clamp(0.0, FASTEST.into());
        }
        sum / looks
    }
}
