//! The recent past of the detector's signal, in short frames.

pub const FRAME_SECONDS: f64 = 0.0005;
const KEPT_FRAMES: usize = 64;

/// A peak that comes this near to the one held renews it.
const RENEWING_SHARE: f32 = 0.85;

pub const fn frames(seconds: f64) -> usize {
    (seconds / FRAME_SECONDS + 0.5) as usize
}

/// What a frame leaves of a level with this time constant.
pub const fn decay(seconds: f64) -> f32 {
    (1.0 - FRAME_SECONDS / seconds) as f32
}

/// Decays toward a tiny floor, so that it never becomes denormal.
pub fn decayed(level: f32, decay: f32) -> f32 {
    (level * decay).max(1e-12)
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    /// Of the whole signal, and of the two upper ranges.
    pub peaks: [f32; 3],
    /// The peak of what lies above the band.
    pub outside: f32,
    /// The sum, until the frame is whole.
    pub mean: f32,
    /// The mean that was predicted from the wave before.
    pub expected: f32,
}

impl Frame {
    pub fn surprise(&self) -> f32 {
        (self.mean - self.expected).abs()
    }
}

pub struct History {
    frames: [Frame; KEPT_FRAMES],
    newest: usize,
}

impl History {
    pub fn new() -> Self {
        Self { frames: [Frame::default(); KEPT_FRAMES], newest: 0 }
    }

    pub fn push(&mut self, frame: Frame) {
        self.newest = (self.newest + 1) % KEPT_FRAMES;
        self.frames[self.newest] = frame;
    }

    /// 0 is the newest.
    pub fn ago(&self, frames: usize) -> &Frame {
        &self.frames[self.newest.wrapping_sub(frames) % KEPT_FRAMES]
    }

    /// The peak of the newest `frames`.
    pub fn level(&self, frames: usize) -> f32 {
        (0..frames).map(|age| self.ago(age).peaks[0]).fold(0.0, f32::max)
    }
}

/// A peak that stays for a while, and then decays.
#[derive(Clone, Copy, Debug)]
pub struct HeldPeak {
    value: f32,
    age: usize,
    hold: usize,
    decay: f32,
}

impl HeldPeak {
    /// The upper ranges hold their peak for a cycle, or each edge of a low sawtooth would be a hit.
    pub fn for_ranges(value: f32) -> [Self; 3] {
        let upper = Self { value, age: 0, hold: frames(0.034), decay: decay(0.05) };
        [Self { hold: 0, decay: decay(0.09), ..upper }, upper, upper]
    }

    pub fn value(&self) -> f32 {
        self.value
    }

    pub fn follow(&mut self, peak: f32) {
        self.age = if peak >= RENEWING_SHARE * self.value { 0 } else { self.age.saturating_add(1) };
        let kept = if self.age < self.hold { self.value } else { decayed(self.value, self.decay) };
        self.value = kept.max(peak);
    }
}
