//! Spreads jumps in a gain over a least time, and leaves every gentler curve exactly as it is.

#[derive(Clone, Copy, Debug, Default)]
pub struct Declick {
    wanted: f32,
    given: f32,
    /// How much of the gap between the two each sample closes.
    catch_up: f32,
}

impl Declick {
    pub const fn at(gain: f32) -> Self {
        Self { wanted: gain, given: gain, catch_up: 0.0 }
    }

    /// The latest sample.
    pub fn value(&self) -> f32 {
        self.given
    }

    /// `steepest` is one over the least time in samples; infinity changes nothing.
    #[inline(always)]
    pub fn process(&mut self, gains: &mut [f32], steepest: f32) {
        let (Some(&first), Some(&last)) = (gains.first(), gains.last()) else { return };
        let is_gentle = steepest == f32::INFINITY || {
            // No early exit, so that this vectorises.
            let too_steep =
                |is_steep: bool, (a, b): (&f32, &f32)| is_steep | ((b - a).abs() > steepest);
            let is_behind = self.given != self.wanted || (first - self.wanted).abs() > steepest;
            !gains.iter().zip(&gains[1..]).fold(is_behind, too_steep)
        };
        if is_gentle {
            *self = Self::at(last);
        } else {
            self.follow(gains, steepest);
        }
    }

    #[inline(never)]
    fn follow(&mut self, gains: &mut [f32], steepest: f32) {
        let Self { mut wanted, mut given, mut catch_up } = *self;
        for gain in gains {
            // The curve's own motion passes. What is left of a jump takes the least time, however
            // small the jump.
            let reach = ((*gain - wanted).abs() + catch_up).min(steepest);
            wanted = *gain;
            let gap = wanted - given;
            if gap.abs() <= reach {
                (given, catch_up) = (wanted, 0.0);
            } else {
                given += reach.copysign(gap);
                catch_up =
                    catch_up.max((gap.abs() - reach) * steepest).max(f32::EPSILON * given.abs());
            }
            *gain = given;
        }
        *self = Self { wanted, given, catch_up };
    }
}
