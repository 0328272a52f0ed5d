//! Counts the song's bars through its changes of meter.

/// Beats this close together are one bar line.
const TOLERANCE: f64 = 1e-6;

/// The latest change of meter.
pub struct BarCounter {
    pub beats_per_bar: f64,
    /// The beat at which it came, and the number of the bar that began there, from 0.
    start: f64,
    number: f64,
}

impl Default for BarCounter {
    fn default() -> Self {
        Self { beats_per_bar: 4.0, start: 0.0, number: 0.0 }
    }
}

impl BarCounter {
    /// Another meter begins a bar, even if that cuts one short.
    pub fn change(&mut self, beat: f64, beats_per_bar: f64) {
        if beats_per_bar > 0.0 && beats_per_bar != self.beats_per_bar {
            let number =
                self.number + ((beat - self.start - TOLERANCE) / self.beats_per_bar).ceil();
            *self = Self { beats_per_bar, start: beat, number: number.max(self.number) };
        }
    }

    /// The first beat and the number of the bar that holds `beat`.
    pub fn bar_at(&self, beat: f64) -> (f64, i32) {
        let bars = ((beat - self.start + TOLERANCE) / self.beats_per_bar).floor().max(0.0);
        (self.start + bars * self.beats_per_bar, (self.number + bars) as i32)
    }
}
