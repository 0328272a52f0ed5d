//! What the host sets for one note alone.

#[derive(Clone, Copy, Debug)]
pub struct Expression {
    /// In semitones.
    pub tuning: f32,
    pub volume: f32,
    /// -1 (left) to 1 (right).
    pub pan: f32,
    pub pressure: f32,
}

impl Default for Expression {
    fn default() -> Self {
        Self { tuning: 0.0, volume: 1.0, pan: 0.0, pressure: 0.0 }
    }
}

impl Expression {
    /// The left and right gains: of constant power, and 1 in the centre.
    pub fn gains(&self) -> [f32; 2] {
        [1.0 - self.pan, 1.0 + self.pan].map(|power| self.volume * power.sqrt())
    }
}
