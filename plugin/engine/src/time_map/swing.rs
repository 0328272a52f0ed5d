//! Swing that bends time itself. *Straight* beats are those of the lanes; the host's are swung.

use stickpoint_sound::{Param, Product, Settings, SwingSteps};

use crate::timeline::Bars;

/// Pairs of steps, counted from each bar line. What is left of a bar after its last pair is straight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Swing {
    /// In beats.
    pair: f64,
    /// The share of a pair at which its second step comes.
    middle: f64,
}

/// The step in which a beat of the host lies.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub straight: f64,
    /// Straight beats for each of the host's.
    pub slope: f64,
    /// The host's beats until it ends.
    pub left: f64,
}

impl Swing {
    /// `None` where time is not bent.
    #[inline]
    pub fn new(product: Product, settings: &Settings) -> Option<Self> {
        let pair = match settings.choice(Param::SwingSteps) {
            _ if product == Product::Instrument => return None,
            SwingSteps::Off => return None,
            SwingSteps::Eighth => 1.0,
            SwingSteps::Sixteenth => 0.5,
        };
        Some(Self { pair, middle: settings[Param::Swing] }).filter(|swing| swing.middle != 0.5)
    }

    pub fn step(self, beat: f64, bars: &Bars) -> Step {
        let (start, into) = match self.pair_at(beat, bars) {
            Ok(start) => (start, (beat - start) / self.pair),
            Err(bar_end) => return Step { straight: beat, slope: 1.0, left: bar_end - beat },
        };
        let (from, to, straight_from) =
            if into < self.middle { (0.0, self.middle, 0.0) } else { (self.middle, 1.0, 0.5) };
        let slope = 0.5 / (to - from);
        let straight = start + (straight_from + (into - from) * slope) * self.pair;
        Step { straight, slope, left: (to - into) * self.pair }
    }

    /// The host's beat at which a `straight` one comes.
    pub fn swung(self, straight: f64, bars: &Bars) -> f64 {
        let Ok(start) = self.pair_at(straight, bars) else { return straight };
        let into = 2.0 * (straight - start) / self.pair;
        start
            + (into.min(1.0) * self.middle + (into - 1.0).max(0.0) * (1.0 - self.middle))
                * self.pair
    }

    /// The start of the pair that holds `beat`, or the end of a bar that has no room for it.
    fn pair_at(self, beat: f64, bars: &Bars) -> Result<f64, f64> {
        let bar = bars.at(beat);
        let into = ((beat - bar.start) / self.pair).floor().max(0.0) * self.pair;
        if into + self.pair < bar.length + 1e-6 {
            Ok(bar.start + into)
        } else {
            Err(bar.start + bar.length)
        }
    }
}
