//! The line of the grid on which a key starts.

use stickpoint_sound::{Launch, Param, Product, Settings};

use super::swing::Swing;
use crate::timeline::{ON_THE_SAMPLE, Timeline};

/// A key that comes this long after a line counts from it, but not after a quarter of the grid.
const LATE_SECONDS: f64 = 0.08;

/// A key that waits for its line.
#[derive(Clone, Copy, Debug)]
pub struct Countdown {
    /// The beats between lines.
    grid: f64,
    swing: Option<Swing>,
    /// The host's beat of the line.
    line: f64,
}

impl Countdown {
    /// For a key that goes down now. `None` if it starts at once.
    pub fn new(product: Product, settings: &Settings, time: &Timeline) -> Option<Self> {
        let grid = settings.choice::<Launch>(Param::Launch).beats().filter(|_| time.is_playing)?;
        let mut countdown = Self { grid, swing: Swing::new(product, settings), line: 0.0 };
        countdown.aim(time);
        Some(countdown)
    }

    /// The beats since the line once that has come, and until then the samples to it. A stop ends the wait.
    pub fn poll(&mut self, time: &Timeline) -> Result<f64, usize> {
        if time.has_jumped {
            self.aim(time);
        }
        match (self.line - time.position) / time.beats_a_sample() - ON_THE_SAMPLE {
            _ if !time.is_playing => Ok(0.0),
            samples if samples > 0.0 => Err(samples.ceil() as usize),
            _ => Ok((time.position - self.line).max(0.0)),
        }
    }

    fn aim(&mut self, time: &Timeline) {
        let now = time.position + ON_THE_SAMPLE * time.beats_a_sample();
        let bar = time.bars.at(now);
        let straight = self.swing.map_or(now, |swing| swing.step(now, &time.bars).straight);
        let grid = self.grid.min(bar.length);
        let last = ((straight - bar.start) / grid).floor() * grid;
        let [last, next] = [last, (last + grid).min(bar.length)].map(|into| {
            self.swing.map_or(bar.start + into, |swing| swing.swung(bar.start + into, &time.bars))
        });
        let latest = (LATE_SECONDS * time.tempo / 60.0).min(grid / 4.0);
        let is_late = time.position - last <= latest + ON_THE_SAMPLE * time.beats_a_sample();
        self.line = if is_late { last } else { next };
    }
}
